"""The provenance and the jobs' logs -> the README for a journal's data editor."""

from types import SimpleNamespace

from macrofin.pipeline.archive import reference_file
from macrofin.pipeline.replication.contents import DATA_STATEMENT, Program
from macrofin.pipeline.replication.readme import TEMPLATE


def program(scenario, name):
    """The rule, the code and the input files behind an exhibit."""
    job = SimpleNamespace(scenario=scenario, name=name)
    own = own_exhibit(job)
    return Program(
        scenario=scenario,
        name=name,
        rule_name="write_table" if name.startswith("table_") else "draw_figure",
        code=own.script if own else exhibit_module(job),
        inputs=tuple(dict.fromkeys(leaves(exhibit_inputs(job)))),
    )


@with_plain_errors
def programs(_):
    return [program(scenario, name) for scenario in SCENARIOS for name in PLAN.drawable(scenario)]


@with_plain_errors
def skipped_exhibits(_):
    return [f"{s}/{name}" for s in SCENARIOS for name in PLAN.exhibits(s) if name not in PLAN.drawable(s)]


rule replication:
    """The data, software, run time, seeds and programs behind every exhibit."""
    input:
        exhibits=lambda _: products(SCENARIOS),
        records=lambda _: exhibit_records(SCENARIOS),
        provenance=[f"tables/{scenario}/provenance.json" for scenario in SCENARIOS],
        panels=panel_provenance,
        template=file_stamp("replication", TEMPLATE),
        code=code("replication/write_readme"),
    output:
        readme="replication/README.md",
    log:
        "logs/replication.log",
    params:
        scenarios={name: scenario.heading(name) for name, scenario in SCENARIOS.items()},
        programs=programs,
        skipped=skipped_exhibits,
        named_files=lambda _: checksums(PLAN.named_files),
        archived=lambda _: [name for name in SCENARIOS if reference_file(name).exists()],
        statement=lambda _: fingerprint(DATA_STATEMENT),
    resources:
        processors=1,
    script:
        "../scripts/replication/write_readme.py"
