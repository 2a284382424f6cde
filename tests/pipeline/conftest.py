import contextlib
from pathlib import Path

import pytest
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ResourceSettings

from macrofin.project import create_project


@pytest.fixture(scope="session")
def shipped_workflow(tmp_path_factory):
    """The names that the shipped rule files define, as Snakemake reads them."""
    folder = tmp_path_factory.mktemp("rules")
    create_project(folder)
    with contextlib.chdir(folder), SnakemakeApi() as api:
        workflow = api.workflow(ResourceSettings(cores=1), snakefile=Path("Snakefile"))
        return workflow._workflow.globals


@pytest.fixture
def graphs(shipped_workflow):
    return shipped_workflow["PLAN"].graphs
