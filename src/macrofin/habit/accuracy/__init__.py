"""The judges of the solvers: Monte Carlo prices and Euler errors."""
