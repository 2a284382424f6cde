"""The parts of the replication README that the end-to-end test does not reach."""

import re

from macrofin.data.catalogue import SOURCES
from macrofin.pipeline.manifest import DataFile
from macrofin.pipeline.replication.contents import data_sets
from macrofin.pipeline.replication.readme import code, readme
from macrofin.pipeline.replication.run_time import JobTime, job_times

PROVENANCE = {
    "settings": {"seed": 0, "effort": "standard"},
    "versions": {"python": "3.11.9", "macrofin": "0.3.0"},
    "model_checksums": {},
    "script_checksums": {},
    "uses_archived_long_run": False,
}


def read(key, file, origin):
    about = {"title": SOURCES[key].title, "credit": SOURCES[key].credit}
    return DataFile(file=file, origin=origin, sha256="new", first="1990", last="2020", **about)


def written(data):
    empty = {"exhibits": [], "skipped": [], "archived": [], "times": []}
    return readme(
        headings={"a": "A"}, provenance={"a": PROVENANCE}, data=data, statement="", **empty
    )


def test_only_finished_jobs_of_present_scenarios_are_timed(tmp_path):
    logs = {
        "solve/a.b/baseline.log": "Warning: x\nFinished after 2.5 s\n",
        "describe/a.b.log": "Finished after 0.5 s\n",
        "build_panel/current/macro.log": "Finished after 1.0 s\n",
        "solve/a.b/failed.log": "Traceback\nKeyError\n after 9.0 s\n",
        "solve/.archived.a.b/baseline.log": "Finished after 9.0 s\n",
        "solve/removed/baseline.log": "Finished after 9.0 s\n",
        "check.log": "Finished after 9.0 s\n",
    }
    for name, text in logs.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert job_times(tmp_path, ["a.b"]) == [
        JobTime("build_panel", "", 1.0),
        JobTime("describe", "a.b", 0.5),
        JobTime("solve", "a.b", 2.5),
    ]


def test_each_kind_of_file_is_listed_with_its_place_and_source():
    files = [
        read("dff", "fred/DFF.csv", "mirror"),
        read("gdppot", "GDPPOT.csv", "user"),
        read("own_stocks", "stock_returns.csv", "user"),
    ]
    used = [("fred/DFF.csv", "new"), ("fred/DFF.csv", "old"), ("fomc/USMPD.xlsx", "old")]
    text = written(data_sets(used, files, {"data_raw/survey.csv": "mine"}))
    listed = re.findall(r"^\| `(\S+)` \|.*\| ([^|]+) \| (new|old|mine) \|$", text, re.MULTILINE)
    assert sorted(listed) == [
        ("data_raw/GDPPOT.csv", "placed by the authors", "new"),
        ("data_raw/downloaded/fred/DFF.csv", "by the workflow", "new"),
        ("data_raw/stock_returns.csv", "placed by the authors", "new"),
        ("data_raw/survey.csv", "placed by the authors", "mine"),
        ("fomc/USMPD.xlsx", "not read; behind archived estimates", "old"),
        ("fred/DFF.csv", "not read; behind archived estimates", "old"),
    ]
    assert "The authors supplied `data_raw/survey.csv`, `stock_returns.csv`." in text
    assert text.count(SOURCES["dff"].url) == 1
    assert SOURCES["usmpd"].credit in text.partition("## References")[2]


def test_a_project_with_no_data_and_no_logs_says_so_in_the_template_s_order():
    text = written([])
    assert "No external data" in text and "No run time is known" in text
    assert "`archive/` has no numbers for `a`" in text
    assert [heading.split()[0] for heading in re.findall("^## (.*)", text, re.MULTILINE)] == [
        *("Overview", "Data", "Dataset", "Computational"),
        *("Description", "Instructions", "List", "References"),
    ]


def test_a_file_s_name_cannot_end_its_cell():
    assert code("a`b|c\n<d>") == r"`` a`b\|c <d> ``"
