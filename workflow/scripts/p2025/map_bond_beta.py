"""Compute bond betas on a grid of policy rules and supply shock volatilities."""

from typing import TYPE_CHECKING

from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.papers.p2025.counterfactuals import map_bond_beta
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    calibration = load_calibration(job, snakemake.input.parameters)
    job.save(snakemake.output.result, map_bond_beta(calibration, **snakemake.params))
