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
from macrofin.pipeline.check import margins
from macrofin.pipeline.check.comparison import Check
from macrofin.pipeline.check.quantities import Quantity
from macrofin.pipeline.check.refresh import extend, refresh, store_margins
from macrofin.pipeline.check.subjects import SEEDS, Basis, Subject, unarchived
from macrofin.pipeline.check.verdict import Count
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
    kind = {"by_date": False, "open_ended": False, "monte_carlo": False} | kind
    bases = (Basis(file=file, archived=ARCHIVED, **kind),)
    record = save(scenario, "exhibits/table_1", table_record(slope, factor, gamma))
    save(".archived.mine", "exhibits/table_1", table_record(-4.0, factor, gamma))
    return [
        Subject(scenario="mine", name="estimates/fit", file=file, bases=bases),
        Subject(scenario="mine", name="table_1", file=record, bases=bases),
    ]


def archive(subjects):
    list(refresh(subjects, "standard"))


def judge(subjects, *, strict=False, undrawn=(), scenarios=("mine",)):
    check = Check(subjects, strict)
    replays = [f"data_processed/.archived.mine/exhibits/{s.name}.json" for s in check.to_replay()]
    return check.verdict(replays, scenarios, undrawn)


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
def test_it_tells_data_from_code(changes, failed, phrase):
    archive(build())
    verdict = judge(build(**changes))
    assert verdict.failed == failed
    assert phrase in verdict.message()


@pytest.mark.parametrize("open_ended", [False, True])
def test_changed_data_do_not_hide_a_fault_in_the_model(open_ended):
    archive(build())
    verdict = judge(build(-4.1, factor=-1.7 * 1.01, checksum="new", open_ended=open_ended))
    assert [(move.quantity, move.files) for move in verdict.failures] == [("premium/value", ())]


def test_what_follows_from_a_search_may_jump_but_the_data_and_the_replay_may_not():
    def jumped(slope, factor, checksum="new"):
        estimate, table = build(slope, checksum=checksum, factor=factor)
        save("mine", "exhibits/table_1", table_record(slope, 3 * factor))
        return judge([estimate, replace(table, may_jump=("*",))])

    archive(build())
    assert not jumped(-4.01, -1.7).failed and "optima" in jumped(-4.01, -1.7).message()
    assert jumped(-5.0, -1.7).failed
    assert jumped(-4.01, -1.7 * 1.01).failed
    assert jumped(-4.0, -1.7, checksum="old").failed


def test_changed_data_alone_never_bring_advice_to_overwrite_the_archive():
    archive(build())
    for slope in (-4.1, -9.0):
        assert "refresh_archive" not in judge(build(slope, checksum="new")).message()
    assert "refresh_archive" in judge(build(-4.1)).message()


@pytest.mark.parametrize("open_ended", [False, True])
def test_strict_mode_allows_nothing_for_data(open_ended):
    archive(build())
    assert not judge(build(checksum="new", open_ended=open_ended), strict=True).failed
    verdict = judge(build(-4.01, checksum="new", open_ended=open_ended), strict=True)
    assert verdict.failed and "the data changed (other checksums: DFF.csv)" in verdict.message()


def test_an_exhibit_that_is_not_made_fails_unless_data_are_wanting():
    archive(subjects := build())
    assert "no longer made: mine/table_1" in judge(subjects[:1]).message()
    assert judge(subjects[:1]).failed
    excused = judge(subjects[:1], undrawn=["mine/table_1"])
    assert not excused.failed and "for want of data: mine/table_1." in excused.message()


def test_a_number_that_is_gone_fails():
    archive(subjects := build())
    record = table_record(-4.0, -1.7)
    del record.numbers["premium/value"]
    save("mine", "exhibits/table_1", record)
    assert "mine/table_1/premium/value: gone" in judge(subjects).message()


def test_a_check_of_nothing_fails():
    _, table = build()
    assert judge([table]).failed


def test_constants_and_the_archives_own_numbers_are_not_counted():
    archive(subjects := build())
    standing_in = (replace(subjects[1].bases[0], file=ARCHIVED),)
    counts = judge([replace(subjects[1], bases=standing_in)]).counts
    assert +counts == {Count.ITSELF: 1, Count.TIGHT: 1, Count.CONSTANT: 1}


def measure(spread):
    slopes = -4 + spread * np.random.default_rng(0).normal(size=SEEDS)
    runs = [build(x, scenario=f".seed{n}.mine", monte_carlo=True) for n, x in enumerate(slopes)]
    list(store_margins({same[0]: [s.file for s in same] for same in zip(*runs, strict=True)}))


def test_chains_get_their_measured_margin_and_what_follows_is_still_tight():
    archive(build())
    assert "refresh_margins" in judge(build(-4.02, monte_carlo=True)).message()
    measure(0.01)
    verdict = judge(build(-4.02, monte_carlo=True))
    assert not verdict.failed
    assert +verdict.counts == {Count.MONTE_CARLO: 2, Count.TIGHT: 1, Count.CONSTANT: 1}
    assert judge(build(-4.3, monte_carlo=True)).failed
    assert judge(build(-4.02, factor=-1.7 * 1.001, monte_carlo=True)).failed


def test_a_margin_that_would_let_zero_pass_is_not_counted():
    archive(build())
    measure(1.0)
    assert judge(build(monte_carlo=True)).counts[Count.TOO_NOISY] == 2


def test_the_margin_across_seeds_has_its_stated_level():
    """Oracle: SciPy's t distribution, which a new run's gap over the estimated spread follows."""
    draws = np.random.default_rng(0).normal(size=SEEDS)
    runs = [{"x": Quantity(values=np.array([x]))} for x in draws]
    in_errors = margins.across_seeds(runs)["x"] / (math.sqrt(2) * draws.std(ddof=1))
    assert 2 * stats.t(SEEDS - 1).sf(in_errors) == pytest.approx(1 / 50_000, rel=0.05)
    assert margins.across_seeds([runs[0], {}]) == {"x": None}


def figure(line=RESPONSE, band=0.2, level=0.5, shares=(1, 3, 2), *, by_date=False):
    page, grid = panels(1, 2)
    grid[0, 0].plot(line)
    grid[0, 0].fill_between(range(len(RESPONSE)), RESPONSE - 0.2, RESPONSE + band)
    grid[0, 1].contour(np.outer(np.linspace(0, 1, 9), np.linspace(0, 1, 9)), levels=[level])
    grid[0, 1].stairs(shares)
    file = save("mine", "exhibits/figure_1", Chart("Title", "", page).record())
    kind = {"by_date": by_date, "open_ended": False, "monte_carlo": False}
    basis = Basis(file=save("mine", "estimates/series", {}), archived=None, **kind)
    return [Subject(scenario="mine", name="figure_1", file=file, bases=(basis,))]


@pytest.mark.parametrize("by_date", [False, True])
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
def test_a_figure_is_known_by_all_that_it_plots(change, series, by_date):
    archive(figure(by_date=by_date))
    assert not judge(figure(by_date=by_date)).failed
    failures = judge(figure(**change, by_date=by_date)).failures
    assert failures and all(move.quantity.startswith(series) for move in failures)


@pytest.mark.parametrize("length", [3, 8, 20, 300])
def test_the_archive_holds_no_row_of_a_series(length):
    rows = np.random.default_rng(length).normal(size=length)
    archive(figure(rows, by_date=True))
    stored = load_references()["mine"].values["figure_1"]["panel 1, line 1"]
    assert len(stored) < length
    assert not np.isclose(np.c_[stored], rows, rtol=1e-5).any()


def test_an_archive_of_format_1_is_checked_as_far_as_it_goes():
    lines = {"panel 1, line 1": float(np.sqrt(np.mean(RESPONSE**2)))}
    Path("archive/mine").mkdir(parents=True)
    Result(values={"figure_1": lines, "monte_carlo_errors": {}}).save("archive/mine/reference.json")
    assert not judge(figure()).failed
    assert judge(figure(1.01 * RESPONSE)).failed


@pytest.mark.parametrize("archive_format", [1, 2])
def test_rewording_a_row_does_not_fail_the_check(archive_format):
    archive(subjects := build())
    if archive_format == 1:
        by_label = {x.label: x.value for x in table_record(-4.0, -1.7).numbers.values()}
        reference = Result(values={"table_1": by_label}, inputs={"DFF.csv": "old"})
        reference.save("archive/mine/reference.json")
    save("mine", "exhibits/table_1", table_record(-4.0, -1.7, label="Mean excess return"))
    assert not judge(subjects).failed
    save("mine", "exhibits/table_1", table_record(-4.1, -1.7, label="Mean excess return"))
    assert judge(subjects).failed


def test_a_new_exhibit_is_named_and_can_be_added_alone():
    archive(subjects := build())
    before = dict(flatten(load_references()["mine"].values))
    subjects = [*subjects, *figure()]
    verdict = judge(subjects)
    assert not verdict.failed and "Not in the archive: mine/figure_1" in verdict.message()
    assert list(extend(unarchived(subjects))) == [Path("archive/mine/reference.json")]
    assert before.items() < dict(flatten(load_references()["mine"].values)).items()
    assert judge([*subjects[:2], *figure(-RESPONSE)]).failed


def test_efforts_are_not_mixed():
    archive(build())
    require_effort("standard")
    with pytest.raises(SettingsError, match="effort=standard"):
        require_effort("test")


def test_a_refresh_removes_the_older_copy_of_a_deleted_scenario():
    archive(build(scenario="a")[:1])
    archive(build())
    assert [path.parts[1] for path in Path("archive").glob("*/estimates/*")] == ["mine"]
