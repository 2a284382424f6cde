"""Simulate the FOMC-day regressions and the betas of one column of Table A1."""

from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.errors import InfinitePriceError
from macrofin.habit.announcements import announcement_moments, policy_news
from macrofin.habit.solution import solve
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, variant = snakemake.params, snakemake.wildcards.variant
    calibration = Calibration(**job.load(snakemake.input.parameters)["calibration"])
    economy = calibration.with_values(**({} if variant == "all" else {variant: 0})).economy()
    values = {"finite_price": False, "news_bp": p.news_bp, "runs": p.runs, **p.solver}
    try:  # where a part is switched off, Table A1 has a row that says whether the price is finite
        solution = solve(economy, **p.solver, if_infinite="warn" if variant == "all" else "ignore")
    except InfinitePriceError:
        if variant == "all":
            raise
    else:
        values["finite_price"] = solution.finite_price
        values |= announcement_moments(solution, policy_news(*p.news_bp), p.runs, p.seed).to_dict()
    job.save(snakemake.output.result, values)
