"""The VARs' responses, as their readers know them. They stand apart, as tables need no NumPy."""

from dataclasses import dataclass

from macrofin.arrays import Array


@dataclass(frozen=True, kw_only=True)
class VarBands:
    """From the rule `bootstrap_bands`. Each array is (horizon, variable, shock)."""

    lower: Array
    upper: Array
    level: float  # the share of the bootstrap's draws between them
    samples: int  # in each bootstrap
    explosive: int  # of the samples behind the SMM's weights
    trials: int  # simulated samples on which the coverage was measured
    mean_coverage: float  # over all responses after the impact, as a share
    lowest_coverage: float


@dataclass(frozen=True, kw_only=True)
class VarResponses:
    """From the rule `compare_responses`. Each array is (horizon, variable, shock)."""

    sample: str
    model: Array
    data: Array
    bands: VarBands
    model_samples: int
