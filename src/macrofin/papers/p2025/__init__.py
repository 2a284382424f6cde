"""Pflueger (2025), "Back to the 1980s or Not?", Journal of Financial Economics 167, 104027.

The macro model is `macrofin.habit.macro.bond_preference`.

- `scenario`: the settings. `results`: the stored results.
- `data`: moments and local projections in the data.
- `moments`, `dynamics`: the model's moments, local projections and impulse responses.
- `counterfactuals`: bond betas under other shocks and policy rules.
- `exhibits`: the tables and figures.
"""
