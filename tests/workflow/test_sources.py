"""Where the data come from, and the check against the archive."""

import json
import shutil
from pathlib import Path

from macrofin.pipeline.results import Result
from tests.data.revisions import by_a_rounding_digit, by_a_year, grossly, rewrite_mirror
from tests.data.server import reply, serve
from tests.workflow.harness import NAME, Project, edit

MACRO = "data_processed/panels/2012-usmpd-french/macro"


def marked(project: Project) -> set[str]:
    records = (project / f"data_processed/{NAME}/exhibits").iterdir()
    return {path.stem for path in records if "ARCHIVED" in Result.load(path).values["note"]}


def test_sources_go_missing_and_turn_up_again(built: Project) -> None:
    before, alone = built.results(), built.setting(MACROFIN_MIRROR="")
    (built / "data_raw/downloaded/fred/DTB3.csv").unlink()
    alone.attempt("--config", "data=required").ends_plainly("data_raw/DTB3.csv", "data=required")
    alone.attempt("refresh_archive").ends_plainly("only from data", "data_raw/DTB3.csv")

    run = alone.run("all", "check")
    assert "numbers agree with the archive" in run.output
    assert "save it as data_raw/DTB3.csv" in run.output.partition("(100%) done")[2]
    assert marked(built) == {"table_2"}

    built.run()
    assert built.results() == before


def test_with_no_data_at_all_the_check_passes(built: Project) -> None:
    shutil.rmtree(built / "data_raw/downloaded")
    run = built.setting(MACROFIN_MIRROR="").run("all", "check")
    assert "numbers agree with the archive" in run.output
    closing = run.output.partition("(100%) done")[2]
    assert closing.count("is not available (publisher: offline)") == 10
    assert f"Not drawn, because data are missing: {NAME}/figure_1." in closing
    assert marked(built) == {"table_2", "table_3", "table_4", "table_a2", "table_a3", "figure_2"}
    provenance = json.loads((built / f"tables/{NAME}/provenance.json").read_text())
    assert provenance["uses_archived_estimates"]


def test_the_check_names_numbers_that_the_code_moved(built: Project) -> None:
    edit(built / "workflow/scripts/habit/simulate_moments.py", "p.seed", "p.seed + 1")
    built.attempt("check").ends_plainly("the code or settings changed", "table_2/")


def test_the_check_passes_on_revised_or_longer_data_but_not_on_other_data(
    built: Project, tmp_path: Path
) -> None:
    originals = shutil.copytree(built / "data_raw/downloaded", tmp_path / "originals")

    def with_mirror(change) -> Project:
        rewrite_mirror(originals, tmp_path / change.__name__, change)
        return built.setting(MACROFIN_MIRROR=tmp_path / change.__name__)

    longer = with_mirror(by_a_year).run("check")
    assert "No number on a fixed sample moved" in longer.output
    assert "/.archived." not in longer.log

    revised = with_mirror(by_a_rounding_digit)
    run = revised.run("check", "--config", "allow_shorter=true")
    assert "These moved most" in run.output and "refresh_archive" not in run.output
    assert f"/.archived.{NAME}/exhibits/table_2.json" in run.log
    assert "within a routine revision" in run.output.splitlines()[-1]
    revised.attempt("check", "--config", "strict=true").ends_plainly("the data changed")

    gross = with_mirror(grossly).attempt("check")
    gross.ends_plainly("more than a routine revision would", "table_3")
    assert "refresh_archive" not in gross.output


def test_the_users_file_wins_is_watched_and_survives(built: Project, place: Path) -> None:
    own, targets = built / "data_raw/GDPPOT.csv", [f"{MACRO}.csv"]
    shutil.copyfile(place / "mirror/fred_2012dollars/GDPPOT.csv", own)
    run = built.run(*targets)
    assert "Using your file data_raw/GDPPOT.csv. data_raw/GDPPOT.csv stands in for" in run.output
    files = Result.load(built / f"{MACRO}.json").values["files"]
    assert [file["file"] for file in files if file["origin"] == "user"] == ["GDPPOT.csv"]

    edit(own, "\n", "\n\n")
    assert built.plan(*targets) == {"build_panel": 1}

    content, alone = own.read_bytes(), built.setting(MACROFIN_MIRROR="")
    assert alone.run(*targets, "--forceall").jobs["download_source"] == 3
    built.run("--delete-all-output")
    assert not (built / targets[0]).exists()
    assert own.read_bytes() == content
    assert (built / f"archive/{NAME}/reference.json").exists()


def test_a_faulty_file_is_never_a_reason_to_fall_back(built: Project) -> None:
    built.write("data_raw/DFF.csv", "<html>Not found</html>")
    built.attempt(f"figures/{NAME}/figure_2.pdf").ends_plainly("data_raw/DFF.csv")


def test_new_data_come_from_a_mirror_or_on_request(
    built: Project, place: Path, tmp_path: Path
) -> None:
    shutil.copytree(place / "mirror", tmp_path / "mirror")
    project, revised = built.setting(MACROFIN_MIRROR=tmp_path / "mirror"), tmp_path / "mirror/fred"
    edit(revised / "DTB3.csv", "\n", "\n\n")
    jobs = project.plan()
    assert (jobs["download_source"], jobs["build_panel"], jobs["measure_returns"]) == (1, 1, 1)

    copy = project / "data_raw/downloaded/fred/DTB3.csv"
    good = (project / "data_raw/downloaded/fred/DFF.csv").read_bytes()
    (revised / "DFF.csv").write_text("<html>Not found</html>")
    project.attempt("refresh_data").ends_plainly("DFF.csv", "The earlier copy is unchanged")
    assert copy.read_bytes() == (revised / "DTB3.csv").read_bytes()
    assert copy.with_name("DFF.csv").read_bytes() == good


def test_a_faulty_download_counts_as_missing_and_each_file_comes_once(
    built: Project, place: Path
) -> None:
    for name in ("DTB3", "DFF"):
        (built / f"data_raw/downloaded/fred/{name}.csv").write_text("damaged")
    good = (place / "mirror/fred/DFF.csv").read_bytes()
    with serve() as server:
        server.answers["/fred/DTB3.csv"] = [reply(b"<html>Moved</html>")]
        server.answers["/fred/DFF.csv"] = [reply(good)]
        project = built.setting(MACROFIN_MIRROR=server.url, no_proxy="127.0.0.1")
        run = project.run(f"tables/{NAME}/table_2.tex", f"{MACRO}.csv")
    assert sorted(server.requests) == ["/fred/DFF.csv", "/fred/DTB3.csv"]
    assert "mirror: the server sent a web page" in run.output.partition("(100%) done")[2]
    assert marked(built) == {"table_2"}
    assert (built / "data_raw/downloaded/fred/DFF.csv").read_bytes() == good
