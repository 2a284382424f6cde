"""The comparison across papers, through the workflow."""

import shutil

from macrofin.pipeline.results import Result
from tests.workflow.harness import Project


def test_it_follows_the_papers_that_are_there_and_needs_no_data(new: Project) -> None:
    project = new
    for path in (project / "config/scenarios").iterdir():
        if path.stem not in ("pr2020", "cw2020"):
            path.unlink()
    assert not project.plan("pr2020").keys() & {"compare_habit", "compare_affine"}

    project.run("tables/comparison/table_models.tex", "--cores", "1")
    record = Result.load(project / "data_processed/comparison/exhibits/table_models.json").values
    assert {number["label"].split()[0] for number in record["numbers"].values()} == {
        "Pflueger",
        "Creal",
    }
    assert "ARCHIVED" in record["note"]

    shutil.rmtree(project / "archive/comparison")
    project.attempt("figures/comparison/figure_models.pdf").ends_plainly("is not archived")
