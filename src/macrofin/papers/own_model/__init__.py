"""The standard set of exhibits for a user's own model, from a Dynare file.

- `scenario`: the settings.
- `simulations`: moments, impulse responses and FOMC-day regressions in the model.
- `results`: the stored results of those simulations.
- `exhibits`: the tables and figures.
"""
