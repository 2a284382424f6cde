"""The standard simulations of a user's model: its moments, its responses and its FOMC days."""

import numpy as np

from macrofin.empirics.asset_moments import annual_moments, return_moments
from macrofin.empirics.least_squares import slopes
from macrofin.errors import SettingsError
from macrofin.habit.announcements import PARTS, Announcements, quantile_rows
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.responses import impulse_responses
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import draw_path, tabulate_path
from macrofin.habit.solution import Solution
from macrofin.papers.own_model.results import DECILES, ShockResponses

MOST_SHOCKS = 7  # rows that fit on a page
MACRO = ("consumption", "inflation", "funds_rate")
ASSETS = ("stock_excess", "nominal_yield", "real_yield")


def standard_moments(solution: Solution, bond_quarters: int, runs: int, seed: int) -> Averages:
    """Return the extended `moments`, but for those of dividends, which not every model has."""

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, bond_quarters, stocks=not solution.no_stocks)
        series["yield_spread"] = series["nominal_yield"] - series["funds_rate"]
        series["consumption"] = series["consumption_growth"].cumsum()
        return return_moments(series) | annual_moments(series)

    return average_over_runs(one_run, runs, seed)


def shock_responses(solution: Solution, policy_shock: str | None) -> ShockResponses:
    """Trace the policy shock, and the others that move asset prices most on impact."""
    d, responses = solution.economy.dynamics, impulse_responses(solution, extended=True)
    assets = [name for name in ASSETS if name in responses]
    impact = responses.xs(0, level="quarter")[assets] ** 2
    shares = (impact / impact.sum().clip(lower=1e-300)).sum(axis="columns")
    live = [name for name, v in zip(d.shocks, np.diag(d.shock_covariance), strict=True) if v > 0]
    shown = sorted(live, key=lambda name: (name != policy_shock, -shares[name]))[:MOST_SHOCKS]
    columns = [*MACRO, *(name for name in responses if name.startswith(ASSETS))]
    paths = {name: responses.loc[name, columns].to_dict("list") for name in live if name in shown}
    return ShockResponses(paths=paths, left_out=len(live) - len(shown))


def announcement_slopes(
    solution: Solution, shock: str, surprise_bp: float, runs: int, seed: int
) -> Averages:
    """Regress stocks and 10-year yields on the funds surprise, also by decile of ŝ before it."""
    d = solution.economy.dynamics
    unit = d.by_shock("policy_shock", {shock: 1})
    effects = np.abs(d.nominal_rate @ d.impact + d.trend_shock)
    if not effects @ unit > 1e-9 * effects.max():
        raise SettingsError(
            f"The policy_shock '{shock}' does not move nominal_rate on impact, so there is no "
            "surprise to regress on. Name another shock, or none."
        )
    news_sd = unit * surprise_bp / 40_000 / (effects @ unit)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        days = Announcements.draw(solution.economy, news_sd, rng)
        both = solution.prices, solution.risk_neutral
        jumps = {} if solution.no_stocks else {"stock": [days.stock_return(x) for x in both]}
        for bond in BONDS:
            jumps[bond] = [days.yield_change(prices, bond, 40) for prices in both]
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
