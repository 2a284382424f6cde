"""The exhibit lists in the rule files, which mypy cannot see, and the loading of their inputs."""

import importlib
import inspect
import re
from dataclasses import dataclass
from pathlib import Path

import pytest

from macrofin.errors import SettingsError
from macrofin.exhibits.macros import to_macros
from macrofin.exhibits.table import Table
from macrofin.pipeline.archive import load_references
from macrofin.pipeline.exhibit_job import make_exhibit
from macrofin.pipeline.job import Job
from macrofin.pipeline.results import Result

REPOSITORY = Path(__file__).parents[2]


def test_every_listed_exhibit_has_a_function_of_its_name_that_takes_its_inputs(shipped_workflow):
    plan = shipped_workflow["PLAN"]
    for scenario, settings in plan.scenarios.items():
        package = type(settings).__module__.removesuffix(".scenario")
        for name, exhibit in plan.exhibits(scenario).items():
            module = importlib.import_module(f"{package}.exhibits.{name.partition('_')[0]}s")
            function = getattr(module, name)
            assert function.__name__ == name and function.__doc__
            inspect.signature(function).bind(**exhibit.inputs, **exhibit.settings)


def test_every_macro_names_a_number_of_its_table(shipped_workflow, monkeypatch):
    monkeypatch.chdir(REPOSITORY)
    references = load_references()
    for name, scenario in shipped_workflow["SCENARIOS"].items():
        for macro, (table, key) in scenario.headlines().items():
            numbers = references[name].values[table]
            on_a_bound = f"{key}_unconstrained" in numbers
            before_tips = name == "sticky_wages" and re.fullmatch("(real|breakeven)/.*/data", key)
            assert key in numbers or on_a_bound or before_tips, macro


def test_each_papers_picture_has_the_rules_of_its_file(shipped_workflow):
    """If not, run `make graphs`."""
    for paper in shipped_workflow["PAPERS"]:
        rules = (REPOSITORY / f"workflow/rules/{paper}.smk").read_text(encoding="utf-8")
        picture = (REPOSITORY / f"docs/images/rules_{paper}.svg").read_text(encoding="utf-8")
        assert [n for n in re.findall(r"^rule (\w+)", rules, re.M) if f">{n}<" not in picture] == []


def test_every_rule_with_a_script_takes_one_processor():
    for file in REPOSITORY.glob("workflow/rules/*.smk"):
        rules = file.read_text(encoding="utf-8")
        assert rules.count("    script:\n") == rules.count("        processors=1,\n"), file.name


@dataclass(frozen=True)
class Fit:
    slope: float


def table_slopes(fits: dict[str, Fit], digits: int) -> Table:
    table = Table("Slopes", {"slope": "Slope"}, "Note.")
    for name, fit in fits.items():
        table.add(name, name.title(), round(fit.slope, digits))
    return table


@pytest.fixture
def make(tmp_path):
    def make(values, name="table_slopes", parameter="fits", **provenance):
        Result(values=values, **provenance).save(tmp_path / "fit.json")
        files = {parameter: {"early": str(tmp_path / "fit.json")}}
        return make_exhibit(Job(tmp_path / "log"), __name__, name, files, {"digits": 1}, "Run.")

    return make


def test_inputs_arrive_by_name_and_typed_with_their_marks(make):
    table = make({"slope": -4.44, "unused": 1}, archived=True, warnings=["Short."])
    assert table.record().numbers["early/slope"].value == -4.4
    assert table.record().note == "Note. Run. ARCHIVED ESTIMATES. Warning: Short."
    assert table.status.figure_labels() == ["ARCHIVED ESTIMATES", "WARNING: see the note"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"values": {"beta": 1}}, "fit.json is not the result that its reader expects"),
        ({"name": "table_slope"}, "has no function of that name"),
        ({"parameter": "fit"}, "no annotated parameter called fit"),
    ],
)
def test_a_mistake_in_a_rule_file_is_named(make, changes, message):
    with pytest.raises(SettingsError, match=message):
        make(**{"values": {"slope": 1}} | changes)


def test_a_macro_follows_its_key_and_is_undefined_without_a_number():
    records = {"table_1": table_slopes({"early": Fit(-4.436)}, 3).record()}
    headlines = {"Slope": ("table_1", "early/slope"), "Undrawn": ("table_2", "any")}
    assert to_macros("s", headlines, records).endswith("\\macrofindefine{Slope}{-4.44}%\n")
    assert "Undrawn" not in to_macros("s", headlines, records)
    assert "Slope" not in to_macros("s", {"Slope": ("table_1", "late/slope")}, records)
