"""Settle a case's parameters, and solve its macro block for the implied ones."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from macrofin.calibrations.calibration import Calibration
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    calibration = Calibration(**snakemake.params.calibration)
    for estimation in snakemake.input.estimation:
        calibration = calibration.with_values("our estimate", **job.load(estimation)["estimates"])
    calibration.with_values(**calibration.values)  # so that doubts about units reach the exhibits
    values = {"calibration": asdict(calibration), "implied": calibration.implied()}
    job.save(snakemake.output.parameters, values)
    calibration.save(snakemake.output.calibration)
