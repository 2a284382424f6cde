"""Formulas for probability distributions that both the models and the estimation methods use."""


def beta_shapes(mean: float, sd: float) -> tuple[float, float]:
    """Return the two shape parameters of the beta distribution with this mean and s.d."""
    total = mean * (1 - mean) / sd**2 - 1
    return mean * total, (1 - mean) * total
