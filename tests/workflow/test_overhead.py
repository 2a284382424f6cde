"""What overhead.smk changes in Snakemake leaves its reruns and its scripts as they are."""

import os
from dataclasses import replace

import pytest

from tests.workflow.harness import REPOSITORY, Project

SNAKEFILE = f"""
include: {str(REPOSITORY / "workflow/rules/overhead.smk")!r}
import atexit, sys
atexit.register(lambda: print("pandas" in sys.modules))

def frame(wildcards):
    import pandas
    return pandas.DataFrame([config["size"]])

rule plain:
    output: touch("plain")
    params: lambda wildcards: config["size"]

rule framed:
    output: touch("framed")
    params: frame
"""


def test_changed_parameters_rerun_a_job_and_only_a_data_frame_needs_pandas(tmp_path):
    project = Project(tmp_path, dict(os.environ), forks=True)
    project.write("Snakefile", SNAKEFILE)
    project.run("plain", "framed", "--cores", "1", "--config", "size=1")
    assert project.plan("framed", "--config", "size=2") == {"framed": 1}
    changed = replace(project, forks=False).run("plain", "--dry-run", "--config", "size=2")
    assert changed.jobs == {"plain": 1} and changed.output.endswith("False\n")


SCRIPTS = {
    "plain": "assert snakemake.params.size == 3 and 'asyncio' not in sys.modules",
    "logged": "logger.info('A script may use what Snakemake gives it')",
    "shell": "from snakemake import shell\nshell('test {snakemake.params.size} = 3')",
    "flagged": "assert snakemake.params.value.flags['temp']",
    "array": "assert snakemake.params.value.shape == (2,)",
}
VALUES = {"flagged": "temp('x')", "array": "numpy.zeros(2)"}


def test_a_script_imports_snakemake_only_if_it_uses_more_than_its_settings(tmp_path):
    project = Project(tmp_path, dict(os.environ), forks=True)
    lines = [SNAKEFILE.strip().splitlines()[0], "import numpy"]
    for name, text in SCRIPTS.items():
        project.write(f"scripts/{name}_job.py", f"{text}\nopen(snakemake.output[0], 'w').close()")
        lines += [
            f"rule {name}_job:",
            f"    output: '{name}'",
            f"    params: size=3, value=lambda wildcards: {VALUES.get(name)}",
            f"    script: 'scripts/{name}_job.py'",
        ]
    project.write("Snakefile", "\n".join(lines))
    assert project.run(*SCRIPTS, "--cores", "2").jobs.total() == len(SCRIPTS)


PLAIN_RULES = """
rule count:
    output: "{word}/count.txt", "{word}/count.log"
    params: config["size"]
    wildcard_constraints: word="[a-m]+"
    shell: "touch {output}"

rule other_count:
    input: "source"
    output: touch("{word}/count.txt")
    log: "{word}.log"
    wildcard_constraints: word="[k-z]+"

rule folder:
    output: directory("nest")
    shell: "mkdir nest"

rule inside:
    output: touch("nest/deep/egg")

rule faulty:
    output: "{x,(}.bad"
"""


def spoil_records(project):
    for record in (project / ".snakemake/metadata").iterdir():
        record.write_text("{")


def update_source(project):
    project.write("source", "new")
    os.utime(project / "source", (4e9, 4e9))


@pytest.mark.parametrize(
    ("change", "arguments", "said"),
    [
        (None, "abc/count.txt xyz/count.txt", "Nothing to be done"),
        (None, "abc/count.txt --config size=2", "Params have changed"),
        (update_source, "abc/count.txt xyz/count.txt", "Updated input files: source"),
        (spoil_records, "abc/count.txt", "Ignore corrupted"),
        (None, "def/count.log pqr.log", "Missing output files: pqr.log"),
        (None, "klm/count.txt", "AmbiguousRuleException"),
        (None, "abz/count.txt", "MissingRuleException"),
        (None, "nest nest/deep/egg", "ChildIOException"),
        (None, "x.bad", "in wildcard statement"),
    ],
)
def test_the_plan_is_snakemakes_own(planned, tmp_path, change, arguments, said):
    """Oracle: the same Snakefile without overhead.smk."""
    project = planned.copy(tmp_path / "project")
    if change:
        change(project)
    answers = []
    for first_line in (SNAKEFILE.strip().splitlines()[0], "import os"):
        project.write("Snakefile", f"{first_line}\nconfig.setdefault('size', 1)\n{PLAIN_RULES}")
        run = project.attempt("--dry-run", *arguments.split())
        assert said in run.output
        answers.append((run.status, run.jobs))
    assert answers[0] == answers[1]


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("planned"), dict(os.environ), forks=True)
    project.write("source", "")
    project.write("Snakefile", PLAIN_RULES)
    project.run("abc/count.txt", "xyz/count.txt", "--cores", "1", "--config", "size=1")
    return project
