"""An own model's settings, names and figures."""

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure

import macrofin
from macrofin.errors import SettingsError
from macrofin.exhibits.mathematics import plain_mathematics
from macrofin.papers.own_model.scenario import OwnModelScenario
from macrofin.pipeline.settings import validated
from tests.dynare.files import MODELS
from tests.exhibits.test_table import compile_body, needs_latex

PLAIN = [r"\phi_\pi", r"{\hat r}^{n}", r"\varepsilon^{\text{fg}}", r"\frac{G}{Y}", r"\bar{\pi}^*"]


@pytest.mark.parametrize(
    "tex",
    [
        r"\input{x}",
        r"^^5cinput",
        r"x$ \def",
        "x_a_b",
        "{x",
        "x}",
        "50%",
        r"x^\hat r",
        r"\\",
        "a#1",
        "",
    ],
)
def test_a_tex_name_that_is_not_plain_mathematics_is_not_used(tex):
    assert plain_mathematics(tex) == ""


@needs_latex
def test_plain_mathematics_compiles_with_no_package(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng, pieces = np.random.default_rng(0), [*"x2_^{}*( ", r"\hat", r"\pi ", r"\mathrm", r"\frac"]
    random = ["".join(rng.choice(pieces, rng.integers(1, 7))) for _ in range(1500)]
    accepted = set(filter(None, map(plain_mathematics, random)))
    assert all(map(plain_mathematics, PLAIN)) and len(accepted) > 100
    compile_body("\n\n".join(f"${x}$" for x in [*map(plain_mathematics, PLAIN), *sorted(accepted)]))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"variants": {"Hawkish": {"gama_pi": 2}}}, "Hawkish.*'gamma_pi'"),
        ({"show": {"shocks": ["demnd"]}}, "'demand'"),
        ({"show": {"series": ["gap"]}}, "Unknown series"),
        ({"labels": {"outputgap": "Gap"}}, "'output_gap'"),
        ({"regressors": ["funds", "path"]}, "2 independent kinds of news"),
        ({"regressors": ["ois"]}, "counterpart in the model"),
        ({"regressors": [{"ois": "nominal_yield_8q"}]}, "surprises: own"),
        ({"news": {"demand": {"bp": 3, "moves": "yield"}}}, "not a rate"),
        ({"own_data": {"events": "e.csv", "columns": {"surprise": "x"}}}, "'policy_surprise'"),
        ({"sweep": {"parameter": ["g", "g"], "values": [[1, 2], [1, 2]]}}, "must differ"),
    ],
)
def test_mistakes(settings, message):
    content = {"paper": "own_model", "calibration": str(MODELS / "sticky_wages.yaml"), **settings}
    with pytest.raises(SettingsError, match=message):
        validated(OwnModelScenario, content, "file").validate_files()


def test_a_figure_on_the_user_s_axes_shows_the_impulse_responses():
    base = macrofin.load_calibration(MODELS / "sticky_wages.yaml")
    solutions = {
        "A $1": macrofin.solve(base.economy()),
        "B": macrofin.solve(base.with_values(rho_i=0.8).economy()),
    }
    figure, settings = Figure(), dict(mpl.rcParams)
    axes = figure.subplots(1, 2)
    macrofin.plot(solutions, axes=axes, shocks=["demand"], series=["output_gap", "inflation"])
    figure.draw_without_rendering()
    for line, solution in zip(axes[0].lines, solutions.values(), strict=False):
        expected = macrofin.impulse_responses(solution).loc["demand", "output_gap"]
        assert line.get_ydata() == pytest.approx(expected.to_numpy())
    assert dict(mpl.rcParams) == settings
    with pytest.raises(SettingsError, match="needs 12 matplotlib axes"):
        macrofin.plot(solutions, "asset_responses", axes)
    news = {"short_term_policy": {"bp": 5}}
    grid = macrofin.plot(solutions["B"], "state_dependence", figure.subplots(1, 3), news=news)
    assert grid[0, 0].lines[0].get_ydata()[0] < grid[0, 0].lines[0].get_ydata()[-1] < 0


def test_a_series_of_a_dynare_file_is_the_built_in_model_s_output_gap():
    built_in, from_file = (
        macrofin.simulate(macrofin.solve(macrofin.load_calibration(x).economy(), "converged"), 50)
        for x in ("pr2020", MODELS / "pr2020.yaml")
    )
    assert from_file["output_gap"].to_numpy() == pytest.approx(built_in["output_gap"].to_numpy())
