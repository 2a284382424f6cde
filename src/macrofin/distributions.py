"""Formulas for probability distributions that both the models and the estimation methods use."""

import numpy as np

from macrofin.arrays import Array


def beta_shapes(mean: float, sd: float) -> tuple[float, float]:
    """Return the shape parameters (a, b) of the beta distribution with this mean and s.d."""
    total = mean * (1 - mean) / sd**2 - 1
    return mean * total, (1 - mean) * total


def symmetric_root(covariance: Array) -> Array:
    """Return the symmetric square root L of a covariance matrix, (k, k), so that L L' equals it.

    Unlike the Cholesky factor, L exists for a singular matrix. It is also continuous in the
    matrix, so draws L e move smoothly with a model's parameters. Negative eigenvalues are set to
    zero.
    """
    eigenvalues, eigenvectors = np.linalg.eigh(covariance)
    return (eigenvectors * np.sqrt(eigenvalues.clip(0))) @ eigenvectors.T
