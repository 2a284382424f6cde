"""The results of the rules in workflow/rules/own_model.smk.

A `part` of a return or a yield is "overall", "risk_neutral" or "risk_premium". If stocks have no
price in the model, the results that need them are left out. If a variant cannot be priced at all,
its results are empty, and carry a warning that says why.
"""

from dataclasses import dataclass, field

from macrofin.estimation.smm.inference import JTest
from macrofin.habit.news import EventStudy
from macrofin.papers.habit_shared.results import DataMoments, Estimates, PricedMoments
from macrofin.papers.habit_shared.var_results import StoredVar

DECILES = range(1, 11)
AGREEMENT = 1.0  # a search agrees with the best if its objective is within this of it
TEST_LEVEL = 0.05  # of the J test


@dataclass(frozen=True, kw_only=True)
class AnnouncementSlopes(PricedMoments):
    """The announcement regressions in the model, from the rule `announce_policy`.

    Slopes are in percent per percentage point of the regressor, and `slope_name` names them.
    """

    study: EventStudy


def slope_name(asset: str, part: str, regressor: str, decile: int | None = None) -> str:
    """Name a slope: stock_overall, or stock_overall_3_on_path within the third decile of ŝ."""
    suffix = "" if regressor == "funds" else f"_on_{regressor}"
    return f"{asset}_{part}{f'_{decile}' if decile else ''}{suffix}"


@dataclass(frozen=True, kw_only=True)
class ShockResponses:
    """Impulse responses to shocks of one standard deviation, from the rule `trace_own_shocks`."""

    # By shock, then by column of `impulse_responses`.
    paths: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    ranking: tuple[str, ...] = ()  # announced shocks first, then by their effect on asset prices


@dataclass(frozen=True, kw_only=True)
class Decomposition(PricedMoments):
    """The numbers of `decomposition.average_parts`, from the rule `decompose_returns`."""

    shocks: tuple[str, ...] = ()
    correlated: bool = False  # whether some of the shocks are


@dataclass(frozen=True, kw_only=True)
class Window:
    """The shape of the data's sample, which the simulated samples copy."""

    length: int  # quarters, including any that are left out
    # For each series with gaps, their positions. The `LEAD_IN` presample quarters come first.
    missing: dict[str, list[int]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class QuarterlyMoments(DataMoments):
    """Every moment that the quarterly data allow, from the rule `measure_targets`.

    Standard errors and correlations come from a block bootstrap.
    """

    correlations: list[list[float]]  # below the diagonal, by row, in the order of `moments`
    window: Window
    quarters: int  # those of the window that are used
    var: StoredVar | None  # None if the data lack one of its three series


@dataclass(frozen=True, kw_only=True)
class LocalSearch:
    """A search from one start, from the rule `search_from_start`. Points are by parameter."""

    start: dict[str, float]
    end: dict[str, float]
    objective: float
    evaluations: int


@dataclass(frozen=True, kw_only=True)
class ParameterEstimate:
    """One parameter's estimate. An error that cannot be given is None."""

    estimate: float
    se: float | None  # with the parameters on a bound held fixed
    se_unconstrained: float | None  # with all parameters free
    bounds: tuple[float, float]
    start: float
    on_bound: bool
    identified: bool  # whether the unconstrained 95% interval is narrower than the bounds

    @property
    def remark(self) -> str:
        remarks = {"on a bound": self.on_bound, "not identified": not self.identified}
        return ", ".join(remark for remark, applies in remarks.items() if applies)


@dataclass(frozen=True, kw_only=True)
class MomentFit:
    """A moment in the model at the estimates. An untargeted one may have no target."""

    target: float | None
    se: float | None
    model: float
    given: bool = False  # whether the target was given, not measured

    @property
    def gap(self) -> float | None:
        """The model less the target, in standard errors of the target."""
        return (self.model - self.target) / self.se if self.target is not None and self.se else None


@dataclass(frozen=True, kw_only=True)
class EstimationRecord(Estimates):
    """The outcome of an estimation, from the rule `finish_estimation`."""

    objective: float  # the sum of the targeted moments' squared gaps
    start_objective: float | None  # None if the model has no solution at the start
    parameters: dict[str, ParameterEstimate]
    moments: dict[str, MomentFit]
    untargeted: dict[str, MomentFit]
    j_test: JTest | None
    # By parameter and moment: the change in the estimate, in its unconstrained standard errors,
    # when the target rises by one of its own. A parameter without that error is left out.
    sensitivity: dict[str, dict[str, float]]
    weakest_direction: dict[str, float]  # in shares of each parameter's range
    searches: list[LocalSearch]
    agreeing: int  # the number of searches that ended about as low as the best
    sample: str  # the dates of the quarterly data, or empty if none were used
    partial: dict[str, str]  # as in `DataMoments`
    quarters: int
    samples: int  # simulated for the final step
    price_error: float | None  # the converged solver's estimated error in log prices

    @property
    def is_rejected(self) -> bool:
        return self.j_test is not None and self.j_test.p_value < TEST_LEVEL

    def drivers(self, parameter: str, count: int = 2) -> list[str]:
        """Return the moments to which an estimate is most sensitive, the strongest first."""
        effects = self.sensitivity.get(parameter, {})
        return sorted(effects, key=lambda name: -abs(effects[name]))[:count]
