"""Bayesian estimation by Markov chain Monte Carlo.

- `priors`: prior distributions, and the transformation of parameters to the real line.
- `modes`: the search for posterior modes, and the Laplace approximation at each.
- `metropolis`: the Metropolis-Hastings sampler.
- `chains`: R-hat and effective sample sizes, computed from the draws.
- `diagnostics`: the stored form of those statistics, and their description in tables.
"""
