"""The check against the archive, on a small made-up scenario."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from macrofin.errors import SettingsError
from macrofin.exhibits.figure import Chart, panels
from macrofin.exhibits.table import Number, Table
from macrofin.nested import flatten
from macrofin.pipeline.archive import load_references, require_effort
from macrofin.pipeline.check import tolerances
from macrofin.pipeline.check.comparison import Check
from macrofin.pipeline.check.items import SEEDS, CheckItem, Dependency, unarchived
from macrofin.pipeline.check.quantities import Quantity
from macrofin.pipeline.check.refresh import accept_labels, extend, refresh, store_margins
from macrofin.pipeline.check.report import Category
from macrofin.pipeline.results import Result

ARCHIVED = "archive/mine/estimates/fit.json"
RESPONSE = np.sin(np.arange(20) / 3) * 0.9 ** np.arange(20)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(scenario, name, values, **provenance):
    path = Path(f"data_processed/{scenario}/{name}.json")
    path.parent.mkdir(parents=True, exist_ok=True)
    Result(values=values, **provenance).save(path)
    return str(path)


def table_record(slope, factor, gamma=2.0, label="Premium"):
    """A regression's slope, a model's premium that follows from it, and a parameter."""
    table = Table("Title", {"value": "Value"}, "")
    table.add("slope", "Slope", Number(slope, standard_error=1.5))
    table.add("premium", label, factor * slope)
    table.add("gamma", "Gamma", Number(gamma, given=True))
    return table.record()


def build(slope=-4.0, *, factor=-1.7, gamma=2.0, checksum="old", scenario="mine", **kind):
    file = save(scenario, "estimates/fit", {"slope": slope}, inputs={"DFF.csv": checksum})
    kind = {"is_time_series": False, "open_ended": False, "monte_carlo": False} | kind
    dependencies = (Dependency(file=file, archived=ARCHIVED, **kind),)
    record = save(scenario, "exhibits/table_1", table_record(slope, factor, gamma))
    save(".archived.mine", "exhibits/table_1", table_record(-4.0, factor, gamma))
    return [
        CheckItem(scenario="mine", name="estimates/fit", file=file, dependencies=dependencies),
        CheckItem(scenario="mine", name="table_1", file=record, dependencies=dependencies),
    ]


def archive(items):
    list(refresh(items, "standard"))


def run_check(items, *, strict=False, undrawn=(), scenarios=("mine",)):
    check = Check(items, strict)
    rebuilds = [f"data_processed/.archived.mine/exhibits/{s.name}.json" for s in check.to_rebuild()]
    return check.report(rebuilds, scenarios, undrawn)


@pytest.mark.parametrize(
    ("changes", "failed", "phrase"),
    [
        ({"slope": -4.0001}, False, "3 numbers agree with the archive: 3 checked tightly"),
        ({"slope": -4.004}, True, "the code or settings changed"),
        ({"gamma": 2.02}, True, "mine/table_1/gamma/value: 2 -> 2.02"),
        ({"checksum": "new"}, False, "No number on a fixed sample moved"),
        ({"checksum": "new", "slope": -4.3}, False, "-4 -> -4.3 (0.2 s.e.; allowed ±0.75), by DFF"),
        ({"checksum": "new", "slope": -5.0}, True, "more than a routine revision would"),
        ({"checksum": "new", "gamma": 2.02}, True, "gamma/value: 2 -> 2.02"),
        ({"checksum": "new", "slope": -9.0, "open_ended": True}, False, "newer data"),
        ({"slope": -4.3, "open_ended": True}, True, "the code or settings changed"),
    ],
)
def test_changes_in_data_and_in_code_are_told_apart(changes, failed, phrase):
    archive(build())
    report = run_check(build(**changes))
    assert report.failed == failed
    assert phrase in report.message()


@pytest.mark.parametrize("open_ended", [False, True])
def test_changed_data_do_not_hide_a_bug_in_the_model(open_ended):
    archive(build())
    report = run_check(build(-4.1, factor=-1.7 * 1.01, checksum="new", open_ended=open_ended))
    assert [(difference.quantity, difference.files) for difference in report.failures] == [
        ("premium/value", ())
    ]


def test_an_optimisers_result_may_jump_but_the_data_and_the_rebuilt_exhibit_may_not():
    def with_other_optimum(slope, factor, checksum="new"):
        estimate, table = build(slope, checksum=checksum, factor=factor)
        save("mine", "exhibits/table_1", table_record(slope, 3 * factor))
        return run_check([estimate, replace(table, may_jump=("*",))])

    archive(build())
    assert (
        not with_other_optimum(-4.01, -1.7).failed
        and "optima" in with_other_optimum(-4.01, -1.7).message()
    )
    assert with_other_optimum(-5.0, -1.7).failed
    assert with_other_optimum(-4.01, -1.7 * 1.01).failed
    assert with_other_optimum(-4.0, -1.7, checksum="old").failed


def test_changed_data_alone_never_bring_advice_to_overwrite_the_archive():
    archive(build())
    for slope in (-4.1, -9.0):
        assert "refresh_archive" not in run_check(build(slope, checksum="new")).message()
    assert "refresh_archive" in run_check(build(-4.1)).message()


@pytest.mark.parametrize("open_ended", [False, True])
def test_strict_mode_allows_nothing_for_data(open_ended):
    archive(build())
    assert not run_check(build(checksum="new", open_ended=open_ended), strict=True).failed
    report = run_check(build(-4.01, checksum="new", open_ended=open_ended), strict=True)
    assert report.failed and "the data changed (other checksums: DFF.csv)" in report.message()


def test_an_exhibit_that_is_not_made_fails_unless_its_data_are_missing():
    archive(items := build())
    assert "no longer made: mine/table_1" in run_check(items[:1]).message()
    assert run_check(items[:1]).failed
    excused = run_check(items[:1], undrawn=["mine/table_1"])
    assert not excused.failed and "data are missing: mine/table_1." in excused.message()


def test_a_number_that_is_gone_fails():
    archive(items := build())
    record = table_record(-4.0, -1.7)
    del record.numbers["premium/value"]
    save("mine", "exhibits/table_1", record)
    assert "mine/table_1/premium/value: gone" in run_check(items).message()


def test_a_check_of_nothing_fails():
    _, table = build()
    assert run_check([table]).failed


def test_constants_and_the_archives_own_numbers_are_not_counted():
    archive(items := build())
    from_archive = (replace(items[1].dependencies[0], file=ARCHIVED),)
    counts = run_check([replace(items[1], dependencies=from_archive)]).counts
    assert +counts == {Category.FROM_ARCHIVE: 1, Category.TIGHT: 1, Category.CONSTANT: 1}


def measure(spread):
    slopes = -4 + spread * np.random.default_rng(0).normal(size=SEEDS)
    runs = [build(x, scenario=f".seed{n}.mine", monte_carlo=True) for n, x in enumerate(slopes)]
    list(store_margins({same[0]: [s.file for s in same] for same in zip(*runs, strict=True)}))


def test_chains_get_their_measured_margin_and_what_follows_is_still_tight():
    archive(build())
    assert "refresh_margins" in run_check(build(-4.02, monte_carlo=True)).message()
    measure(0.01)
    report = run_check(build(-4.02, monte_carlo=True))
    assert not report.failed
    assert +report.counts == {Category.MONTE_CARLO: 2, Category.TIGHT: 1, Category.CONSTANT: 1}
    assert run_check(build(-4.3, monte_carlo=True)).failed
    assert run_check(build(-4.02, factor=-1.7 * 1.001, monte_carlo=True)).failed


def test_a_margin_that_would_let_zero_pass_is_not_counted():
    archive(build())
    measure(1.0)
    assert run_check(build(monte_carlo=True)).counts[Category.TOO_NOISY] == 2


def test_the_margin_across_seeds_has_its_stated_level():
    """Oracle: SciPy's t distribution, which a new run's gap over the estimated spread follows."""
    draws = np.random.default_rng(0).normal(size=SEEDS)
    runs = [{"x": Quantity(values=np.array([x]))} for x in draws]
    in_errors = tolerances.monte_carlo_margins(runs)["x"] / (math.sqrt(2) * draws.std(ddof=1))
    assert 2 * stats.t(SEEDS - 1).sf(in_errors) == pytest.approx(1 / 50_000, rel=0.05)
    assert tolerances.monte_carlo_margins([runs[0], {}]) == {"x": None}


def figure(line=RESPONSE, band=0.2, level=0.5, shares=(1, 3, 2), *, is_time_series=False):
    page, grid = panels(1, 2)
    grid[0, 0].plot(line)
    grid[0, 0].fill_between(range(len(RESPONSE)), RESPONSE - 0.2, RESPONSE + band)
    grid[0, 1].contour(np.outer(np.linspace(0, 1, 9), np.linspace(0, 1, 9)), levels=[level])
    grid[0, 1].stairs(shares)
    file = save("mine", "exhibits/figure_1", Chart("Title", "", page).record())
    kind = {"is_time_series": is_time_series, "open_ended": False, "monte_carlo": False}
    dependency = Dependency(file=save("mine", "estimates/series", {}), archived=None, **kind)
    return [CheckItem(scenario="mine", name="figure_1", file=file, dependencies=(dependency,))]


@pytest.mark.parametrize("is_time_series", [False, True])
@pytest.mark.parametrize(
    ("change", "series"),
    [
        ({"line": -RESPONSE}, "panel 1, line 1"),
        ({"line": RESPONSE[::-1]}, "panel 1, line 1"),
        ({"line": np.roll(RESPONSE, 1)}, "panel 1, line 1"),
        ({"line": 1.01 * RESPONSE}, "panel 1, line 1"),
        ({"band": 0.202}, "panel 1, band 1, upper"),
        ({"level": 0.505}, "panel 2, contour 1"),
        ({"shares": (1, 3, 2.02)}, "panel 2, histogram 1"),
    ],
)
def test_every_plotted_series_is_checked(change, series, is_time_series):
    archive(figure(is_time_series=is_time_series))
    assert not run_check(figure(is_time_series=is_time_series)).failed
    failures = run_check(figure(**change, is_time_series=is_time_series)).failures
    assert failures and all(difference.quantity.startswith(series) for difference in failures)


@pytest.mark.parametrize("length", [3, 8, 20, 300])
def test_the_archive_holds_no_row_of_a_series(length):
    rows = np.random.default_rng(length).normal(size=length)
    archive(figure(rows, is_time_series=True))
    stored = load_references()["mine"].values["figure_1"]["panel 1, line 1"]
    assert len(stored) < length
    assert not np.isclose(np.c_[stored], rows, rtol=1e-5).any()


def test_an_archive_of_format_1_is_checked_as_far_as_it_goes():
    lines = {"panel 1, line 1": float(np.sqrt(np.mean(RESPONSE**2)))}
    Path("archive/mine").mkdir(parents=True)
    Result(values={"figure_1": lines, "monte_carlo_errors": {}}).save("archive/mine/reference.json")
    assert not run_check(figure()).failed
    assert run_check(figure(1.01 * RESPONSE)).failed


@pytest.mark.parametrize("archive_format", [1, 2])
def test_rewording_a_row_needs_no_refresh_of_the_numbers(archive_format):
    archive(items := build())
    if archive_format == 1:
        by_label = {x.label: x.value for x in table_record(-4.0, -1.7).numbers.values()}
        reference = Result(values={"table_1": by_label}, inputs={"DFF.csv": "old"})
        reference.save("archive/mine/reference.json")
    save("mine", "exhibits/table_1", table_record(-4.0, -1.7, label="Mean excess return"))
    list(accept_labels(items))
    assert not run_check(items).failed
    save("mine", "exhibits/table_1", table_record(-4.1, -1.7, label="Mean excess return"))
    assert run_check(items).failed


def test_a_new_exhibit_is_named_and_can_be_added_alone():
    archive(items := build())
    before = dict(flatten(load_references()["mine"].values))
    items = [*items, *figure()]
    report = run_check(items)
    assert not report.failed and "Not in the archive: mine/figure_1" in report.message()
    written = extend(unarchived(items), "standard")
    assert [path.name for path in written] == ["reference.json", "labels.json"]
    assert before.items() < dict(flatten(load_references()["mine"].values)).items()
    assert run_check([*items[:2], *figure(-RESPONSE)]).failed


def test_a_new_scenario_does_not_read_as_a_pass_until_it_is_added():
    archive(items := build())
    before = Path("archive/mine/reference.json").read_bytes()

    def new(factor=-2.0):
        file = save("new", "exhibits/table_1", table_record(-4.0, factor))
        return replace(items[1], scenario="new", file=file)

    assert run_check([items[0], new()], scenarios=["new"]).failed  # it shares only the estimate
    last_line = run_check([*items, new()], scenarios=["mine", "new"]).message().splitlines()[-1]
    assert "INCOMPLETE" in last_line and "new." in last_line and "extend_archive" in last_line

    list(extend(unarchived([*items, new()]), "standard"))
    assert Path("archive/mine/reference.json").read_bytes() == before
    report = run_check([*items, new()], scenarios=["mine", "new"])
    assert not report.failed and "INCOMPLETE" not in report.message()
    assert run_check([*items, new(-2.02)], scenarios=["mine", "new"]).failed


def test_efforts_are_not_mixed():
    archive(build())
    require_effort("standard")
    with pytest.raises(SettingsError, match="effort=standard"):
        require_effort("test")


def test_a_refresh_removes_the_older_copy_of_a_deleted_scenario():
    archive(build(scenario="a")[:1])
    archive(build())
    assert [path.parts[1] for path in Path("archive").glob("*/estimates/*")] == ["mine"]
