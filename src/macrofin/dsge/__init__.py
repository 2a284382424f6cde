"""Solve any DSGE model by perturbation, to third order. docs/perturbation.md has an example.

- `model`: declare variables, shocks and equations in sympy.
- `derivatives`: differentiate the equations once, and compile the derivatives.
- `first_order`: the linear solution, by the generalised Schur (QZ) decomposition.
- `perturbation`: `solve`, which adds the terms of second and third order.
- `taylor`: the chain rule and expectations for Taylor expansions.
- `bonds`: zero-coupon bond prices in a solved model.
- `pruning`: simulation, moments and impulse responses.
- `switching`: second-order solutions with Markov-switching regimes, and their filters.
"""
