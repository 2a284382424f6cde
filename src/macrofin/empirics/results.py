"""The result of `regression.regress`, in the form in which it is stored and tabulated."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Coefficient:
    """An estimate, its robust standard error, and the two-sided p-value."""

    estimate: float
    se: float
    p_value: float


@dataclass(frozen=True, kw_only=True)
class Regression:
    """An OLS regression: its coefficients, number of observations and fit."""

    terms: dict[str, Coefficient]  # by the regressor's name, including "constant"
    observations: int
    r2: float
    adjusted_r2: float
