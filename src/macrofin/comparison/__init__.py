"""Compare the papers' models with each other and with the data, in common units.

- `quantities` defines the compared yields, risk premia and betas, which each paper supplies.
- `statistics` computes them from quarterly series, and `data` applies that to US data.
- `results` has the classes of the stored results.
- `scenario` collects the models to compare, and `layout` holds their names and labels.
- `exhibits` makes the table and the figure.
"""
