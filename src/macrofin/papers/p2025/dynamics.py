"""The model's local projections and impulse responses, for Figures 2, 5 and 6."""

import numpy as np
import pandas as pd

from macrofin.empirics.least_squares import slopes
from macrofin.habit.economy import Economy
from macrofin.habit.macro.bond_preference import RATE, STATES, WAGES
from macrofin.habit.runs import average_over_runs, stored_runs
from macrofin.habit.samples import simulate
from macrofin.habit.simulation import BURN_IN, draw_path
from macrofin.habit.solution import Solution
from macrofin.papers.p2025.results import (
    HORIZONS,
    IMPULSES,
    PROJECTIONS,
    ModelProjections,
    Responses,
)

SAMPLE_QUARTERS = 1000
RESPONSE_QUARTERS = 21
SHOCK_SCALE = 0.01  # responses are computed for shocks scaled by this, then scaled back


def project_model(economy: Economy, samples: int, seed: int) -> ModelProjections:
    """Average the local projections of `data.project_data` over simulated samples.

    The output gap is in percent; inflation and the funds rate are in annual percent.
    """

    def one_sample(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(economy, rng, BURN_IN + SAMPLE_QUARTERS)
        series = {
            "output_gap": 100 * path.states[:, STATES.index("output_gap")],
            "inflation": 400 * (path.states @ economy.dynamics.inflation + path.trend_inflation),
            "funds_rate": 400 * path.short_rate("nominal"),
        }
        estimates = {}
        for name, (y, z) in PROJECTIONS.items():
            with_lag = np.column_stack([series[z][1:], series[z][:-1]])
            for h in HORIZONS:
                outcome = series[y][1 + h :]
                estimates[f"{name}_{h}"] = slopes(outcome, with_lag[: len(outcome)])[0]
        return estimates

    averages = average_over_runs(one_sample, samples, seed)
    return ModelProjections(**stored_runs(averages, samples, SAMPLE_QUARTERS))


def trace_impulses(solution: Solution) -> Responses:
    """Return the responses to `IMPULSES` from the steady state, in percent or annual percent.

    Asset prices are nonlinear, so we compute the responses to small shocks and scale them up. In
    the 1980s calibration a demand shock of 1% is a hundred standard deviations, and would take
    surplus consumption far beyond any value that occurs in simulations.
    """
    wage_real_rate = RATE - WAGES @ solution.economy.dynamics.transition

    def outcomes(shock: str, size: float) -> pd.DataFrame:
        impulse = size * np.eye(RESPONSE_QUARTERS)[0]
        path = simulate(solution, shocks={shock: impulse}, dividends=True)
        states = path[[f"state_{name}" for name in STATES]]
        return path[["output_gap", "funds_rate", "nominal_yield", "real_yield"]].assign(
            wage_inflation=400 * states @ WAGES,
            real_rate=400 * states @ wage_real_rate,
            dividend_yield=-100 * path["log_price_dividend"],
        )

    return Responses(
        paths={
            shock: (
                (outcomes(shock, SHOCK_SCALE * size) - outcomes(shock, 0)) / SHOCK_SCALE
            ).to_dict(orient="list")
            for shock, size in IMPULSES.items()
        }
    )
