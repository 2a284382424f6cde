"""Creal and Wu (2020): bond risk premia from recursive preferences with a preference shock.

The model and its sampler are in `macrofin.affine`. This package applies them to the data.

- Settings: `scenario`, `inputs` (priors and published values) and `labels`.
- The time-series estimation: `sampling` runs the chains, and `posterior` summarises them.
- The fit to yields: `yield_fit`, with `moments` and `ranges`.
- Results that need no data: `solutions` and `simulation`.
- Outputs: `results` (what is stored), `exhibits` and `comparison`.
"""
