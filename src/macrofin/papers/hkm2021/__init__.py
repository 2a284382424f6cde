"""Horvath, Kaszab and Marsal (2021): risk premia with limited asset market participation.

- The simple model, in closed form: `simple_model`.
- The extended model: `parameters`, `model` (equations and steady state), `simulation` and `means`.
- Its estimation by simulated moments: `moments`, `data_moments`, `estimation` and `starts`.
- Settings and outputs: `scenario`, `experiments` (what the exhibits show), `results` (what is
  stored), `exhibits` and `comparison`.
"""
