"""Simulate the FOMC-day regressions and the betas of one column of Table A1."""

import warnings
from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.habit.announcements import announcement_moments, policy_news
from macrofin.habit.existence import existence_margin
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, variant = snakemake.params, snakemake.wildcards.variant
    calibration = Calibration(**job.load(snakemake.input.parameters)["calibration"])
    economy = calibration.with_values(**({} if variant == "all" else {variant: 0})).economy()
    finite = existence_margin(economy) > 0
    values = {"finite_price": finite, "news_bp": p.news_bp, "runs": p.runs, **p.solver}
    if variant != "all":  # Table A1 has a row for this
        warnings.filterwarnings("ignore", "The consumption claim has no finite price")
    if finite or variant == "all" or p.solver["numerics"] == "paper":
        solution = solve(economy, **p.solver)
        values |= announcement_moments(solution, policy_news(*p.news_bp), p.runs, p.seed).to_dict()
    job.save(snakemake.output.result, values)
