"""The results of the rules in workflow/rules/pr2022.smk.

On FOMC dates, stock returns are in percent, and changes in rates are in percentage points a year.
A `part` of a model's return is "overall", "risk_neutral" or "risk_premium".
"""

from dataclasses import dataclass

from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import MeetingRegressions, PricedMoments

DECILES = range(1, 11)
SURPRISES = ("funds", "futures", "nakamura_steinsson")
# The market betas of Table 6, by Fama and French's names of the ten industries.
INDUSTRY_BETAS = {
    "utils": 0.45,
    "nodur": 0.65,
    "hlth": 0.65,
    "enrgy": 0.73,
    "shops": 0.83,
    "telcm": 0.95,
    "manuf": 0.98,
    "other": 1.04,
    "durbl": 1.24,
    "hitec": 1.39,
}


@dataclass(frozen=True, kw_only=True)
class SurpriseRegressions(MeetingRegressions):
    """The FOMC-day regressions in the data, from the rule `regress_surprises`.

    The regressors are named `surprise`, `dummy` and, for their interaction, `product`. Each yield
    has a regression on each of `SURPRISES`.
    """

    stocks: Regression
    stocks_by_sign: Regression  # the dummy marks positive surprises
    stocks_by_state: Regression  # the dummy marks a low price-dividend ratio


@dataclass(frozen=True, kw_only=True)
class Calibrated(PricedMoments):
    """The model's moments and the calibration target for θ1, from `simulate_calibration`."""

    trough: float  # in consumption, in percent, after a shock that raises the rate by one point
    trough_quarter: int  # counting the impact as 1


@dataclass(frozen=True, kw_only=True)
class ModelRegressions(PricedMoments):
    """The slopes of `fomc_model.regressions`, from the rule `simulate_surprises`."""

    news_bp: float  # standard deviation of the policy news, in basis points


@dataclass(frozen=True, kw_only=True)
class PolicyResponses:
    """Mean impulse responses to a policy shock, from the rule `average_responses`."""

    paths: dict[str, list[float]]  # by column of `impulse_responses(..., extended=True)`
    draws: int  # the number of random paths that are averaged
