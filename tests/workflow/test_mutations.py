"""Plant faults in each paper, and see that the check names every one.

These tests copy a finished standard build: `bash .ci/run build mutations`.
"""

import os
import re
import shutil
from pathlib import Path

import pytest

import macrofin
from macrofin.papers.hkm2021.parameters import Parameters
from macrofin.papers.registry import PAPERS
from tests.workflow.harness import Project, edit

BUILD = os.environ.get("MACROFIN_FINISHED_BUILD")
pytestmark = pytest.mark.skipif(not BUILD, reason="needs a finished build; see the file's top")


def figures(paper):
    return f"src/macrofin/papers/{paper}/exhibits/figures.py"


def tables(paper):
    return f"src/macrofin/papers/{paper}/exhibits/tables.py"


def rules(paper):
    return f"workflow/rules/{paper}.smk"


def negated(expression):
    return figures, f"{expression},", f"[-y for y in {expression}],"


def halves_swapped(expression):
    return figures, f"{expression},", f"np.fft.fftshift({expression}),"


# By the exhibit that must fail: the file, its text, and what replaces it. No two share an exhibit.
FLIPPED_SIGNS = {
    "pr2020/figure_3": negated("responses.path(shock, variable)"),
    "cpv2020/figure_1": negated("series.filtered"),
    "pr2022/figure_3": negated("responses.paths[column]"),
    "p2025/figure_5": negated("result.paths[shock][variable]"),
    "cw2020/figure_s5": negated("series(paths).mean"),
    "hkm2021/figure_responses": negated("getattr(models[case], name)"),
    "at2023/figure_shock_responses": (figures, "plot(quarters, centre,", "plot(quarters, -centre,"),
}
SWAPPED_PERIODS = {
    "pr2020/table_a3": (rules, 'crisis="estimates/crisis"', 'crisis="estimates/fomc"'),
    "cpv2020/table_g1": (
        rules,
        'by_period("estimates/macro_{period}")',
        'dict(period1="estimates/macro_period2", period2="estimates/macro_period1")',
    ),
    "p2025/figure_2": (
        rules,
        '"figure_2": projections',
        '"figure_2": Exhibit(models=by_case("projections"), '
        "data=dict(zip(data, reversed(data.values()))))",
    ),
    # The others have one sample each: swap its halves, the deciles', or the two debt cases.
    "pr2022/figure_5": (figures, "DECILES, slopes,", "DECILES, slopes[5:] + slopes[:5],"),
    "cw2020/figure_s4": halves_swapped("series.filtered"),
    "hkm2021/figure_premia": (
        rules,
        'Exhibit(models=by_debt_case("model"))',
        'Exhibit(models=dict(varying_debt="constant_debt/model", '
        'constant_debt="varying_debt/model"))',
    ),
    "at2023/figure_regimes": halves_swapped("history.smoothed[chain]"),
}
DROPPED = [
    "pr2020/figure_a1",
    "cpv2020/table_g3",
    "pr2022/table_calibration",
    "p2025/table_policy",
    "cw2020/table_yields",
    "hkm2021/figure_determinacy",
    "at2023/figure_c1",
]
# Faults that move no number: the exhibit that must fail, the file, its text, and what replaces it.
MISPRINTS = {
    "swapped heads": (
        "table_2",
        tables("pr2020"),
        '{"model": "Model", "data": "Data"}',
        '{"model": "Data", "data": "Model"}',
    ),
    "swapped legends": (
        "figure_4",
        figures("pr2020"),
        '"Risk-neutral", "risk_premium": "Risk premium"',
        '"Risk premium", "risk_premium": "Risk-neutral"',
    ),
    "reversed titles": (
        "figure_3",
        figures("pr2020"),
        "RESPONSE_LABELS, list(SHOCKS.values())",
        "RESPONSE_LABELS, list(SHOCKS.values())[::-1]",
    ),
    "no minus signs": (
        "table_2",
        "src/macrofin/exhibits/table.py",
        "${digits}$",
        "${digits.lstrip('-')}$",
    ),
    "CSV times four": (
        "table_2",
        "src/macrofin/exhibits/table.py",
        "{cell.value:z.6g}",
        "{4 * cell.value:z.6g}",
    ),
    "p-values over ten": (
        "table_3",
        "src/macrofin/exhibits/cells.py",
        "found.p_value",
        "found.p_value / 10",
    ),
    "miswired macro": (
        "table_2",
        "src/macrofin/papers/pr2020/scenario.py",
        '"equity/premium/model"',
        '"equity/volatility/model"',
    ),
}


@pytest.fixture
def project(tmp_path):
    """The build with the papers' own scenarios alone, and a package that can be edited."""
    results = ("data_raw", "data_processed", "figures", "tables", ".snakemake")
    for part in ("workflow", "profiles", "config", "archive", *results):
        shutil.copytree(Path(BUILD, part), tmp_path / part)
    shutil.copy2(Path(BUILD, "Snakefile"), tmp_path)
    shutil.copytree(Path(macrofin.__file__).parent, tmp_path / "src/macrofin")
    for path in (tmp_path / "config/scenarios").iterdir():
        if path.stem not in PAPERS:
            path.unlink()
    return Project(tmp_path, dict(os.environ)).setting(PYTHONPATH=tmp_path / "src")


def failures(project):
    """Run the check, which must fail, and return the exhibits and estimates that it names."""
    project.attempt("check").ends_plainly("The reproducibility check failed")
    moves = (project / "logs/check/moves.txt").read_text(encoding="utf-8")
    return set(re.findall(r"^FAILED (\w+/\w+)", moves, re.MULTILINE))


def test_flipped_signs_swapped_periods_and_dropped_exhibits(project):
    for title, (file, old, new) in (FLIPPED_SIGNS | SWAPPED_PERIODS).items():
        edit(project / file(title.split("/")[0]), old, new)
    for title in DROPPED:
        paper, name = title.split("/")
        edit(project / rules(paper), f'"{name}": Exhibit(', "# (")
    # These share their code with a mutated exhibit.
    alike = {"cw2020/figure_s7", "cw2020/figure_premia", "at2023/figure_regime_responses"}
    alike |= {"p2025/figure_6", "at2023/figure_restricted_responses"}
    mutated = {*FLIPPED_SIGNS, *SWAPPED_PERIODS, *alike}
    # Without data, the figures of series by date are not drawn.
    records = {t: "data_processed/{}/exhibits/{}.json".format(*t.split("/")) for t in mutated}
    drawn = {title for title, record in records.items() if (project / record).exists()}
    assert failures(project) == {*drawn, *DROPPED}


@pytest.mark.parametrize("fault", MISPRINTS)
def test_a_fault_that_moves_no_number(project, fault):
    for path in (project / "config/scenarios").iterdir():
        if path.stem != "pr2020":
            path.unlink()
    exhibit, file, old, new = MISPRINTS[fault]
    edit(project / file, old, new)
    assert f"pr2020/{exhibit}" in failures(project)


def test_a_parameter_changed_by_one_percent(project):
    overrides = {
        "pr2020": "gamma: 2.02",
        "cpv2020": "gamma: 2.02",
        "pr2022": "gamma: 2.02",
        "p2025": "gamma: 2.02",
        "hkm2021": f"leverage: {1.01 * Parameters().leverage}",
    }
    for paper, override in overrides.items():
        scenario = project / f"config/scenarios/{paper}.yaml"
        edit(scenario, "paper:", f"overrides: {{{override}}}\npaper:")
    # The other two have no parameters but estimated ones, which change on the way to the model.
    papers = project / "src/macrofin/papers"
    edit(papers / "cw2020/yield_fit.py", "gamma=fitted.gamma", "gamma=1.01 * fitted.gamma")
    edit(
        papers / "at2023/likelihood.py", "{name: x for", '{name: x * 1.01 ** (name == "gamma") for'
    )
    assert failures(project) >= {
        "pr2020/table_2",
        "cpv2020/table_2",
        "pr2022/table_3",
        "p2025/table_2",
        "cw2020/table_simulated",
        "hkm2021/table_a1",
        "at2023/table_premia",
    }
