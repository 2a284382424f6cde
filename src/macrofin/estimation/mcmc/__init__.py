"""Bayesian estimation: priors, random-walk Metropolis and convergence diagnostics."""
