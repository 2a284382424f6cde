"""Follow the how-tos of docs/extending.md as they are printed."""

import re
import shutil

import pandas as pd
import pytest

from macrofin.pipeline.results import Result
from tests.data.synthetic import MONTHS, fred_csv
from tests.workflow.harness import NAME, how_to, section


@pytest.fixture
def clone(built):
    """The first build, with a package that can be edited."""
    shutil.copytree(built.environment["PYTHONPATH"], built / "src", copy_function=shutil.copy)
    for path in (built / "src").rglob("*"):
        path.chmod(0o755)
    (built / "macrofin.json").unlink()  # a clone has no record of its release
    return built.setting(PYTHONPATH=built / "src")


def follow(project, heading):
    """Make a section's edits, and return its command's arguments."""
    blocks = re.findall(r"```python\n# (\S+), (.*?)\n(.*?)```", section(heading, "extending"), re.S)
    for path, place, code in blocks:
        lines = (project / path).read_text(encoding="utf-8").splitlines(keepends=True)
        if place == "at the end":
            lines += ["\n\n", code]
        else:
            text = place.removeprefix("below the line with ")
            lines.insert(next(n for n, line in enumerate(lines, 1) if text in line), code)
        project.write(path, "".join(lines))
    return how_to(heading, "extending")[1]


def test_adding_a_table_leaves_the_rest_of_the_archive_alone(clone):
    reference = clone / f"archive/{NAME}/reference.json"
    before = Result.load(reference, 2).values
    run = clone.run(*(x.replace("pr2020", NAME) for x in follow(clone, "A table")))
    assert run.jobs == {"write_table": 1, "extend_archive": 1}
    after = Result.load(reference, 2).values
    fit = Result.load(clone / f"archive/{NAME}/estimates/fomc.json").values["real_5y_on_funds"]
    slope = after.pop("table_bonds")["funds_surprise/real_5y"]
    assert slope == pytest.approx(fit["terms"]["funds_surprise"]["estimate"], rel=1e-5)
    assert after == before


def test_adding_a_series(clone):
    clone.write("data_raw/UNRATE.csv", fred_csv("UNRATE", pd.Series(MONTHS.month + 3.0, MONTHS)))
    arguments = follow(clone, "A data series")
    clone.run(*arguments)
    assert pd.read_csv(clone / arguments[-1])["unemployment"][:4].tolist() == [5, 8, 11, 14]
