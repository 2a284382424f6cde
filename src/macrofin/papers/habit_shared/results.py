"""The types of the results that the rules in workflow/rules/habit.smk store."""

from dataclasses import dataclass, field
from typing import Literal

from macrofin.empirics.results import Regression
from macrofin.habit.accuracy.grid_error import GridError

FUNDS_TERM = "surprise"  # the name of the funds surprise in a stored regression


def term_of(regressor: str) -> str:
    """Return the name under which a regression on meetings stores a measure of the surprise."""
    return FUNDS_TERM if regressor == "funds" else f"on_{regressor}"


@dataclass(frozen=True, kw_only=True)
class StoredCalibration:
    """The fields of a `Calibration`, as plain data."""

    model: str
    values: dict[str, float]  # in the papers' units
    origins: dict[str, str]  # where each value comes from, such as our estimate
    source: dict[str, str] = field(default_factory=dict)  # empty unless the model is a Dynare file


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """A case's parameters, from the rule `resolve_parameters`."""

    calibration: StoredCalibration
    implied: dict[str, float]  # parameters that follow from the calibration, in the papers' units
    # The standard deviation of each shock of a Dynare model that has one, in the model's units.
    shock_sizes: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Estimates:
    """The field that the results of all estimations have in common."""

    estimates: dict[str, float]  # by parameter, in the calibration's units


@dataclass(frozen=True, kw_only=True)
class Estimation(Estimates):
    """The fields that the SMM results of both papers of 2020 have in common."""

    standard_errors: dict[str, float]
    objective: float  # at the estimates
    start_objective: float  # at the calibration's own values
    sample: str
    points: int  # the number of grid points
    dropped: int  # the number of candidates dropped for having no finite price


@dataclass(frozen=True, kw_only=True)
class SimulatedMoments:
    """Moments by name, in annual percent unless they are ratios."""

    mean: dict[str, float]  # over the runs
    run_sd: dict[str, float]  # standard deviation across the runs
    runs: int
    quarters: int  # in each run


@dataclass(frozen=True, kw_only=True)
class PricedMoments(SimulatedMoments):
    """Simulated moments with the solver that priced the assets, as from `simulate_moments`."""

    numerics: Literal["paper", "converged"]


@dataclass(frozen=True, kw_only=True)
class DataMoments:
    """The data's moments from `annual_data.measure_moments`, named as in `macrofin.moments`."""

    sample: str
    moments: dict[str, float]
    standard_errors: dict[str, float]  # only for the moments that have one
    hac_lags: int | None = None  # in the errors of annual changes; release 0.2.0 stored none
    # The dates of each series that covers only part of the sample.
    partial: dict[str, str] = field(default_factory=dict)

    def valid_errors(self) -> dict[str, float]:
        """Return the standard errors, without those of release 0.2.0 that ignored overlap."""
        return {
            name: error
            for name, error in self.standard_errors.items()
            if self.hac_lags or not name.startswith("annual_")
        }


@dataclass(frozen=True, kw_only=True)
class MeetingRegressions:
    """The FOMC-day regressions in the data, from `meetings.regress_meetings`.

    A yield's sample holds the meetings at which it is known. It is empty if they are too few.
    """

    sample: str
    nominal_sample: str | None = None  # release 0.2.0 stored none, and used only USMPD's meetings
    real_sample: str
    stocks: Regression | None  # None only if the user's own events have no stock returns
    yields: dict[str, dict[str, Regression]]  # by "nominal" or "real", and by the kind of surprise
    # Between the slopes, which are named as moments. Release 0.2.0 stored none.
    covariance: dict[str, dict[str, float]] = field(default_factory=dict)

    def by_outcome(self) -> dict[str, Regression]:
        """Return the regressions of "stock", "nominal" and "real" that there are."""
        stocks = {"stock": self.stocks} if self.stocks else {}
        return stocks | {bond: fits["funds"] for bond, fits in self.yields.items()}


@dataclass(frozen=True, kw_only=True)
class SolverAccuracy:
    """One solver's prices and errors, by asset: claim, real_bond and nominal_bond."""

    # At each value of `SolverComparison.surplus`: the claim's price over quarterly consumption, and
    # the bonds' yields in annual percent.
    prices: dict[str, list[float]]
    mean_error_bp: dict[str, float]  # absolute Euler equation errors, in basis points a quarter
    largest_error_bp: dict[str, float]
    estimated_error: float | None  # the solver's own estimate of its error in log prices, if any


@dataclass(frozen=True, kw_only=True)
class MonteCarloPrices:
    """Prices by Monte Carlo simulation, with the layout and units of `SolverAccuracy.prices`."""

    prices: dict[str, list[float]]
    standard_errors: dict[str, list[float]]
    paths: int


@dataclass(frozen=True, kw_only=True)
class PaperGrid:
    """The size of the papers' grid."""

    surplus_points: int
    lowest_surplus: float  # the lower end of the grid for the log surplus consumption ratio
    state_points: int  # for each macro state
    strips: int  # the longest maturity of the consumption strips, in quarters


@dataclass(frozen=True, kw_only=True)
class ErrorCurve:
    """One solver's error as its grid grows."""

    points: list[int]  # the number of grid points for surplus consumption
    errors: list[float]  # in percent of the price


@dataclass(frozen=True, kw_only=True)
class SolverComparison:
    """Both solvers against each other and against Monte Carlo, from `compare_numerics`."""

    surplus: list[float]  # values of ŝ, log surplus consumption less its steady state
    bond_quarters: int
    euler_states: int  # the number of simulated states at which Euler errors are measured
    paper_grid: PaperGrid
    paper: SolverAccuracy
    converged: SolverAccuracy
    monte_carlo: MonteCarloPrices
    by_grid_size: dict[str, ErrorCurve]


@dataclass(frozen=True, kw_only=True)
class SweepPoint:
    """The model at one value of a swept parameter, from the rule `solve_sweep_point`."""

    value: float
    second_value: float | None = None  # of the second parameter, if two are swept
    numerics: str
    status: Literal["solved", "no_equilibrium", "no_price", "no_answer"]
    moments: dict[str, float] = field(default_factory=dict)
    grid_error: GridError | None = None
    missed_error: float = 0.0  # the estimated error in prices, if it is above the tolerance
