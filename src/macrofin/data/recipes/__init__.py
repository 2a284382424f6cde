"""The recipes: one function for each panel, which computes its columns from the published files.

`habit` and `journal` serve the habit papers, `companions` the three other models, and `comparison`
the comparison across models. `returns` has the yields and returns that they share, and `inputs`
reads their files. docs/data.md gives every formula.
"""
