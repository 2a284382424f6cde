"""Tables and figures that several habit papers use.

- `cells`: table cells and notes for simulated and measured moments.
- `var_figure`: the model's and the data's VAR impulse responses.
- `numerics_table`, `numerics_figure`: the accuracy of the two solvers.
- `sweep_figure`: moments as one parameter varies.
- `journal_tables`: the parts that the tables of pr2022 and p2025 share.
"""
