"""Pflueger and Rinaldi (2022), Journal of Financial Economics 146(1), 71-89.

The macro model is `macrofin.habit.macro.policy_shock`.

- `scenario`: the settings. `results`: the stored results.
- `fomc_data`, `fomc_model`: the FOMC-day regressions in the data and in the model.
- `calibration_target`: the response of consumption to which the model is calibrated.
- `exhibits`: the tables and figures.
"""
