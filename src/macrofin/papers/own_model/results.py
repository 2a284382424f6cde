"""The results of the rules in workflow/rules/own_model.smk.

A `part` of a return or a yield is "overall", "risk_neutral" or "risk_premium". A model without
stocks has no result that needs them.
"""

from dataclasses import dataclass

from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import PricedMoments

DECILES = range(1, 11)


@dataclass(frozen=True, kw_only=True)
class MeetingRegressions:
    """What is read of the rule `regress_surprises`."""

    sample: str
    real_sample: str
    stocks: Regression
    yields: dict[str, dict[str, Regression]]  # by "nominal" or "real", and by the kind of surprise


@dataclass(frozen=True, kw_only=True)
class AnnouncementSlopes(PricedMoments):
    """From the rule `announce_policy`. The slopes are `ASSET_PART` and `ASSET_PART_DECILE`."""

    shock: str
    surprise_bp: float


@dataclass(frozen=True, kw_only=True)
class ShockResponses:
    """From the rule `trace_own_shocks`."""

    paths: dict[str, dict[str, list[float]]]  # by shock, some columns of `impulse_responses`
    left_out: int  # shocks that have a variance, but matter less than those
