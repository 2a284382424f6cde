"""Configuration and scenario files: the right settings, or one message that names the fault."""

import itertools
import operator
import re
from pathlib import Path

import pandas as pd
import pytest

from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.papers.cpv2020 import scenario as cpv2020
from macrofin.papers.registry import PAPERS
from macrofin.pipeline.scenario import Sample, Scenario, load_scenarios
from macrofin.pipeline.settings import Config, load_config

DOCS = Path(__file__).parents[2] / "docs"


def load(folder: Path, content: str | bytes, name: str = "mine") -> Scenario:
    (folder / f"{name}.yaml").write_bytes(content.encode() if isinstance(content, str) else content)
    return load_scenarios(folder, PAPERS)[name]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("numeric: paper", "Did you mean 'numerics'?"),
        ("numerics: convergd", "Did you mean 'converged'?"),
        ("paper: pr2021", "Did you mean 'pr2020'?"),
        ("paper: [pr2020]", "Unknown paper"),
        ("paper: cpv2020\nperiod1: {smple: 1}", "period1: Unknown key 'smple'"),
        ("paper: cpv2020\nperiod1: 3", "period1: expected indented lines"),
        ("overrides: {thetaO: 0.9}", "Did you mean 'theta"),
        ("overrides: {theta0: 87}", "theta0 (persistence of surplus; a factor per year) must lie"),
        ("overrides:\n  g: 1,89", "must be a number such as 0.5, not '1,89'"),
        ("overrides:\n  eta: 1:30", "not '1:30'"),
        ("overrides:\n\tg: 2", "line 2: indent with spaces"),
        ("calibration: cc1999", "not a new_keynesian one"),
        ("calibration: nowhere.yaml", "Cannot read nowhere.yaml"),
        ("base: pr2020", "is a calibration, not a scenario"),
        ("seed: -1", "seed: Input should be greater than or equal to 0"),
        ("seed: true", "seed must be a number"),
        ("seed: 1\nseed: 2", "line 2: 'seed' is given twice"),
        ("fomc_short_term_bp: 0.043", "fomc_short_term_bp"),
        ("sample: {start: 2001-13}", "'2001-13' is not a date"),
        ("sample: {start: 2001-02-30}", "impossible date"),
        ("sample: {start: '2001-02-30'}", "impossible date"),
        ("sample: {start: 2010, end: 2005}", "before it starts"),
        ("sweep: {parameter: phi, values: 0.5}", "expected a list"),
        ("sweep: {parameter: phi, values: [0.5]}", "the list should have at least 2 items"),
        ("sweep: {parameter: phi, values: [0.5, 2]}", "must lie in"),
        ("sweep: {parameter: phi, values: [0, 1], moments: [equity_premum]}", "'equity_premium'?"),
        ("format: 2", "reads format 1"),
        ("", "must hold lines"),
        pytest.param("a: " + "[" * 2000, "nested too deeply", id="deep"),
        (b"seed: 1\n\x00\x01", "is not a text file"),
    ],
)
def test_a_faulty_scenario_is_named(tmp_path: Path, content: str | bytes, message: str) -> None:
    with pytest.raises(SettingsError, match=rf"mine\.yaml.*{re.escape(message)}"):
        load(tmp_path, content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_a_scenario_as_people_type_it(tmp_path: Path, encoding: str) -> None:
    text = "label:\tété\r\nvintage:\xa02009\r\ntolerance: 1e-4\r\nseed: 010\r\noverrides:\r\n"
    scenario = load(tmp_path, text.encode(encoding)).model_dump()
    expected = {"label": "été", "vintage": "2009", "tolerance": 1e-4, "seed": 10, "overrides": {}}
    assert {key: scenario[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("content", "key", "start"),
    [
        ("sample: {end: 2010}", "sample", "2001Q2"),
        ("fomc_sample: {start: , end: 2010}", "fomc_sample", "2001-01-01"),
        ("paper: cw2020\nyield_sample: {end: 2010}", "yield_sample", "1961-06"),
        ("paper: at2023\nsample: {end: 2010}", "sample", "1966Q1"),
        (
            "paper: cpv2020\nperiod2: {sample: {end: 2010}, calibration: }",
            "period2.sample",
            "2001Q2",
        ),
    ],
)
def test_a_sample_with_only_an_end_takes_the_papers_start(tmp_path, content, key, start) -> None:
    assert operator.attrgetter(key)(load(tmp_path, content)) == Sample(start=start, end="2010")


def test_the_order_of_any_two_dates_is_that_of_pandas() -> None:
    dates = ["2000", "2000Q1", "2000q4", "2000-02", "2000-12", "2000-02-29", "2000-03-31", "2001"]
    for start, end in itertools.product(dates, repeat=2):
        if pd.Period(end).end_time < pd.Period(start).start_time:
            with pytest.raises(ValueError, match="before it starts"):
                Sample(start=start, end=end)
        else:
            assert Sample(start=start, end=end).end == end


def test_a_rate_typed_as_a_decimal_gives_a_warning(tmp_path: Path) -> None:
    with pytest.warns(MacrofinWarning, match=r"mine\.yaml: g .*percent a year.* is 0\.0189"):
        load(tmp_path, "overrides: {g: 0.0189}")


@pytest.mark.parametrize("name", ["panels", "a{b}", 'a"b'])
def test_a_name_that_cannot_be_a_folder_is_refused(tmp_path: Path, name: str) -> None:
    with pytest.raises(SettingsError, match="Rename it"):
        load(tmp_path, "seed: 1", name)


def test_the_command_overrules_the_file_and_the_file_the_environment(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("MACROFIN_OFFLINE", "1")
    monkeypatch.setenv("MACROFIN_MIRROR", "theirs")
    (path := tmp_path / "config.yaml").write_text("offline:\nmirror: ours\nshards: 2")
    assert load_config(path, {"shards": "3"}) == Config(offline=True, mirror="ours", shards=3)
    with pytest.raises(SettingsError, match=r"--config, shards: .* greater than or equal to 1"):
        load_config(path, {"shards": 0})
    path.write_text("effort: [test")
    with pytest.raises(SettingsError, match=r"config\.yaml, line 1"):
        load_config(path, {})


def test_every_key_is_documented() -> None:
    for page, model in {"keys.md": cpv2020.Period, "workflow.md": Config}.items():
        text = (DOCS / page).read_text(encoding="utf-8")
        assert [key for key in model.model_fields if f"{key}`" not in text] == []
