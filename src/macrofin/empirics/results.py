"""A stored regression, as its readers know it. `regression.regress` writes it."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Coefficient:
    """An estimate, its robust standard error, and the two-sided p-value."""

    estimate: float
    se: float
    p_value: float


@dataclass(frozen=True, kw_only=True)
class Regression:
    """A least-squares fit."""

    terms: dict[str, Coefficient]  # by regressor, with "constant"
    observations: int
    r2: float
    adjusted_r2: float
