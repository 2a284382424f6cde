"""The results of workflow/rules/hkm2021.smk."""

import math
from dataclasses import dataclass, field

from macrofin.arrays import Array
from macrofin.papers.hkm2021.parameters import Equity, Parameters
from macrofin.papers.hkm2021.simple_model import TwoAgentModel


@dataclass(frozen=True, kw_only=True)
class DataMoments:
    """The data's moments, from the rule `bootstrap_moments`, keyed as in `moments.MOMENTS`."""

    sample: str  # such as "1960Q1 to 2007Q4"
    quarters: int
    moments: dict[str, float]  # in the units of Table A1
    first: dict[str, str]  # the first quarter with data for each moment
    covariance: dict[str, dict[str, float]]  # of the moments, from a block bootstrap
    equity: Equity = "market"  # the return behind `moments`; release 0.1.0 had no other
    market: dict[str, float] = field(default_factory=dict)  # equity moments of the market return

    def standard_error(self, name: str) -> float:
        """Return one moment's bootstrap standard error."""
        return math.sqrt(self.covariance[name][name])


@dataclass(frozen=True, kw_only=True)
class PolicyVar:
    """The VAR's responses to a funds-rate shock, from the rule `estimate_policy_var`.

    The response and the edges of its bootstrap band are keyed by variable, each (1 + horizon,).
    Rates are in annual percent, and the rest in percent.
    """

    sample: str
    response: dict[str, Array]
    lower: dict[str, Array]
    upper: dict[str, Array]


@dataclass(frozen=True, kw_only=True)
class LocalSearch:
    """One search's result, from the rule `match_moments`. Lists are by estimated parameter."""

    point: list[float]
    distance: float  # the objective: the sum of squared moment errors, each over its standard error
    free: list[bool]  # whether the parameter lies strictly inside its bounds
    converged: bool
    from_stored_optimum: bool  # whether the search started at one of `starts.STORED`
    binding: bool = False  # whether mean inflation is at its limit
    excess: float = 0.0  # by how much it exceeds the limit, as a share of the limit
    driver: str = ""  # the shock that contributes most to the mean term premium


@dataclass(frozen=True, kw_only=True)
class FittedModel:
    """From the rule `finish_matching`: one debt case's estimates."""

    sample: str
    parameters: Parameters
    nonlinearity: float  # the volatility of higher-order terms, relative to the first order's
    estimated: list[str]
    overridden: list[str]  # fixed by the scenario
    at_bound: list[str]  # estimated, and at a bound of the search
    standard_errors: dict[str, float]  # of the estimates that lie inside their bounds
    distance: float  # the objective at the estimates, as in `LocalSearch`
    moments: int  # the number of targeted moments
    quarters: int  # the length of the simulation
    distances: list[float]  # the final objective of each local search
    from_stored_optimum: list[bool]  # whether each one started at one of `starts.STORED`
    best_search: int = 0  # the index of the search that gave the estimates
    inflation_limit: float | None = None  # bound on |mean inflation|, in annual percent
    binding: bool = False  # whether mean inflation is at that limit
    long_quarters: int = 0  # the length of the simulation on which the searches are ranked
    long_distance: float = 0.0  # the objective at the estimates, on that simulation
    # By `LocalSearch.driver`, the lowest objective on that simulation among the searches that
    # satisfy the inflation limit.
    best_by_driver: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Means:
    """Exact unconditional means of the second-order solution, in annual percent."""

    inflation: float
    short_rate: float
    real_rate: float  # on a riskless real bond
    term_premium: float  # at ten years
    equity: float  # the premium on levered equity


@dataclass(frozen=True, kw_only=True)
class MeansByShock:
    """The means, decomposed: the steady state plus the shocks' contributions is the total."""

    steady_state: Means
    shocks: dict[str, Means]  # what each one adds, by its name in `means.SHOCKS`
    total: Means

    def driver(self, mean: str) -> str:
        """Return the shock that contributes most, in absolute value, to a field of `Means`."""
        return max(self.shocks, key=lambda shock: abs(getattr(self.shocks[shock], mean)))


@dataclass(frozen=True, kw_only=True)
class ModelMoments:
    """From the rule `simulate_participation`. Moments are by name, in the units of Table A1."""

    quarters: int  # the length of the simulation
    parameters: Parameters
    with_costs: dict[str, float]  # the moments with capital adjustment costs
    no_costs: dict[str, float]  # without them; empty if the equilibrium is then not unique
    # Comparative statics, by parameter. Each point has the parameter's `value` and, where they are
    # defined, the mean `equity` and `term_premium`.
    sweeps: dict[str, list[dict[str, float]]]
    means: MeansByShock  # with adjustment costs

    def sweep(self, parameter: str, premium: str) -> tuple[list[float], list[float]]:
        """Return a parameter's values, and a mean premium at each: annual percent, or NaN."""
        points = self.sweeps[parameter]
        return [x["value"] for x in points], [x.get(premium, math.nan) for x in points]


@dataclass(frozen=True, kw_only=True)
class PolicyResponses:
    """The extended model's responses to a monetary shock, from the rule `trace_policy_shock`.

    Each array is (1 + horizon,). The innovation and the rates are in annual percent, and the rest
    in percent. The suffix _o marks asset holders, and _r households without assets.
    """

    innovation: float
    output: Array
    investment: Array
    real_wage: Array
    consumption: Array
    consumption_o: Array
    consumption_r: Array
    hours: Array
    hours_o: Array
    hours_r: Array
    inflation: Array
    funds_rate: Array
    equity: Array  # the quarter's excess return on levered equity


@dataclass(frozen=True, kw_only=True)
class ClosedForms:
    """The simple model on a grid of `share` (λ), from the rule `solve_simple_model`.

    Lists have an entry for each share. Responses are on impact, to a policy shock of one standard
    deviation. Inflation and the premium are in annual percent, and the other responses in percent.
    """

    parameters: TwoAgentModel
    share: Array
    determinate: list[bool]
    output: list[float]
    consumption_o: list[float]
    consumption_r: list[float]
    inflation: list[float]
    price_dividend: list[float]
    equity_premium: list[float]
    phi_pi: Array  # policy's responses to inflation, one for each of `regions`
    regions: list[str]  # a character for each share: 1 if the equilibrium is unique, 0 if not
