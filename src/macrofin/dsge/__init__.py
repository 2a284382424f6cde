"""Perturbation of any DSGE model to third order, and the models that are solved by it."""
