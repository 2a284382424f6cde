"""The results of the rules in workflow/rules/p2025.smk, and the constants that index them."""

from dataclasses import dataclass, field

from macrofin.papers.habit_shared.results import DataMoments, SimulatedMoments

CASES = {"1980s": "1980s", "2000s": "2000s A", "2000s_b": "2000s B"}
# Each local projection's outcome and regressor.
PROJECTIONS = {
    "gap_on_inflation": ("output_gap", "inflation"),
    "rate_on_inflation": ("funds_rate", "inflation"),
    "gap_on_rate": ("output_gap", "funds_rate"),
}
HORIZONS = range(13)  # quarters
# The shocks of Figures 5 and 6, in quarterly decimals: 1% of output, or one annual point.
IMPULSES = {"demand": 1 / 100, "supply": 1 / 400, "policy": 1 / 400}
# The groups of parameters that a counterfactual moves towards the other period's, and how far.
GROUPS = {
    "shocks": ("sigma_x", "sigma_pi", "sigma_i"),
    "rule": ("gamma_x", "gamma_pi", "rho_i"),
    "inertia": ("rho_i",),
    "weights": ("gamma_x", "gamma_pi"),
    "expectations": ("zeta",),
}
MOVES = {"halfway": 0.5, "swapped": 1.0}
# The parameter grid of Figure 8, in the paper's units.
INERTIAS, INFLATION_WEIGHTS = (0.54, 0.8), (1.1, 1.5, 2.0)
SUPPLY_VOLATILITIES = (0.07, 0.2, 0.35, 0.5, 0.7, 0.91)


@dataclass(frozen=True, kw_only=True)
class DataProjection:
    """One local projection, with a value for each of `HORIZONS`."""

    slopes: list[float]
    standard_errors: list[float]


@dataclass(frozen=True, kw_only=True)
class PeriodData(DataMoments):
    """One period's moments and local projections in the data, from the rule `measure_period`."""

    projections: dict[str, DataProjection]


@dataclass(frozen=True, kw_only=True)
class ModelProjections(SimulatedMoments):
    """The model's local projections, from the rule `simulate_period`.

    A slope is named by its key in `PROJECTIONS` and its horizon, as in gap_on_rate_3.
    """


@dataclass(frozen=True, kw_only=True)
class Responses:
    """Impulse responses in percent or annual percent, from the rule `simulate_period`."""

    paths: dict[str, dict[str, list[float]]]  # by shock and variable, a value for each quarter


@dataclass(frozen=True, kw_only=True)
class Betas(SimulatedMoments):
    """`nominal_bond_beta` and `real_bond_beta` at one calibration."""

    mean: dict[str, float] = field(default_factory=dict)
    run_sd: dict[str, float] = field(default_factory=dict)
    failure: str = ""  # why there are no betas, if the model could not be solved or simulated


@dataclass(frozen=True, kw_only=True)
class Counterfactuals:
    """Bond betas with the other period's parameters, from the rule `swap_parameters`."""

    unchanged: dict[str, Betas]  # by the starting case
    changed: dict[str, dict[str, dict[str, Betas]]]  # by starting case, `GROUPS` and `MOVES`


@dataclass(frozen=True, kw_only=True)
class PolicyMap:
    """Bond betas on the parameter grid of Figure 8, from the rule `map_bond_beta`."""

    betas: list[list[list[Betas]]]  # by `INERTIAS`, `INFLATION_WEIGHTS`, `SUPPLY_VOLATILITIES`
