"""Simulate a user's model: its moments, impulse responses and FOMC-day regressions."""

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import annual_moments, return_moments
from macrofin.empirics.least_squares import slopes
from macrofin.errors import SettingsError
from macrofin.habit.announcements import PARTS, Announcements, quantile_rows
from macrofin.habit.dynamics import MacroDynamics
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.responses import impulse_responses
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import draw_path, tabulate_path
from macrofin.habit.solution import Solution
from macrofin.papers.habit_shared.news import BASIS_POINTS, largest_news_sd
from macrofin.papers.own_model.results import DECILES, ShockResponses

MAX_SHOCKS = 7  # as many rows of panels as fit on a page
MACRO = ("consumption", "inflation", "funds_rate")
ASSETS = ("stock_excess", "nominal_yield", "real_yield")


def standard_moments(solution: Solution, bond_quarters: int, runs: int, seed: int) -> Averages:
    """Return moments of returns and of the macroeconomy, averaged over `runs` simulations.

    They are those of `moments(..., extended=True)`, without the ones that need dividends, which not
    every model has. Bonds have a maturity of `bond_quarters`.
    """

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, bond_quarters, stocks=not solution.no_stocks)
        series["yield_spread"] = series["nominal_yield"] - series["funds_rate"]
        series["consumption"] = series["consumption_growth"].cumsum()
        return return_moments(series) | annual_moments(series)

    return average_over_runs(one_run, runs, seed)


def shock_responses(solution: Solution, policy_shock: str | None) -> ShockResponses:
    """Return impulse responses to the policy shock and to the shocks that matter most for prices.

    A shock is ranked by its share of each asset's squared responses on impact, summed over the
    assets. At most `MAX_SHOCKS` are kept, and none with zero variance.
    """
    d, responses = solution.economy.dynamics, impulse_responses(solution, extended=True)
    assets = [name for name in ASSETS if name in responses]
    impact = responses.xs(0, level="quarter")[assets] ** 2
    shares = (impact / impact.sum().clip(lower=1e-300)).sum(axis="columns")
    active = [name for name, v in zip(d.shocks, np.diag(d.shock_covariance), strict=True) if v > 0]
    shown = sorted(active, key=lambda name: (name != policy_shock, -shares[name]))[:MAX_SHOCKS]
    columns = [*MACRO, *(name for name in responses if name.startswith(ASSETS))]
    paths = {name: responses.loc[name, columns].to_dict("list") for name in active if name in shown}
    return ShockResponses(paths=paths, left_out=len(active) - len(shown))


def policy_news(d: MacroDynamics, shock: str, surprise_bp: float) -> Array:
    """Return each shock's standard deviation of news, (k,), in the shocks' own units.

    Only `shock` has news: as much as gives the funds surprise a standard deviation of `surprise_bp`
    annual basis points. Raises SettingsError if that takes more than the whole shock.
    """
    unit = d.by_shock("policy_shock", {shock: 1})
    effects = np.abs(d.nominal_rate @ d.impact + d.trend_shock)
    if not effects @ unit > 1e-9 * effects.max():
        raise SettingsError(
            f"The policy_shock '{shock}' does not move nominal_rate on impact, so there is no "
            "surprise to regress on. Name another shock, or none."
        )
    bp_per_unit = BASIS_POINTS * (effects @ unit)
    largest_bp = bp_per_unit * largest_news_sd(d, shock)
    if surprise_bp > largest_bp and not np.isclose(surprise_bp, largest_bp):
        raise SettingsError(
            f"A funds surprise of {surprise_bp:g} bp (fomc_bp) needs news larger than the "
            f"policy_shock '{shock}' itself. Announcing all of that shock that is independent of "
            f"the others moves nominal_rate on impact by only {largest_bp:.3g} bp. If the shock "
            "acts mainly on later rates, as forward guidance does, a slope on the current rate's "
            "surprise does not measure its effect: name a shock to the current rate, or none. "
            "Otherwise lower fomc_bp, or raise the shock's standard deviation."
        )
    return unit * surprise_bp / bp_per_unit


def announcement_slopes(
    solution: Solution, shock: str, surprise_bp: float, runs: int, seed: int
) -> Averages:
    """Regress stock returns and 10-year yields on the funds surprise, on simulated FOMC days.

    Part of `shock` is announced, so that the surprise has a standard deviation of `surprise_bp`
    basis points at an annual rate. Each regression is run on all days, and within deciles of
    surplus consumption before the announcement. Returns the slopes, named as in
    `AnnouncementSlopes` and averaged over `runs` simulations.
    """
    news_sd = policy_news(solution.economy.dynamics, shock, surprise_bp)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        days = Announcements.draw(solution.economy, news_sd, rng)
        price_sets = solution.prices, solution.risk_neutral
        jumps = {} if solution.no_stocks else {"stock": [days.stock_return(x) for x in price_sets]}
        for bond in BONDS:
            jumps[bond] = [days.yield_change(prices, bond, 40) for prices in price_sets]
        funds = days.rate_surprise()[:, None]
        deciles = zip(DECILES, quantile_rows(days.before.surplus, len(DECILES)), strict=True)
        groups = {"": np.arange(len(funds))} | {f"_{decile}": rows for decile, rows in deciles}
        return {
            f"{asset}_{part}{suffix}": float(slopes(jump[rows], funds[rows])[0])
            for asset, (overall, neutral) in jumps.items()
            for part, jump in zip(PARTS, (overall, neutral, overall - neutral), strict=True)
            for suffix, rows in groups.items()
        }

    return average_over_runs(one_run, runs, seed)
