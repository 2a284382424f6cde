"""What overhead.smk changes in Snakemake leaves its reasons to rerun a job as they are."""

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
