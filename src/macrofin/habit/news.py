"""The news that an announcement carries: which shocks, how much of each, and how it is measured.

News is a part of its quarter's shock, so its variance cannot exceed the shock's. If it does, the
simulated investors meet surprises larger than any that their prices allow for.
"""

import re
import warnings
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.habit.dynamics import MacroDynamics
from macrofin.habit.pricing.claims import LONGEST_BOND
from macrofin.validation import unknown_name

BASIS_POINTS = 40_000  # annual basis points in one quarterly decimal
ITSELF = "shock"  # in place of a rate: the shock itself, which must be in quarterly decimals
# The built-in measures of a surprise, each with its counterpart in a model.
MEASURES = {
    "funds": "funds_rate",
    "breakeven": "breakeven_40q",
    "path": "path",
    "nakamura_steinsson": "nakamura_steinsson",
}


@dataclass(frozen=True, kw_only=True)
class News:
    """The announced part of one shock. It `moves` a rate with a standard deviation of `bp`."""

    shock: str
    moves: str  # a name that `parse_rate` knows, or ITSELF
    bp: float  # in annual basis points


@dataclass(frozen=True, kw_only=True)
class EventStudy:
    """The independent kinds of `news` in an announcement, and the `regressors` that measure them.

    `regressors` maps each regressor's name to a rate, or to another value of `MEASURES`.
    """

    news: tuple[News, ...]
    regressors: dict[str, str]

    def news_sd(self, dynamics: MacroDynamics) -> Array:
        """Return each shock's standard deviation of news, (k,), in the shocks' own units."""
        sizes = {news.shock: news.bp / _bp_per_unit(dynamics, news) for news in self.news}
        return dynamics.by_shock("news", sizes)

    def check_sizes(self, dynamics: MacroDynamics, *, refuse: bool) -> None:
        """Warn of news that is larger than its shock, or with `refuse`, raise SettingsError.

        News that is given as a size of the shock itself is never refused, as in the papers.
        """
        for news in self.news:
            limit = _bp_per_unit(dynamics, news) * largest_news_sd(dynamics, news.shock)
            if news.bp <= limit or np.isclose(news.bp, limit):
                continue
            rate = "" if news.moves == ITSELF else f" in {news.moves}"
            excess = (
                f"News of {news.bp:g} bp{rate} is larger than the shock '{news.shock}' itself, "
                f"which gives at most {limit:.3g} bp."
            )
            if refuse and news.moves != ITSELF:
                raise SettingsError(
                    f"{excess} If the shock acts mainly on later rates, as forward guidance does, "
                    "size it by one of those under 'news', such as funds_rate_4q. Otherwise lower "
                    "fomc_bp or the bp under 'news', or raise the shock's standard deviation."
                )
            message = (
                f"{excess} Investors do not anticipate the excess, so the model's announcement "
                "slopes are not those of an equilibrium."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=2)


def two_policy_shocks(short_term_bp: float, long_term_bp: float) -> EventStudy:
    """Return Pflueger and Rinaldi's (2020) two kinds of policy news, and their regression."""
    sizes = {"short_term_policy": short_term_bp, "long_term_policy": long_term_bp}
    news = tuple(News(shock=shock, moves=ITSELF, bp=bp) for shock, bp in sizes.items())
    return EventStudy(news=news, regressors={x: MEASURES[x] for x in ("funds", "breakeven")})


def parse_rate(name: str) -> tuple[str, int]:
    """Split the name of a rate into its kind and its quarters.

    `funds_rate` is the nominal short rate, and `funds_rate_4q` its forecast four quarters ahead.
    `nominal_yield_8q`, `real_yield_40q` and `breakeven_40q` have those maturities.
    """
    match = re.fullmatch(r"(funds_rate|nominal_yield|real_yield|breakeven)_([1-9]\d?)q", name)
    if name == "funds_rate":
        return name, 0
    if not match or int(match[2]) > LONGEST_BOND:
        raise SettingsError(
            f"'{name}' is not a rate. Write funds_rate, or one of funds_rate, nominal_yield, "
            f"real_yield and breakeven with 1 to {LONGEST_BOND} quarters, as in nominal_yield_8q."
        )
    return match[1], int(match[2])


def _bp_per_unit(d: MacroDynamics, news: News) -> float:
    """Return by how many basis points a unit of the shock moves its rate, without risk premia."""
    if news.shock not in d.shocks:
        raise SettingsError(unknown_name("shock", news.shock, d.shocks))
    if news.moves == ITSELF:
        return BASIS_POINTS
    kind, quarters = parse_rate(news.moves)
    responses = [d.impact]
    for _ in range(quarters):
        responses.append(d.transition @ responses[-1])
    states = responses[-1] if kind == "funds_rate" else np.mean(responses[:-1], axis=0)
    nominal, real = d.nominal_rate @ states + d.trend_shock, d.bond_rate @ states
    effects = np.abs({"real_yield": real, "breakeven": nominal - real}.get(kind, nominal))
    if not (effect := effects[d.shocks.index(news.shock)]) > 1e-9 * effects.max():
        raise SettingsError(
            f"The shock '{news.shock}' does not move {news.moves} on impact, so there is no "
            "surprise to regress on. Name another shock, or another rate under 'news'."
        )
    return BASIS_POINTS * float(effect)


def largest_news_sd(dynamics: MacroDynamics, shock: str) -> float:
    """Return the largest standard deviation of news about `shock`, in the shock's own units.

    News is independent of the other shocks, so this is the shock's standard deviation conditional
    on them. With uncorrelated shocks it is simply the shock's own.
    """
    covariance, own = dynamics.shock_covariance, dynamics.shocks.index(shock)
    others = np.arange(len(covariance)) != own
    cross = covariance[own, others]
    explained = cross @ np.linalg.pinv(covariance[np.ix_(others, others)]) @ cross
    return float(np.sqrt(max(covariance[own, own] - explained, 0.0)))


def warn_of_excess_news(dynamics: MacroDynamics, news_sd: Array, setting: str) -> None:
    """Warn of each shock to a rate that is less volatile than its news.

    `news_sd`, (k,), is in quarterly decimals, and `setting` names the keys that set it. This is no
    error, because Pflueger and Rinaldi's Table A1 itself keeps the news of a shock that is off.
    """
    for shock, sd in zip(dynamics.shocks, news_sd, strict=True):
        limit = largest_news_sd(dynamics, shock)
        if sd > limit and not np.isclose(sd, limit, atol=0):
            message = (
                f"The FOMC-day news about the shock '{shock}' has a standard deviation of "
                f"{BASIS_POINTS * sd:.3g} bp, but the whole shock has only "
                f"{BASIS_POINTS * limit:.3g} bp. Investors do not anticipate the excess, so the "
                f"model's slopes are not those of an equilibrium. Lower {setting}, or raise the "
                "shock's volatility."
            )
            warnings.warn(message, MacrofinWarning, stacklevel=2)
