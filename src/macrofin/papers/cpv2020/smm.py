"""The SMM of Appendix F: its targets, and the two stages of its grid search."""

from dataclasses import dataclass, replace

from macrofin.calibrations.calibration import Calibration, macro_block_of
from macrofin.habit.macro.reduced_form import ReducedForm
from macrofin.papers.cpv2020.grid_search import Outcome, Search
from macrofin.papers.habit_shared.var_fit import VarEstimate, objective_for


@dataclass(frozen=True, kw_only=True)
class VarTargets(VarEstimate):
    """The 52 moments to match, from the rule `estimate_var`: 51 responses and one correlation."""

    funds_rate_5y_gap_correlation: float


def first_stage(calibration: Calibration, var: VarTargets, points: int) -> Search:
    """Set up the search over the six slopes, with `points` values of each."""
    return Search(
        block=macro_block_of(calibration, ReducedForm),
        stage="slopes",
        objective=objective_for(var, n_shocks=3),
        correlation=var.funds_rate_5y_gap_correlation,
        points=points,
    )


def second_stage(first: Search, slopes: Outcome) -> Search:
    """Set up the search over the shocks' parameters, at the first stage's best slopes and root."""
    return replace(first, block=first.best_parameters(slopes), stage="shocks")
