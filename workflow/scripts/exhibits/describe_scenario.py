"""Write a scenario's LaTeX macros, and its provenance: settings, versions and input checksums."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.macros import to_macros
from macrofin.formats import FORMAT
from macrofin.pipeline.exhibit_job import load_records
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    records = load_records(job, snakemake.input.records)
    provenance = {
        "format": FORMAT,
        "settings": p.settings,
        "versions": p.versions,
        "input_checksums": dict(sorted(job.inputs.items())),
        "model_checksums": p.model_checksums,
        "script_checksums": p.script_checksums,
        "uses_archived_estimates": job.archived,
        "uses_archived_long_run": job.long_run,
        "warnings": job.warnings,
    }
    Path(snakemake.output.provenance).write_text(json.dumps(provenance, indent=2) + "\n")
    macros = to_macros(snakemake.wildcards.scenario, p.headlines, records)
    Path(snakemake.output.macros).write_text(macros)
