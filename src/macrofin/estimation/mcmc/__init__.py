"""Bayesian estimation: priors, modes, Metropolis chains and convergence diagnostics."""
