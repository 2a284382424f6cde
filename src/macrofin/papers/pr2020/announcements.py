"""Simulate the model's results for Tables 4, A1 and A2, and for Figures 5 and A1.

`news_bp` holds the standard deviations of short-term and long-term policy news, in basis points.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.pricing import solve_case
from macrofin.errors import InfinitePriceError
from macrofin.habit.news import warn_of_excess_news
from macrofin.habit.runs import average_over_runs, stored_runs
from macrofin.habit.solution import Numerics, Solution, solve
from macrofin.papers.pr2020.fomc_model import (
    announcement_moments,
    policy_news,
    simulate_announcements,
    slopes_by_decile,
    stock_slopes,
)
from macrofin.papers.pr2020.results import SlopesByNewsSize, SlopesByState

FIGURE_QUARTERS = 30_000  # length of each simulation for Figures 5 and A1
NEWS_RATIOS = np.arange(1, 13) / 4  # standard deviation of short-term over long-term news
NEWS_KEYS = "fomc_short_term_bp or fomc_long_term_bp"


def solve_without(
    calibration: Calibration, parameter: str, *, numerics: Numerics, tolerance: float
) -> Solution | None:
    """Solve with one parameter at zero. Return None if the solver finds an infinite price."""
    economy = calibration.with_values(**{parameter: 0}).economy()
    try:
        return solve(economy, numerics, tolerance, if_infinite="ignore")
    except InfinitePriceError:
        return None


def simulate_variant(
    calibration: Calibration,
    variant: str,
    scenario: str,
    case: str,
    *,
    news_bp: Sequence[float],
    runs: int,
    seed: int,
    numerics: Numerics,
    tolerance: float,
) -> dict[str, Any]:
    """Simulate the FOMC-day regressions and the betas of one column of Table A1.

    Parameters
    ----------
    variant
        "all" for the whole model, or the name of a parameter to set to zero.
    scenario, case
        Named in the warning if the paper's grid misprices the whole model.
    news_bp
        Standard deviations of short-term and long-term policy news, in basis points.
    runs
        How many simulations to average.

    Returns
    -------
    The fields of `results.Announcements`, without the moments if there is no solution.
    """
    solution: Solution | None
    if variant == "all":
        solution = solve_case(calibration, scenario, case, numerics=numerics, tolerance=tolerance)
        warn_of_excess_news(solution.economy.dynamics, policy_news(*news_bp), NEWS_KEYS)
    else:
        solution = solve_without(calibration, variant, numerics=numerics, tolerance=tolerance)
    solver = {"numerics": numerics, "tolerance": tolerance}
    if solution is None:
        return {"finite_price": False, "news_bp": news_bp, **solver}
    moments = stored_runs(announcement_moments(solution, policy_news(*news_bp), runs, seed), runs)
    return {"finite_price": solution.finite_price, "news_bp": news_bp, **moments, **solver}


def slopes_by_state(
    solution: Solution, news_bp: Sequence[float], runs: int, seed: int
) -> SlopesByState:
    """Run the regression of Table 4 within deciles of surplus consumption, for Figure 5."""
    news_sd = policy_news(*news_bp)
    warn_of_excess_news(solution.economy.dynamics, news_sd, NEWS_KEYS)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        return slopes_by_decile(simulate_announcements(solution, news_sd, rng, FIGURE_QUARTERS))

    summary = average_over_runs(one_run, runs, seed)
    return SlopesByState(**stored_runs(summary, runs, FIGURE_QUARTERS))


def slopes_by_news_size(solution: Solution, long_term_bp: float, seed: int) -> SlopesByNewsSize:
    """Run the regression of Table 4 at each of `NEWS_RATIOS`, for Figure A1.

    Long-term news keeps the standard deviation `long_term_bp`, and all ratios use the same draws.
    """
    largest = policy_news(NEWS_RATIOS[-1] * long_term_bp, long_term_bp)
    warn_of_excess_news(solution.economy.dynamics, largest, NEWS_KEYS)
    slopes = []
    for ratio in NEWS_RATIOS:
        news_sd, rng = policy_news(ratio * long_term_bp, long_term_bp), np.random.default_rng(seed)
        slopes.append(stock_slopes(simulate_announcements(solution, news_sd, rng, FIGURE_QUARTERS)))
    by_ratio: dict[str, Any] = {name: [row[name] for row in slopes] for name in slopes[0]}
    by_ratio["ratio"] = NEWS_RATIOS.tolist()
    return SlopesByNewsSize(**by_ratio, long_term_bp=long_term_bp, quarters=FIGURE_QUARTERS)
