"""Group the searches with the published preferences into modes, and compute the mass of each."""

from typing import TYPE_CHECKING

from macrofin.papers.at2023.modes import weigh_restricted_modes
from macrofin.papers.at2023.results import Mode
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    params, panel = snakemake.params, job.load_panel(snakemake.input.panel)
    ends = [job.load(path, Mode) for path in snakemake.input.modes]
    restricted = weigh_restricted_modes(panel, ends, **params.sample, overrides=params.overrides)
    job.save(snakemake.output.restricted, restricted, **params.settings)
