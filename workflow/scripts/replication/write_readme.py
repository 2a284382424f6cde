"""Write the README of a replication package."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from macrofin.exhibits.records import ExhibitText
from macrofin.pipeline.job import Job
from macrofin.pipeline.manifest import PanelProvenance
from macrofin.pipeline.plan import RECORD
from macrofin.pipeline.replication.contents import ListedExhibit, data_sets, data_statement
from macrofin.pipeline.replication.readme import readme
from macrofin.pipeline.replication.run_time import job_times
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p = snakemake.params
    provenance = {
        name: json.loads(Path(file).read_bytes())
        for name, file in zip(p.scenarios, snakemake.input.provenance, strict=True)
    }
    exhibits = []
    for program in p.programs:
        record = Result.load(path := RECORD.format(scenario=program.scenario, name=program.name))
        text = as_type(ExhibitText, record.values, path)
        exhibits.append(ListedExhibit(program, text.title, text.marks, tuple(record.inputs)))
    read = [x for path in snakemake.input.panels for x in job.load(path, PanelProvenance).files]
    used = [pair for entry in provenance.values() for pair in entry["input_checksums"].items()]
    content = readme(
        headings=p.scenarios,
        provenance=provenance,
        exhibits=exhibits,
        skipped=p.skipped,
        archived=p.archived,
        data=data_sets(used, read, p.named_files),
        statement=data_statement(),
        times=job_times(Path("logs"), p.scenarios),
    )
    Path(snakemake.output.readme).write_text(content, encoding="utf-8")
    job.say(f"The README for the data editor is at {Path(snakemake.output.readme).resolve()}")
