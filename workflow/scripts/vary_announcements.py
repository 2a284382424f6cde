"""Simulate the FOMC-day regressions of Figures 5 and A1."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from macrofin.calibrations.calibration import Calibration
from macrofin.habit.announcements import (
    policy_news,
    simulate_announcements,
    slopes_by_decile,
    stock_slopes,
)
from macrofin.habit.simulation import average_over_runs
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

QUARTERS = 30_000
RATIOS = np.arange(1, 13) / 4

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    economy = Calibration(**job.load(snakemake.input.parameters)["calibration"]).economy()
    solution, (short_bp, long_bp) = solve(economy, **p.solver), p.news_bp

    def changes(rng: np.random.Generator, short_bp: float = short_bp) -> pd.DataFrame:
        return simulate_announcements(solution, policy_news(short_bp, long_bp), rng, QUARTERS)

    by_state = average_over_runs(lambda rng: slopes_by_decile(changes(rng)), p.runs, p.seed)
    job.save(snakemake.output.by_state, {**by_state.to_dict(), "runs": p.runs})

    slopes = [stock_slopes(changes(np.random.default_rng(p.seed), r * long_bp)) for r in RATIOS]
    by_size = pd.DataFrame(slopes).assign(ratio=RATIOS).to_dict(orient="list")
    job.save(snakemake.output.by_size, by_size | {"long_term_bp": long_bp})
