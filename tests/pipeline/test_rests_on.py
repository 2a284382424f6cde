"""Each paper's `rests_on` repeats by hand what its rules read. The two must agree."""

import os
import re

import pytest

from macrofin.project import create_project
from tests.data.synthetic import write_mirror
from tests.workflow.harness import Project, edit

# Appended to the Snakefile: each result that an exhibit reads, its file, and the files of the data
# that `rests_on` claims for it.
CLAIMS = """
def claims(_):
    for scenario in SCENARIOS:
        for result in {r for e in PLAN.exhibits(scenario).values() for r in e.results}:
            data = [PLAN.file(scenario, name) for name in PLAN.data_behind(scenario, result)]
            print("claim", PLAN.file(scenario, result), *data)
    return rules.all.input[0](_)

rule claims:
    input: claims
"""


def is_data(file):
    return "/estimates/" in file or "/panels/" in file


def data_behind(file, inputs):
    """Follow the jobs' inputs back as far as the first estimates and panels."""
    if is_data(file):
        return {file}
    return {data for needed in inputs.get(file, []) for data in data_behind(needed, inputs)}


def disagreements(project):
    output = project.run("claims", "--dry-run", "--config", "effort=test").output
    jobs = re.findall(r"^    input: (.*)\n    output: (.*)$", output, re.MULTILINE)
    inputs = {made: needed.split(", ") for needed, files in jobs for made in files.split(", ")}
    claims = [line.split()[1:] for line in output.splitlines() if line.startswith("claim ")]
    assert len(claims) > 100
    # An estimate may also claim the estimates behind it, so only the model's results are compared.
    return {
        file: differences
        for file, *claimed in claims
        if not is_data(file) and (differences := set(claimed) ^ data_behind(file, inputs))
    }


@pytest.fixture
def project(tmp_path):
    write_mirror(tmp_path / "mirror")
    create_project(tmp_path / "project")
    project = Project(tmp_path / "project", dict(os.environ))
    project.write("Snakefile", (project / "Snakefile").read_text(encoding="utf-8") + CLAIMS)
    return project.setting(MACROFIN_OFFLINE=1, MACROFIN_MIRROR=tmp_path / "mirror")


def test_rests_on_names_the_data_that_the_rules_read(project):
    assert disagreements(project) == {}
    edit(project / "workflow/rules/pr2020.smk", '"baseline/var_responses": ["estimates/var"],', "")
    assert disagreements(project)["data_processed/pr2020/baseline/var_responses.json"] == {
        "data_processed/pr2020/estimates/var.json"
    }
