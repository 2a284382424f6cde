"""The results of the rules in workflow/rules/pr2022.smk.

On FOMC dates, stock returns are in percent, and changes in rates are in percentage points a year.
A `part` of a model's return is "overall", "risk_neutral" or "risk_premium".
"""

from dataclasses import dataclass

from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import PricedMoments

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
class SurpriseRegressions:
    """From the rule `regress_surprises`. The terms are `surprise`, `dummy` and `product`."""

    sample: str
    real_sample: str  # the meetings since TIPS yields began
    stocks: Regression
    stocks_by_sign: Regression  # the dummy marks positive surprises
    stocks_by_state: Regression  # the dummy marks a low price-dividend ratio
    yields: dict[str, dict[str, Regression]]  # by "nominal" or "real", and by `SURPRISES`


@dataclass(frozen=True, kw_only=True)
class Calibrated(PricedMoments):
    """From the rule `simulate_calibration`: the extended `moments`, and a target of θ1."""

    trough: float  # of consumption, in percent per point by which a policy shock lifts the rate
    trough_quarter: int  # counting the impact as 1


@dataclass(frozen=True, kw_only=True)
class ModelRegressions(PricedMoments):
    """From the rule `simulate_surprises`. `fomc_model.regressions` names the slopes."""

    news_bp: float


@dataclass(frozen=True, kw_only=True)
class PolicyResponses:
    """From the rule `average_responses`."""

    paths: dict[str, list[float]]  # the extended columns of `impulse_responses`
    draws: int
