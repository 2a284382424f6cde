"""Code that the habit papers share. Most of it is called by workflow/rules/habit.smk.

A case is one calibration within a scenario, such as one of a paper's sample periods.

- `scenario`, `parameters`: the common scenario keys, and each case's stored parameters.
- `var_estimate`, `var_bands`: the VAR on the data, and confidence bands for its impulse responses.
- `short_samples`, `objective`, `var_fit`: the same VAR on simulated samples, and the SMM objective.
- `annual_data`: the data's moments for the journal papers' tables.
- `meetings`, `news`: FOMC-day regressions on the data, and the limit on a model's policy news.
- `sweep`, `comparison`: model moments as one parameter varies, and for comparison across papers.
- `results`, `var_results`: the types of the stored results.
- `exhibits`: tables and figures.
"""
