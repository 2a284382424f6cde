"""Amisano and Tristani's posterior: from the archive, or from chains of the user's own."""

from pathlib import Path

from macrofin.pipeline.results import Result
from tests.workflow.harness import Project, how_to


def note(project: Project, scenario: str, table: str) -> str:
    project.run(f"tables/{scenario}/{table}.tex")
    return Result.load(project / f"data_processed/{scenario}/exhibits/{table}.json").values["note"]


def test_the_default_build_runs_no_chains_and_notices_other_data(new: Project, place: Path) -> None:
    project = new.setting(MACROFIN_MIRROR=place / "mirror")
    project.attempt("refresh_long_runs").ends_plainly("--config effort=paper")
    assert project.plan("at2023", "--config", "effort=paper")["run_metropolis"] == 16
    project.write("config/config.yaml", "effort: standard\n")
    assert "run_metropolis" not in project.plan("at2023")
    text = note(project, "at2023", "table_posterior")  # the mirror's data are made up
    assert "ARCHIVED LONG RUN" in text and "differ from those of the stored chains" in text


def test_a_scenario_of_ones_own_runs_chains_and_says_that_they_are_short(
    new: Project, place: Path
) -> None:
    project = new.setting(MACROFIN_MIRROR=place / "mirror")
    files, _ = how_to("Settings", "amisano-tristani")
    for path, text in files.items():
        project.write(path, text)
    text = note(project, "published_preferences", "table_posterior")
    assert "CHAINS NOT CONVERGED" in text and "ARCHIVED" not in text
    table = project / "tables/published_preferences/table_posterior.csv"
    assert "fixed,7.14" in table.read_text(encoding="utf-8")
