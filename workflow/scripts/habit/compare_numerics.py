"""Compare the two solvers with each other and with Monte Carlo."""

from typing import TYPE_CHECKING

from macrofin.calibrations.pricing import solve_case
from macrofin.habit.accuracy.compare_solvers import compare_solvers, error_by_grid_size
from macrofin.papers.habit_shared.parameters import load_calibration
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, w = snakemake.params, snakemake.wildcards
    calibration = load_calibration(job, snakemake.input.parameters)
    economy = solve_case(calibration, w.scenario, w.case, **p.solver).economy
    values = compare_solvers(
        economy,
        bond_quarters=p.bond_quarters,
        tolerance=p.solver["tolerance"],
        batches=p.batches,
        seed=p.seed,
    )
    job.save(snakemake.output.result, values | {"by_grid_size": error_by_grid_size(economy)})
