"""Perturbation of any DSGE model, to third order."""
