"""Estimation methods that are not specific to one paper.

- `smm`: the simulated method of moments.
- `mcmc`: Bayesian estimation by Markov chain Monte Carlo.
"""
