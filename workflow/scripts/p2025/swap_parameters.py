"""Compute bond betas with some of the other period's parameters."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.p2025.counterfactuals import swap_parameters
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    files = {"1980s": snakemake.input.early, "2000s_b": snakemake.input.late}
    cases = {case: load_calibration(job, path) for case, path in files.items()}
    job.save(snakemake.output.result, swap_parameters(cases, **snakemake.params))
