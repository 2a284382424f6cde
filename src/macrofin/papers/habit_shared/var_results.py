"""The types of the stored results that hold a VAR's impulse responses and confidence bands."""

from dataclasses import dataclass

from macrofin.arrays import Array


@dataclass(frozen=True, kw_only=True)
class VarBands:
    """Confidence bands for the data's impulse responses, from the rule `bootstrap_bands`.

    Each array is (horizon, variable, shock), in the data's units.
    """

    lower: Array
    upper: Array
    level: float  # confidence level, such as 0.95
    samples: int  # in each bootstrap
    # the number of explosive VARs in the plain bootstrap, which gives the SMM weights
    explosive: int
    trials: int  # simulated samples on which the coverage was measured
    mean_coverage: float  # over all responses after the impact, as a share
    lowest_coverage: float


@dataclass(frozen=True, kw_only=True)
class VarResponses:
    """The model's and the data's impulse responses, from the rule `compare_responses`.

    Each array is (horizon, variable, shock), in the data's units.
    """

    sample: str
    model: Array
    data: Array
    bands: VarBands
    model_samples: int  # the number of simulated samples that `model` averages


@dataclass(frozen=True, kw_only=True)
class StoredVar:
    """The fields of `empirics.var.Var`, as plain data in the units of the data."""

    intercept: Array  # (3,)
    slopes: Array  # (3, 3)
    impact: Array  # (3, 3) lower Cholesky factor of the residuals' covariance
    mean: Array  # (3,) sample mean
    length: int  # quarters in the sample, including the first lag
