"""The estimation and the exhibits of a user's own model: a shipped calibration or a Dynare file.

- `scenario`, `blocks`: the settings, and their nested blocks such as `estimate`.
- `data_moments`: the quarterly moments of the data, with their bootstrap covariance.
- `estimation`: the simulated method of moments, for any parameters and targets.
- `simulations`: moments, impulse responses and announcement regressions in the model.
- `results`: the stored results of all those.
- `exhibits`: the tables and figures.
- `plotting`: the function `macrofin.plot`.
"""
