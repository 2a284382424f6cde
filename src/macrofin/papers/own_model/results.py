"""The results of the rules in workflow/rules/own_model.smk.

A `part` of a return or a yield is "overall", "risk_neutral" or "risk_premium". If stocks have no
price in the model, the results that need them are left out.
"""

from dataclasses import dataclass

from macrofin.papers.habit_shared.results import PricedMoments

DECILES = range(1, 11)


@dataclass(frozen=True, kw_only=True)
class AnnouncementSlopes(PricedMoments):
    """The FOMC-day regressions in the model, from the rule `announce_policy`.

    The slopes have names such as stock_overall, or stock_overall_3 for the third decile of surplus
    consumption. They are in percent per percentage point of the funds rate surprise.
    """

    shock: str  # the name of the policy shock
    surprise_bp: float  # standard deviation of the funds rate surprise, in basis points


@dataclass(frozen=True, kw_only=True)
class ShockResponses:
    """Impulse responses to shocks of one standard deviation, from the rule `trace_own_shocks`."""

    paths: dict[str, dict[str, list[float]]]  # by shock, then by column of `impulse_responses`
    left_out: int  # the number of further shocks, which move asset prices less
