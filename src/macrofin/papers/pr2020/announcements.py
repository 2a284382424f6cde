"""The model's side of Tables 4, A1 and A2, and of Figures 5 and A1.

`news_bp` holds the standard deviations of short-term and long-term policy news.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrofin.calibrations.calibration import Calibration
from macrofin.errors import InfinitePriceError
from macrofin.habit.announcements import (
    announcement_moments,
    policy_news,
    simulate_announcements,
    slopes_by_decile,
    stock_slopes,
)
from macrofin.habit.simulation import average_over_runs, stored_runs
from macrofin.habit.solution import Numerics, Solution, solve

FIGURE_QUARTERS = 30_000
NEWS_RATIOS = np.arange(1, 13) / 4


def solve_without(
    calibration: Calibration, parameter: str, *, numerics: Numerics, tolerance: float
) -> Solution | None:
    """Solve with one parameter at zero. A row of Table A1 says whether the price is then finite."""
    economy = calibration.with_values(**{parameter: 0}).economy()
    try:
        return solve(economy, numerics, tolerance, if_infinite="ignore")
    except InfinitePriceError:
        return None


def announcements(
    solution: Solution | None, news_bp: Sequence[float], runs: int, seed: int
) -> dict[str, Any]:
    """Return the regressions and betas of one column of Table A1, if it has a solution."""
    if solution is None:
        return {"finite_price": False, "news_bp": news_bp}
    summary = announcement_moments(solution, policy_news(*news_bp), runs, seed)
    return {"finite_price": solution.finite_price, "news_bp": news_bp, **stored_runs(summary, runs)}


def slopes_by_state(
    solution: Solution, news_bp: Sequence[float], runs: int, seed: int
) -> dict[str, Any]:
    """Return the regressions within deciles of surplus consumption."""
    news_sd = policy_news(*news_bp)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        return slopes_by_decile(simulate_announcements(solution, news_sd, rng, FIGURE_QUARTERS))

    return stored_runs(average_over_runs(one_run, runs, seed), runs, FIGURE_QUARTERS)


def slopes_by_news_size(solution: Solution, long_term_bp: float, seed: int) -> dict[str, Any]:
    """Return the regressions at each ratio of short-term to long-term news, on the same draws."""
    slopes = []
    for ratio in NEWS_RATIOS:
        news_sd, rng = policy_news(ratio * long_term_bp, long_term_bp), np.random.default_rng(seed)
        slopes.append(stock_slopes(simulate_announcements(solution, news_sd, rng, FIGURE_QUARTERS)))
    by_ratio = pd.DataFrame(slopes).assign(ratio=NEWS_RATIOS).to_dict(orient="list")
    return by_ratio | {"long_term_bp": long_term_bp, "quarters": FIGURE_QUARTERS}
