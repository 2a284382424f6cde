"""The affine term-structure model of Creal and Wu (2020), for `macrofin.papers.cw2020`.

This is that paper's model, not a general affine library: it always has two observed series
(inflation and consumption growth), their two latent trends, and H = 0, 2 or 4 volatility factors.
Time is in months and rates are monthly decimals, so 1200 times a rate is annual percent. In
formulas, x' is next month's x, and Q is the pricing measure. Equation numbers are those of the
paper's appendix.

- The state process: `process`, `gamma_process`, `parameters` and `parameter_names`.
- Prices: `preferences`, `consumption_claim`, `existence` and `bonds`.
- Step 1 of the estimation, Bayesian, on macro data: `sampler` alternates `metropolis` and
  `particle_gibbs`, which use `priors`, `kalman` and `logarithms`. `mixture_filter` gives the
  likelihood.
- Step 2, least squares on yields: `cross_section` minimises the objective of `yield_errors` by
  `local_search`, and `identification` finds other preferences that fit about as well.
"""
