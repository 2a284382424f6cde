"""Simulate a user's model: its moments, impulse responses and announcement regressions."""

from collections.abc import Collection

import numpy as np

from macrofin.empirics.least_squares import slopes
from macrofin.habit.announcements import PARTS, Announcements, quantile_rows
from macrofin.habit.decomposition import average_parts
from macrofin.habit.event_study import BOND_QUARTERS, EventSample
from macrofin.habit.news import EventStudy
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.responses import impulse_responses
from macrofin.habit.runs import Averages, average_over_runs, stored_runs
from macrofin.habit.solution import Solution
from macrofin.papers.own_model.results import DECILES, ShockResponses, slope_name

ASSETS = ("stock_excess", "nominal_yield", "real_yield")


def shock_responses(solution: Solution, announced: Collection[str] = ()) -> ShockResponses:
    """Return the impulse responses to every shock that has a variance, and rank the shocks.

    The `announced` ones come first. The others are ranked by their share of each asset's squared
    responses on impact, summed over the assets.
    """
    d, responses = solution.economy.dynamics, impulse_responses(solution, extended=True)
    assets = [name for name in ASSETS if name in responses]
    impact = responses.xs(0, level="quarter")[assets] ** 2
    shares = (impact / impact.sum().clip(lower=1e-300)).sum(axis="columns")
    active = [name for name, v in zip(d.shocks, np.diag(d.shock_covariance), strict=True) if v > 0]
    columns = [name for name in responses if not name.startswith("state_")]
    return ShockResponses(
        paths={name: responses.loc[name, columns].to_dict("list") for name in active},
        ranking=tuple(sorted(active, key=lambda name: (name not in announced, -shares[name]))),
    )


def announcement_slopes(solution: Solution, study: EventStudy, runs: int, seed: int) -> Averages:
    """Regress stock returns and 10-year yields on the surprises, on simulated announcement days.

    Each regression is run on all days, and within deciles of surplus consumption before the
    announcement. Returns the slopes, named by `slope_name` and averaged over `runs` simulations.
    """
    news_sd = study.news_sd(solution.economy.dynamics)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        days = Announcements.draw(solution.economy, news_sd, rng)
        price_sets = solution.prices, solution.risk_neutral
        jumps = {} if solution.no_stocks else {"stock": [days.stock_return(x) for x in price_sets]}
        for bond in BONDS:
            jumps[bond] = [days.yield_change(prices, bond, BOND_QUARTERS) for prices in price_sets]
        surprises = EventSample(study, days, solution.prices).surprises()
        deciles = zip(DECILES, quantile_rows(days.before.surplus, len(DECILES)), strict=True)
        groups = [(None, np.arange(len(surprises))), *deciles]
        return {
            slope_name(asset, part, regressor, decile): float(slope)
            for asset, (overall, neutral) in jumps.items()
            for part, jump in zip(PARTS, (overall, neutral, overall - neutral), strict=True)
            for decile, rows in groups
            for regressor, slope in zip(
                study.regressors, slopes(jump[rows], surprises[rows]), strict=True
            )
        }

    return average_over_runs(one_run, runs, seed)


def decomposition(solution: Solution, runs: int, seed: int) -> dict[str, object]:
    """Return the fields of `results.Decomposition`, but for the solver's."""
    d = solution.economy.dynamics
    parts = stored_runs(average_parts(solution, BOND_QUARTERS, runs, seed), runs)
    return parts | {"shocks": d.shocks, "correlated": bool(np.triu(d.shock_covariance, 1).any())}
