"""Campbell, Pflueger and Viceira (2020), "Macroeconomic Drivers of Bond and Equity Risks".

workflow/rules/cpv2020.smk shows how these modules lead from the data to each table and figure.

- `scenario`, `constants`: the keys of a scenario file, and shared constants.
- `var`, `data_moments`, `betas`, `detrending`: estimates from the data.
- `comovement`, `correlations`: the model's moments.
- `smm`, `grid_search`: the paper's SMM, a grid search in two stages.
- `coordinates`, `problem`, `global_search`: our continuous search over all twelve parameters.
- `standard_errors`, `near_best`, `near_best_betas`: how well the parameters are identified.
- `uncertainty`: the note on how much the objective depends on the simulation's draws.
- `estimation`: runs the continuous search after the grids, and collects the results.
- `results`: the types of the stored results.
- `exhibits`: tables and figures. The paper's own numbers are in published.yaml.
"""
