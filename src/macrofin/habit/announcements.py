"""Asset prices around announcements, Pflueger and Rinaldi's section 3.6 and Appendix C.7.

At the end of each quarter, part of its shocks is announced in an instant.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.distributions import symmetric_root
from macrofin.empirics.constants import NO_VARIATION
from macrofin.empirics.least_squares import slopes
from macrofin.errors import SettingsError
from macrofin.habit.dynamics import checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS, Bond, Prices
from macrofin.habit.simulation import BURN_IN, RUN_LENGTH, Path, lever, path_from_shocks
from macrofin.habit.solution import Solution, checked_maturities
from macrofin.validation import unknown_name

PARTS = ("overall", "risk_neutral", "risk_premium")


@dataclass(frozen=True, kw_only=True, eq=False)
class Announcements:
    """The economy just before and just after each of T announcements."""

    before: Path
    after: Path
    news: Array  # (T, k) the shocks announced

    @classmethod
    def from_shocks(cls, economy: Economy, shocks: Array, news: Array) -> "Announcements":
        """Take each quarter's `shocks` and the `news` among them, (T, k), with the burn-in."""
        d, kept = economy.dynamics, slice(BURN_IN + 1, None)
        path, news = path_from_shocks(economy, shocks), news[kept]
        after = replace(
            path, shocks=shocks[kept], states=path.states[kept], surplus=path.surplus[kept]
        )
        jump = economy.sensitivity(path.surplus[BURN_IN:-1]) * (news @ d.consumption_shock)
        before = replace(
            after, states=after.states - news @ d.impact.T, surplus=after.surplus - jump
        )
        return cls(before=before, after=after, news=news)

    @classmethod
    def draw(
        cls, economy: Economy, news_sd: Array, rng: np.random.Generator, quarters: int = RUN_LENGTH
    ) -> "Announcements":
        """Draw news with the standard deviations `news_sd`, (k,), and the rest of the shocks.

        News that exceeds a shock's whole volatility is unanticipated, as in Table A1.
        """
        # Eq. (A175) subtracts standard deviations where it means variances.
        factor = symmetric_root(economy.dynamics.shock_covariance - np.diag(news_sd**2))
        earlier, news = rng.standard_normal((2, quarters, len(news_sd)))
        return cls.from_shocks(economy, earlier @ factor + news * news_sd, news * news_sd)

    def rate_surprise(self, quarters_ahead: int = 0) -> Array:
        """Jump in the nominal short rate, or in its forecast, in annual percent."""
        d = self.after.economy.dynamics
        forecast = d.nominal_rate @ np.linalg.matrix_power(d.transition, quarters_ahead)
        return 400 * self.news @ (forecast @ d.impact + d.trend_shock)

    def yield_change(self, prices: Prices, bond: Bond, quarters: int) -> Array:
        """Jump in a zero-coupon yield, in annual percent."""
        new, old = (path.bond_yield(prices, bond, quarters) for path in (self.after, self.before))
        trend = self.news @ self.after.economy.dynamics.trend_shock
        return 400 * (new - old + (trend if bond == "nominal" else 0))

    def claim_return(self, prices: Prices) -> Array:
        """Log return on the consumption claim over an instant with no dividend, eq. (A193)."""
        new, old = (path.price_consumption(prices) for path in (self.after, self.before))
        return self.news @ self.after.economy.dynamics.consumption_shock + np.log(new / old)

    def stock_return(self, prices: Prices) -> Array:
        """The same for levered equity, in percent, eq. (A194)."""
        return 100 * lever(self.claim_return(prices), self.after.economy.equity_share)


def announcement_returns(
    solution: Solution,
    news: Mapping[str, float],
    quarters: int = RUN_LENGTH,
    *,
    maturities: Sequence[int] = (40,),
    seed: int = 0,
) -> pd.DataFrame:
    """Simulate the jumps in asset prices when part of each quarter's shocks is announced.

    Parameters
    ----------
    solution
        From `solve`.
    news
        By the shocks' names, the standard deviation of the part announced, in quarterly decimals:
        4.3 basis points a year are 4.3 / 40,000. These parts are independent of each other and of
        the rest.
    quarters
        How many announcements, one a quarter, after a burn-in.
    maturities
        Of the bonds, in quarters.
    seed
        Of the shocks.

    Returns
    -------
    pandas.DataFrame
        A row for each announcement. `stock` is a log return in percent. In annual percent are the
        jumps in the short rate (`funds_surprise`), in its forecast a quarter ahead
        (`futures_surprise`), and in yields such as `nominal_yield_40q`, `real_yield_40q` and
        `breakeven_40q`. The columns `*_risk_neutral` and `*_risk_premium` split returns and yields
        in two. `news_*` holds each shock announced, and `surplus_before` and `surplus_after` ŝ.
    """
    d, maturities = solution.economy.dynamics, checked_maturities(maturities)
    news_sd, solution = d.by_shock("news", news), solution.with_bonds(maturities)
    limits = np.maximum(0.1, 2 * np.sqrt(np.diag(d.shock_covariance)))  # a Dynare file's own units
    if news_sd.min() < 0 or not news_sd.any() or (news_sd >= limits).any():
        raise SettingsError(
            "news holds standard deviations in quarterly decimals, between 0 and 0.1 and not all "
            "zero. Divide basis points a year by 40,000."
        )
    rng = np.random.default_rng(checked_count("seed", seed, 0))
    length = checked_count("quarters", quarters, 1) + BURN_IN + 1
    days = Announcements.draw(solution.economy, news_sd, rng, length)

    def jumps(prices: Prices) -> dict[str, Array]:
        found = {} if solution.no_stocks else {"stock": days.stock_return(prices)}
        for n in maturities:
            found |= {f"{bond}_yield_{n}q": days.yield_change(prices, bond, n) for bond in BONDS}
            found[f"breakeven_{n}q"] = found[f"nominal_yield_{n}q"] - found[f"real_yield_{n}q"]
        return found

    columns = {"funds_surprise": days.rate_surprise(), "futures_surprise": days.rate_surprise(1)}
    overall, neutral = jumps(solution.prices), jumps(solution.risk_neutral)
    for name in overall:
        columns[name], columns[f"{name}_risk_neutral"] = overall[name], neutral[name]
        columns[f"{name}_risk_premium"] = overall[name] - neutral[name]
    columns |= {f"news_{name}": days.news[:, d.shocks.index(name)] for name in news}
    columns |= {"surplus_before": days.before.surplus, "surplus_after": days.after.surplus}
    return pd.DataFrame(columns).rename_axis("announcement")


def announcement_regressions(
    returns: pd.DataFrame,
    regressors: Sequence[str] = ("funds_surprise",),
    *,
    quantiles: int = 1,
    by: str = "surplus_before",
) -> pd.DataFrame:
    """Regress each jump in an asset price on a constant and some of the others.

    Parameters
    ----------
    returns
        From `announcement_returns`, with any columns that you have added.
    regressors
        Names of its columns.
    quantiles, by
        With more than one quantile, the regressions run within that many groups of the column
        `by`, numbered from its lowest values.

    Returns
    -------
    pandas.DataFrame
        Least-squares slopes, with a column for each regressor and a row for each stock return and
        yield; with quantiles, the rows are (quantile, outcome).
    """
    regressors = [regressors] if isinstance(regressors, str) else list(regressors)
    for name in (*regressors, by):
        if name not in returns:
            raise SettingsError(unknown_name("column", name, map(str, returns.columns)))
    assets = ("stock", "nominal_yield", "real_yield", "breakeven")
    outcomes = [name for name in returns if str(name).startswith(assets) and name not in regressors]
    x, y = returns[regressors].to_numpy(float), returns[outcomes].to_numpy(float)
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise SettingsError("returns has an entry that is not a finite number.")
    fits = {}
    groups = quantile_rows(returns[by].to_numpy(), checked_count("quantiles", quantiles, 1))
    for number, rows in enumerate(groups, start=1):
        if not _identifies(x[rows]):
            raise SettingsError(
                f"Cannot regress on {' and '.join(regressors) or 'nothing'}: the {len(rows)} "
                "announcements are too few, or the regressors do not vary independently."
            )
        fits[number] = pd.DataFrame(slopes(y[rows], x[rows]).T, outcomes, regressors)
    if quantiles == 1:
        return fits[1].rename_axis("outcome")
    return pd.concat(fits, names=["quantile", "outcome"])


def quantile_rows(values: Array, quantiles: int) -> list[NDArray[np.intp]]:
    """Return the positions of the values in each quantile, from the lowest."""
    order = np.argsort(values, kind="stable")
    return np.split(order, (len(order) - 1) * np.arange(1, quantiles) // quantiles + 1)


def _identifies(regressors: Array) -> bool:
    rows, columns = regressors.shape
    if not rows > columns > 0 or regressors.std(axis=0).min() < NO_VARIATION:
        return False
    standardised = (regressors - regressors.mean(axis=0)) / regressors.std(axis=0)
    return bool(np.linalg.cond(standardised) < 1e7)
