"""What overhead.smk changes in Snakemake leaves its reruns and its scripts as they are."""

import os

from tests.workflow.harness import REPOSITORY, Project

SNAKEFILE = f"""
include: {str(REPOSITORY / "workflow/rules/overhead.smk")!r}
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
    project = Project(tmp_path, dict(os.environ))
    project.write("Snakefile", SNAKEFILE)
    project.run("plain", "framed", "--cores", "1", "--config", "size=1")
    assert project.plan("framed", "--config", "size=2") == {"framed": 1}
    changed = project.run("plain", "--dry-run", "--config", "size=2")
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
    project = Project(tmp_path, dict(os.environ))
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
