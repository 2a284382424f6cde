"""Pflueger and Rinaldi (2020), "Why Does the Fed Move Markets so Much?", NBER paper 27856.

workflow/rules/pr2020.smk shows how these modules lead from the data to each table and figure.

- `scenario`, `constants`: the keys of a scenario file, and shared constants.
- `fomc`, `data_moments`, `vecm`: FOMC-day regressions, return moments and the VECM, on the data.
- `smm`, `root_finding`: estimation of the four shock volatilities.
- `fomc_model`, `announcements`: the FOMC-day regressions on simulated data.
- `shock_responses`: the model's structural impulse responses.
- `filtered_history`: surplus consumption inferred from the data, which the paper does not have.
- `results`, `history_results`: the types of the stored results.
- `exhibits`: tables and figures. The paper's own numbers are in published.yaml.
"""
