"""Which models are compared, and how their numbers and gaps reach the exhibits."""

from pathlib import Path

import pytest

from macrofin.comparison.exhibits.figures import figure_models
from macrofin.comparison.exhibits.tables import table_models
from macrofin.comparison.layout import Layout
from macrofin.comparison.quantities import KEYS, entry
from macrofin.comparison.results import DataQuantities, ModelAndData, Quantities
from macrofin.comparison.scenario import with_comparison
from macrofin.errors import SettingsError
from macrofin.papers.cw2020 import comparison as affine
from macrofin.papers.cw2020.results import TermStructure
from macrofin.papers.registry import PAPERS, PUBLISHED_PAPERS
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.results import Result
from macrofin.pipeline.scenario import Sample, load_scenarios
from macrofin.pipeline.settings import Config
from macrofin.pipeline.typed import as_type

REPOSITORY = Path(__file__).parents[2]
LAYOUT = {
    "a": Layout(name="A model", initials="A", sample="1960 to 1999", labels={"model": "Model"})
}
DATA = DataQuantities(**entry(dict.fromkeys(KEYS, 1.0)), sample="1961Q3 to 1999Q4")


@pytest.fixture
def estimate():
    path = REPOSITORY / "archive/cw2020/estimates/term_structure.json"
    return as_type(TermStructure, Result.load(path).values, path)


@pytest.fixture
def results(estimate):
    model = Quantities(**affine.compare(estimate))
    return {"a": ModelAndData(variants={"model": model}, data=DATA)}


def test_creal_and_wu_keep_their_numbers(estimate, results):
    ours = table_models(results, LAYOUT).record().numbers
    theirs = estimate.four_factor
    assert ours["a/model/slope_5y"].label == "A model, 1960 to 1999: Model | Slope: 5y"
    assert ours["a/model/slope_5y"].value == pytest.approx(theirs.slope)
    assert ours["a/model/term_premium_5y"].value == theirs.mean_term_premium[-1]
    assert ours["a/model/term_premium_sd_5y"].value == theirs.term_premium_volatility[-1]


def test_the_figure_marks_what_a_model_lacks(results):
    page = figure_models(results, LAYOUT).figure
    lacking = [axes.get_title() for axes in page.axes if axes.texts]
    assert lacking == ["Equity premium", "Five-year bond's beta on stocks"]


def test_an_empty_cell_points_to_its_reason(results):
    exhibit = table_models(results, LAYOUT)
    cells = dict(zip(exhibit.columns, exhibit.rows[0].cells, strict=True))
    assert f"{cells['slope_10y']} The model is fitted to yields of up to 5 years." in exhibit.note
    assert f"{cells['beta_10y']} {affine.NO_STOCKS}" in exhibit.note
    assert "The data cover 1961Q3 to 1999Q4." in exhibit.note


def test_only_the_papers_own_scenarios_are_compared(tmp_path, graphs):
    (tmp_path / "mine.yaml").write_text("paper: hkm2021")
    assert list(with_comparison(load_scenarios(tmp_path, PAPERS))) == ["mine"]
    (tmp_path / "cpv2020.yaml").write_text("paper: cpv2020")
    comparison = with_comparison(load_scenarios(tmp_path, PAPERS))["comparison"]
    assert graphs["comparison"].exhibits(comparison)["table_models"].results == [
        *("../cpv2020/period1/comparison", "estimates/data_cpv_1"),
        *("../cpv2020/period2/comparison", "estimates/data_cpv_2"),
    ]
    (tmp_path / "comparison.yaml").write_text("paper: cw2020")
    with pytest.raises(SettingsError, match="this name is taken"):
        load_scenarios(tmp_path, PAPERS)


def test_every_paper_is_compared_even_with_no_data(tmp_path, monkeypatch, graphs):
    for folder in ("archive", "config"):
        (tmp_path / folder).symlink_to(REPOSITORY / folder)
    monkeypatch.chdir(tmp_path)
    scenarios = with_comparison(load_scenarios(REPOSITORY / "config/scenarios", PAPERS))
    assert list(scenarios["comparison"].models) == PUBLISHED_PAPERS
    plan = Plan(Config(offline=True), scenarios)
    plan.graphs = graphs
    assert plan.drawable("comparison") == ["table_models", "figure_models"]


def test_a_sample_within_another():
    inner = Sample(start="1961-06").within(Sample(start="1961Q1", end="2014"))
    assert (inner.start, inner.end) == ("1961-06", "2014")
    inner = Sample(start="1961-06", end="2014Q1").within(Sample(start="1970", end="2014"))
    assert (inner.start, inner.end) == ("1970", "2014Q1")
