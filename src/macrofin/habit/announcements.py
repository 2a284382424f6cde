"""Asset prices around announcements, Pflueger and Rinaldi's section 3.6 and Appendix C.7.

Each shock is split into two independent parts. One arrives during the quarter. The other, the news,
is announced at the end of the quarter and takes no time, so prices jump while no dividend or
interest is paid.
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
from macrofin.habit.arguments import checked_maturities, require_type, shock_units
from macrofin.habit.dynamics import checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS, Bond, Prices
from macrofin.habit.simulation import (
    BURN_IN,
    RUN_LENGTH,
    Path,
    impulse_states,
    lever,
    path_from_shocks,
)
from macrofin.habit.solution import Solution
from macrofin.validation import unknown_name

PARTS = ("overall", "risk_neutral", "risk_premium")


@dataclass(frozen=True, kw_only=True, eq=False)
class Announcements:
    """The economy just before and just after each of T announcements."""

    before: Path
    after: Path
    news: Array  # (T, k) the announced part of each shock, in quarterly decimals

    @classmethod
    def from_shocks(cls, economy: Economy, shocks: Array, news: Array) -> "Announcements":
        """Build the announcements from each quarter's total `shocks` and their announced `news`.

        Both are (quarters, k) and include the burn-in, which is dropped.
        """
        d, kept = economy.dynamics, slice(BURN_IN + 1, None)
        path, news = path_from_shocks(economy, shocks), news[kept]
        after = path.since(BURN_IN + 1)
        jump = economy.sensitivity(path.surplus[BURN_IN:-1]) * (news @ d.consumption_shock)
        before = replace(
            after, states=after.states - news @ d.impact.T, surplus=after.surplus - jump
        )
        return cls(before=before, after=after, news=news)

    @classmethod
    def draw(
        cls, economy: Economy, news_sd: Array, rng: np.random.Generator, quarters: int = RUN_LENGTH
    ) -> "Announcements":
        """Simulate announcements whose news has the standard deviations `news_sd`, (k,).

        `quarters` includes the burn-in.
        """
        normals = rng.standard_normal((2, quarters, len(news_sd)))
        return cls.from_normals(economy, news_sd, normals)

    @classmethod
    def from_normals(cls, economy: Economy, news_sd: Array, normals: Array) -> "Announcements":
        """Build the announcements from standard normal draws, (2, quarters, k).

        The second half of the draws gives the news. The first gives the rest of each shock, which
        has the remaining variance. If the news is more volatile than the whole shock, as in Table
        A1, investors do not anticipate the excess.
        """
        # Eq. (A175) subtracts standard deviations where it means variances.
        factor = symmetric_root(economy.dynamics.shock_covariance - np.diag(news_sd**2))
        earlier, news = normals[0] @ factor, normals[1] * news_sd
        return cls.from_shocks(economy, earlier + news, news)

    def rate_surprise(self, quarters_ahead: int = 0) -> Array:
        """Return the jump in the nominal rate expected `quarters_ahead`, in annual percent."""
        d = self.after.economy.dynamics
        forecast = d.nominal_rate @ np.linalg.matrix_power(d.transition, quarters_ahead)
        return 400 * self.news @ (forecast @ d.impact + d.trend_shock)

    def yield_change(self, prices: Prices, bond: Bond, quarters: int) -> Array:
        """Return the jump in the zero-coupon yield of maturity `quarters`, in annual percent."""
        new, old = (path.bond_yield(prices, bond, quarters) for path in (self.after, self.before))
        trend = self.news @ self.after.economy.dynamics.trend_shock
        return 400 * (new - old + (trend if bond == "nominal" else 0))

    def claim_return(self, prices: Prices) -> Array:
        """Return the consumption claim's log announcement return, in decimals; eq. (A193)."""
        new, old = (path.price_consumption(prices) for path in (self.after, self.before))
        return self.news @ self.after.economy.dynamics.consumption_shock + np.log(new / old)

    def stock_return(self, prices: Prices) -> Array:
        """Return the log return on levered equity on each announcement, in percent; eq. (A194)."""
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

    It warns if `news` or `maturities` [leave the papers' grid](numerics.md#leaving-the-grid).

    Parameters
    ----------
    solution
        The result of `solve`.
    news
        A dictionary from a shock's name to the standard deviation of its announced part, in the
        model's own units. The built-in models use quarterly decimals, so 4.3 basis points a year
        are 4.3 / 40,000. A Dynare model keeps the units of its file: in quarterly percent they are
        4.3 / 400. The announced parts are independent of each other and of the rest of the shocks.
    quarters
        The number of announcements, one a quarter, after a burn-in.
    maturities
        The bonds' maturities, in quarters.
    seed
        The seed of the random shocks.

    Returns
    -------
    pandas.DataFrame
        A row for each announcement. `stock` is a log return in percent. In annual percent are the
        jumps in the short rate (`funds_surprise`), in its forecast a quarter ahead
        (`futures_surprise`), and in yields such as `nominal_yield_40q`, `real_yield_40q` and
        `breakeven_40q`. The columns `*_risk_neutral` and `*_risk_premium` decompose each return and
        yield into its risk-neutral part and the remainder. `news_*` holds each announced shock.
        `surplus_before` and `surplus_after` hold ŝ, the log surplus consumption ratio less its
        steady state.
    """
    require_type("solution", solution, Solution)
    d, maturities = solution.economy.dynamics, checked_maturities(maturities)
    news_sd, solution = d.by_shock("news", news), solution.with_bonds(maturities)
    # A Dynare file's shocks come in its own units, which may be larger.
    limits = np.maximum(0.1, 2 * np.sqrt(np.diag(d.shock_covariance)))
    if news_sd.min() < 0 or not news_sd.any():
        raise SettingsError("news holds standard deviations: none negative, and not all zero.")
    if (news_sd >= limits).any():
        shock = int(np.argmax(news_sd >= limits))
        raise SettingsError(f"News of {news_sd[shock]:g} is too large. {shock_units(d, shock)}")
    large_news = 2 * np.vstack([np.diag(news_sd), -np.diag(news_sd)])
    reached = impulse_states(solution.economy, large_news, 2)
    solution.warn_beyond_grid(*reached, max(maturities, default=1))
    rng = np.random.default_rng(checked_count("seed", seed, 0))
    length = checked_count("quarters", quarters, 1) + BURN_IN + 1
    announcements = Announcements.draw(solution.economy, news_sd, rng, length)

    def jumps(prices: Prices) -> dict[str, Array]:
        changes = {} if solution.no_stocks else {"stock": announcements.stock_return(prices)}
        for n in maturities:
            changes |= {
                f"{bond}_yield_{n}q": announcements.yield_change(prices, bond, n) for bond in BONDS
            }
            changes[f"breakeven_{n}q"] = (
                changes[f"nominal_yield_{n}q"] - changes[f"real_yield_{n}q"]
            )
        return changes

    columns = {
        "funds_surprise": announcements.rate_surprise(),
        "futures_surprise": announcements.rate_surprise(1),
    }
    overall, neutral = jumps(solution.prices), jumps(solution.risk_neutral)
    for name in overall:
        columns[name], columns[f"{name}_risk_neutral"] = overall[name], neutral[name]
        columns[f"{name}_risk_premium"] = overall[name] - neutral[name]
    columns |= {f"news_{name}": announcements.news[:, d.shocks.index(name)] for name in news}
    columns |= {
        "surplus_before": announcements.before.surplus,
        "surplus_after": announcements.after.surplus,
    }
    return pd.DataFrame(columns).rename_axis("announcement")


def announcement_regressions(
    returns: pd.DataFrame,
    regressors: Sequence[str] = ("funds_surprise",),
    *,
    quantiles: int = 1,
    by: str = "surplus_before",
) -> pd.DataFrame:
    """Regress each asset's announcement return or yield change on `regressors` and a constant.

    Parameters
    ----------
    returns
        The result of `announcement_returns`, with any columns that you have added.
    regressors
        The names of the columns to regress on.
    quantiles, by
        If `quantiles` exceeds 1, the announcements are sorted on the column `by` into that many
        groups of equal size, and each group has its own regressions. Group 1 has the lowest values.

    Returns
    -------
    pandas.DataFrame
        OLS slopes, with a column for each regressor and a row for each stock return and
        yield; with quantiles, the rows are (quantile, outcome).
    """
    require_type("returns", returns, pd.DataFrame)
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
        if not has_full_rank(x[rows]):
            raise SettingsError(
                f"Cannot regress on {' and '.join(regressors) or 'nothing'}: the {len(rows)} "
                "announcements are too few, or the regressors do not vary independently."
            )
        fits[number] = pd.DataFrame(slopes(y[rows], x[rows]).T, outcomes, regressors)
    if quantiles == 1:
        return fits[1].rename_axis("outcome")
    return pd.concat(fits, names=["quantile", "outcome"])


def quantile_rows(values: Array, quantiles: int) -> list[NDArray[np.intp]]:
    """Sort `values` into `quantiles` groups, and return each group's positions, lowest first."""
    order = np.argsort(values, kind="stable")
    return np.split(order, (len(order) - 1) * np.arange(1, quantiles) // quantiles + 1)


def has_full_rank(regressors: Array) -> bool:
    """Return whether `regressors`, (T, k), and a constant have full column rank."""
    rows, columns = regressors.shape
    if not rows > columns > 0 or regressors.std(axis=0).min() < NO_VARIATION:
        return False
    standardised = (regressors - regressors.mean(axis=0)) / regressors.std(axis=0)
    return bool(np.linalg.cond(standardised) < 1e7)
