"""A project of the user's own: their exhibits and rules, and the package for a data editor."""

import hashlib
import json
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from macrofin.cli import main
from tests.dynare.files import calibration_file
from tests.workflow.harness import edit, how_to, section

SCENARIO = """
paper: own_model
calibration: config/models/model.yaml
seed: 4711
own_data:
  quarterly: data_raw/ruritania.csv
  events: data_raw/bank.csv
  central_bank: Bank of Ruritania
estimate:
  parameters:
    stderr.e_pi: {bounds: [0.0002, 0.004]}
  moments:
    inflation_volatility: data
  starts: 1
exhibits:
  table_mine:
    script: custom/mine.py
    title: R&D | 100% <b>mine</b>
    inputs: {model: calibration, moments: table_moments}
  figure_mine:
    script: custom/mine.py
    title: Mine
    inputs: {responses: figure_asset_responses, count: "data_processed/{scenario}/count.txt"}
"""
RULE = """
rule count_events:
    input: "data_raw/bank.csv"
    output: "data_processed/{scenario}/count.txt"
    shell: "wc -l < {input:q} > {output:q}"
"""
SCRIPT = """
import pandas as pd

def table_mine(model, moments):
    values = {"Cost-push shock": 400 * model.shock_sizes()["e_pi"], "Rows": len(moments)}
    return pd.Series(values, name="Value")

def figure_mine(responses, count):
    return (responses["y"].head(9) / int(count.read_text())).plot.bar()
"""
PLAIN = "paper: own_model\ncalibration: pr2020\nexhibits:\n"


@pytest.fixture
def bare(new, tmp_path):
    project = replace(new, folder=tmp_path / "my paper")
    assert main(["init", "--bare", str(project.folder)]) == 0
    project.write("config/config.yaml", "effort: test\n")
    return project


def follow(project, heading):
    """Write the files of a section of the manual, and return its arguments to snakemake."""
    blocks = r"```(?:yaml|python)\n# (\S+)\n(.*?)```"
    for path, text in re.findall(blocks, section(heading, "own-project"), re.DOTALL):
        project.write(path, text)
    return how_to(heading, "own-project")[1]


def write_country(folder):
    draw = np.random.default_rng(0).normal

    def persistent(mean, size):
        return mean + lfilter([1], [1, -0.7], draw(0, size, 80))

    rate = persistent(0.5, 0.5)
    quarterly = {
        "date": pd.period_range("2000Q1", periods=80, freq="Q"),
        "output_gap": persistent(0, 0.8),
        "inflation": persistent(2, 0.6),
        "policy_rate": rate,
        "short_rate": rate,
        "consumption": 100 * np.exp(np.cumsum(draw(0.004, 0.005, 80))),
        "stock_return": draw(2, 8, 80),
        "nominal_yield_10y": persistent(3, 0.3),
    }
    surprise = draw(0, 0.04, 120)
    events = {
        "date": pd.date_range("2002-07-04", periods=120, freq="4W-THU"),
        "policy_surprise": surprise,
        "stock_return": -5 * surprise + draw(0, 0.4, 120),
    }
    pd.DataFrame(quarterly).to_csv(folder / "ruritania.csv", index=False)
    pd.DataFrame(events).to_csv(folder / "bank.csv", index=False)


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def line_with(text, *phrases):
    (line,) = (x for x in text.splitlines() if all(phrase in x for phrase in phrases))
    return line


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_from_a_bare_project_to_a_package_that_checks_elsewhere(bare, tmp_path):
    write_country(bare / "data_raw")
    calibration_file(bare / "config/models", policy_shock="e_i")
    bare.write("config/scenarios/mine.yaml", SCENARIO)
    bare.write("custom/mine.py", SCRIPT)
    bare.write("custom/count.smk", RULE)
    bare.run("all", "extend_archive", "replication")

    estimation = json.loads((bare / "data_processed/mine/baseline/estimation.json").read_bytes())
    estimate = estimation["values"]["estimates"]["stderr.e_pi"]
    assert 0.0002 < estimate < 0.004 and estimate != 0.001
    table = pd.read_csv(bare / "tables/mine/table_mine.csv", index_col="row")
    assert table.loc["Cost-push shock", "Value"] == pytest.approx(400 * estimate, rel=1e-5)
    assert r"R\&D" in (bare / "tables/mine/table_mine.tex").read_text(encoding="utf-8")
    assert "&lt;b&gt;mine" in (bare / "report/index.html").read_text(encoding="utf-8")
    assert not (bare / "data_raw/downloaded").exists()

    readme = (bare / "replication/README.md").read_text(encoding="utf-8")
    files = ["data_raw/ruritania.csv", "data_raw/bank.csv", "custom/mine.py", "custom/count.smk"]
    for file in [*files, "config/models/model.mod", "config/models/model.yaml"]:
        assert line_with(readme, f"| `{file}` |", sha256(bare / file))
    assert "| `mine` | 4711 |" in readme
    assert "FRED" not in readme
    row = line_with(readme, "| `tables/mine/table_mine.tex` |")
    assert r"R&amp;D \| 100% &lt;b&gt;mine" in row
    for part in ("write_table", "custom/mine.py", "baseline/parameters.json", "ruritania.csv"):
        assert part in row
    logs = "".join(log.read_text(encoding="utf-8") for log in bare.folder.glob("logs/*/**/*.log"))
    seconds = [float(x) for x in re.findall(r"Finished after (\S+) s", logs)]
    jobs, time, unit = re.search(r"\| Total \| (\d+) \| (\S+) (\w+) ", readme).groups()
    assert int(jobs) == len(seconds)
    assert float(time) == pytest.approx(sum(seconds) / {"s": 1, "min": 60}[unit], abs=0.06)

    bare.write("custom/data_sources.md", "From the *Royal Statistical Office*.")
    assert bare.run("all", "replication").jobs == {"replication": 1}
    readme = (bare / "replication/README.md").read_text(encoding="utf-8")
    assert "From the *Royal Statistical Office*." in readme
    assert "For the authors to complete" not in readme

    copy = replace(bare, folder=tmp_path / "data editor")
    for arguments in ("init -q", "add --all", "checkout-index --all --prefix"):
        target = [f"{copy.folder}/"] if "prefix" in arguments else []
        subprocess.run(["git", *arguments.split(), *target], cwd=bare.folder, check=True)
    assert not list(copy.folder.rglob("*.csv"))
    shutil.copytree(bare / "data_raw", copy / "data_raw", dirs_exist_ok=True)
    assert copy.run("check", "--config", "strict=true").jobs["finish_estimation"] == 1
    assert copy.results().items() <= bare.results().items()

    quarterly = pd.read_csv(copy / "data_raw/ruritania.csv")
    quarterly.loc[3, "inflation"] += 0.02
    quarterly.to_csv(copy / "data_raw/ruritania.csv", index=False)
    copy.run("check")
    assert (copy / "tables/.archived.mine/table_mine.csv").exists()

    edit(copy / "custom/mine.py", "400 *", "401 *")
    copy.attempt("check").ends_plainly("mine/table_mine/cost_push_shock")


def test_the_manual_s_exhibits_build_and_follow_their_script(bare, blank):
    bare = bare.setting(MACROFIN_MIRROR=blank.environment["MACROFIN_MIRROR"])
    arguments = follow(bare, "A table or figure of your own")
    bare.run(*arguments)
    ours = pd.read_csv(bare / "tables/mine/table_moments.csv").query("section == 'Stocks'")
    theirs = pd.read_csv(bare / "tables/mine/table_stocks.csv")
    assert list(theirs["Model"]) == list(ours["Model"])
    assert "TEST RUN" in (bare / "tables/mine/table_stocks.txt").read_text(encoding="utf-8")
    prices = pd.read_csv(bare / "figures/mine/figure_prices.csv")["y"]
    assert len(prices) == 5 and prices.is_monotonic_increasing

    both = {"write_table": 1, "draw_figure": 1}
    bare.write("custom/style.py", "SIZE = 1\n")
    assert not bare.plan(*arguments)
    edit(bare / "custom/exhibits.py", "import macrofin", "import macrofin\nimport style")
    assert bare.run(*arguments).jobs == both
    edit(bare / "custom/style.py")
    assert bare.plan(*arguments) == both


def test_the_manual_s_rule_feeds_a_table(bare):
    arguments = follow(bare, "A rule of your own")
    bare.attempt(*arguments).ends_plainly("summarise_survey needs data_raw/survey.csv")
    bare.write("data_raw/survey.csv", "answer\n1\n2\n6\n")
    assert "Not used" not in bare.run(*arguments).output
    table = pd.read_csv(bare / "tables/survey/table_survey.csv", index_col="row")
    assert table.loc["mean", "answer"] == 3


@pytest.mark.parametrize(
    ("rules", "message"),
    [("\nrule = 1\n", "custom/a.smk, near line 2"), ("SCENARIOS = []\n", "defines SCENARIOS")],
)
def test_a_mistake_in_a_rule_file_gets_one_message(bare, rules, message):
    bare.write("config/scenarios/a.yaml", PLAIN)
    bare.write("custom/a.smk", rules)
    bare.attempt("--dry-run").ends_plainly(message)


def test_a_replaced_data_file_is_noticed_and_recorded(bare):
    entry = "  table_x: {script: x.py, title: X, inputs: {file: 'data_raw/{scenario}.csv'}}"
    bare.write("config/scenarios/a.yaml", PLAIN + entry)
    bare.write("x.py", "import pandas\ndef table_x(file):\n    return pandas.read_csv(file)")
    bare.write("data_raw/a.csv", "x\n1\n")
    bare.run("tables/a/table_x.csv")
    edit(bare / "data_raw/a.csv", "1", "2")
    bare.run("tables/a/table_x.csv")
    record = json.loads((bare / "data_processed/a/exhibits/table_x.json").read_bytes())
    assert record["inputs"] == {"data_raw/a.csv": sha256(bare / "data_raw/a.csv")}
    assert record["values"]["numbers"]["0/x"]["value"] == 2


@pytest.mark.parametrize(
    ("inputs", "script", "message"),
    [
        ("", None, "there is no script custom/x.py"),
        ("", "def table_x(:", "custom/x.py, line 1 is not valid Python"),
        ("", "def table_y(): ...", "has no function called table_x"),
        ("", "def table_x(a): ...", "does not fit its 'inputs'"),
        ("", "def table_x():\n    return {}['a']", "custom/x.py, line 2: KeyError: 'a'"),
        ("", "def table_x(): ...", "must return a pandas DataFrame, not NoneType"),
        ("a: table_moment", "", "table_moments"),
        ("a: table_x", "", "must be listed above it"),
        ("a: data_raw/a.csv", "", "needs the file data_raw/a.csv"),
    ],
)
def test_a_mistake_in_an_exhibit_gets_one_message(bare, inputs, script, message):
    entry = f"  table_x: {{script: custom/x.py, title: X, inputs: {{{inputs}}}}}"
    bare.write("config/scenarios/a.yaml", PLAIN + entry)
    if script is not None:
        bare.write("custom/x.py", script)
    bare.attempt("tables/a/table_x.csv").ends_plainly(message)


def test_the_shipped_scenarios_can_be_described(new):
    assert new.plan("replication")["replication"] == 1
