"""The two solvers for asset prices, and what they share."""
