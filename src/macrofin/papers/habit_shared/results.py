"""The results of workflow/rules/habit.smk, as their readers know them."""

from dataclasses import dataclass, field
from typing import Literal

from macrofin.habit.accuracy.grid_error import GridError


@dataclass(frozen=True, kw_only=True)
class StoredCalibration:
    """The fields of a `Calibration`, which can be read without importing the model."""

    model: str
    values: dict[str, float]  # in the papers' units
    origins: dict[str, str]
    source: dict[str, str] = field(default_factory=dict)  # of one that names a Dynare file


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """From the rule `resolve_parameters`."""

    calibration: StoredCalibration
    implied: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class Estimation:
    """What either paper's SMM gives."""

    estimates: dict[str, float]  # by parameter, in the papers' units
    standard_errors: dict[str, float]
    objective: float
    start_objective: float  # at the calibration's own values
    sample: str
    points: int  # on the grid
    dropped: int  # for having no finite price


@dataclass(frozen=True, kw_only=True)
class SimulatedMoments:
    """Moments by name, in annual percent unless they are ratios."""

    mean: dict[str, float]  # over the runs
    run_sd: dict[str, float]  # of one run's value
    runs: int
    quarters: int  # in each run


@dataclass(frozen=True, kw_only=True)
class PricedMoments(SimulatedMoments):
    """From the rule `simulate_moments`, and others that name their solver."""

    numerics: Literal["paper", "converged"]


@dataclass(frozen=True, kw_only=True)
class DataMoments:
    """From `annual_data.measure_moments`, under the names of the model's `moments`."""

    sample: str
    moments: dict[str, float]
    standard_errors: dict[str, float]  # of those that have one


@dataclass(frozen=True, kw_only=True)
class SolverAccuracy:
    """Each dictionary is by asset: claim, real_bond and nominal_bond."""

    prices: dict[str, list[float]]  # at each value of surplus consumption
    mean_error_bp: dict[str, float]
    largest_error_bp: dict[str, float]
    estimated_error: float | None


@dataclass(frozen=True, kw_only=True)
class MonteCarloPrices:
    """By asset, at each value of surplus consumption."""

    prices: dict[str, list[float]]
    standard_errors: dict[str, list[float]]
    paths: int


@dataclass(frozen=True, kw_only=True)
class PaperGrid:
    """The size of the papers' grid."""

    surplus_points: int
    lowest_surplus: float
    state_points: int
    strips: int


@dataclass(frozen=True, kw_only=True)
class ErrorCurve:
    """One solver's error as its grid grows."""

    points: list[int]  # in surplus consumption
    errors: list[float]  # in percent of the price


@dataclass(frozen=True, kw_only=True)
class SolverComparison:
    """From the rule `compare_numerics`."""

    surplus: list[float]
    bond_quarters: int
    euler_states: int
    paper_grid: PaperGrid
    paper: SolverAccuracy
    converged: SolverAccuracy
    monte_carlo: MonteCarloPrices
    by_grid_size: dict[str, ErrorCurve]


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """From the rule `solve_sweep_point`."""

    value: float
    numerics: str
    status: Literal["solved", "no_equilibrium", "no_price", "no_answer"]
    moments: dict[str, float] = field(default_factory=dict)
    grid_error: GridError | None = None
    missed_error: float = 0.0  # the estimated error in prices, if it is above the tolerance
