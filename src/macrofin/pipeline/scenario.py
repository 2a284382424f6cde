"""A scenario: one paper's settings, and the estimates from data that they need.

Each paper defines its own subclass of `Scenario`, whose fields are the keys of its YAML files.
"""

import calendar
import datetime
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self, TypedDict

from pydantic import BeforeValidator, Field, field_validator, model_validator

from macrofin.data.catalogue import Stocks, Surprises, Vintage
from macrofin.errors import SettingsError
from macrofin.pipeline.own_data import OwnData
from macrofin.pipeline.own_exhibit import OwnExhibit
from macrofin.pipeline.settings import Settings, validated
from macrofin.validation import read_yaml, unknown_name

COMPARISON = "comparison"  # the built-in scenario that compares the papers' models


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """Numbers that a rule computes from `panels`. Without the data, an archived copy is used.

    That copy must have the same `settings`, and come from the same sources.
    """

    panels: tuple[str, ...]
    settings: dict[str, Any] = field(default_factory=dict)
    archive: bool = True  # False for a time series, whose archived copy would redistribute data
    long_run: bool = False  # too slow for effort=standard, which uses the archived copy
    monte_carlo: bool = False  # from MCMC or a particle filter, so it differs between machines

    @property
    def open_ended(self) -> bool:
        """Whether its sample ends with the latest data."""
        return self.settings.get("end") is None


@dataclass(frozen=True, kw_only=True)
class Compared:
    """A model over one sample, for the comparison with the other papers and with the data."""

    name: str  # in full, for the table
    initials: str  # for the figure, and for the name of the data's estimate
    start: str | None
    end: str | None
    results: dict[str, str]  # for each variant, its row's label and the name of its result


class Opening(TypedDict):
    """A question, the sentences that answer it, and the name of the figure that shows them."""

    question: str
    sentences: tuple[str, ...]
    figure: str


class Outline(TypedDict):
    """The text that introduces a scenario in the report."""

    paper: str
    title: str
    heading: str
    findings: tuple[str, ...]
    opening: Opening | None


def _as_text(value: Any) -> Any:
    """YAML reads 2001-04-01 as a date, and 2012 as a number."""
    return str(value) if isinstance(value, datetime.date | int) else value


def _refuse_yes_and_no(given: Any) -> Any:
    """YAML reads yes and no as booleans, which would pass for 1 and 0."""
    for name, value in given.items() if isinstance(given, dict) else ():
        if isinstance(value, bool):
            raise ValueError(f"{name} must be a number, not {str(value).lower()}.")
    return given


Overrides = Annotated[dict[str, float], BeforeValidator(_refuse_yes_and_no)]  # parameters by name


def _years_and_quarters(given: Any) -> tuple[str, ...]:
    """Parse years and quarters. Sort them, and drop repeats and the quarters of a listed year."""
    dates = set()
    for date in given if isinstance(given, list | tuple) else [given]:
        if not re.fullmatch(r"(18|19|20)\d\d([Qq][1-4])?", str(date)):
            raise ValueError(f"'{date}' is not a year or a quarter, like 2020 or 2020Q2.")
        dates.add(str(date).upper())
    return tuple(sorted(date for date in dates if "Q" not in date or date[:4] not in dates))


LeftOut = Annotated[tuple[str, ...], BeforeValidator(_years_and_quarters)]


def _days(date: str) -> tuple[datetime.date, datetime.date]:
    """Return the first and the last day of a year, a quarter, a month or a day."""
    year, *parts = map(int, re.findall(r"\d+", date))
    if len(parts) == 2:
        try:
            return datetime.date(year, *parts), datetime.date(year, *parts)
        except ValueError:
            raise ValueError(f"{date} is an impossible date.") from None
    if "Q" in date.upper():
        first, last = 3 * parts[0] - 2, 3 * parts[0]
    else:
        first, last = (parts[0], parts[0]) if parts else (1, 12)
    last_day = calendar.monthrange(year, last)[1]
    return datetime.date(year, first, 1), datetime.date(year, last, last_day)


def with_start(given: Any, start: str | None) -> Any:
    """Return a sample's settings, with the paper's `start` if they have none."""
    if isinstance(given, Mapping) and given.get("start") is None:
        return {**given, "start": start}
    return given


class Sample(Settings):
    """Dates such as 2001Q2, 2001-04 or 2001-04-01. With no end it runs to the latest data."""

    start: Annotated[str | None, BeforeValidator(_as_text)] = None  # None only with `own_data`
    end: Annotated[str | None, BeforeValidator(_as_text)] = None

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        for date in filter(None, (self.start, self.end)):
            if not re.fullmatch(r"(18|19|20)\d\d([Qq][1-4]|-(0[1-9]|1[0-2])(-\d\d)?)?", date):
                raise ValueError(f"'{date}' is not a date like 2001Q2, 2001-04 or 2001-04-01.")
        days = [_days(date) for date in (self.start, self.end) if date]  # each must exist
        if len(days) == 2 and days[1][1] < days[0][0]:
            raise ValueError(f"it ends ({self.end}) before it starts ({self.start}).")
        return self

    def within(self, other: "Sample") -> "Sample":
        """Return the part that lies inside another sample."""
        starts = [date for date in (self.start, other.start) if date]
        start = max(starts, key=lambda date: _days(date)[0], default=None)
        ends = [date for date in (self.end, other.end) if date]
        end = min(ends, key=lambda date: _days(date)[1], default=None)
        return self.model_copy(update={"start": start, "end": end})

    def quarters(self) -> int | None:
        """Return the number of quarters that it touches, or None if it is open at one end."""
        if not (self.start and self.end):
            return None
        first, last = _days(self.start)[0], _days(self.end)[1]
        return 4 * (last.year - first.year) + (last.month - 1) // 3 - (first.month - 1) // 3 + 1


class Scenario(Settings):
    """The settings that every paper has. docs/keys.md is written from the fields' docstrings."""

    title: ClassVar[str]  # of the paper

    paper: str
    """The paper whose exhibits are made, by its name in the headings below."""
    label: str = ""
    """Text for the report's heading and the exhibits' notes. Quote it if it has `#` or `:`."""
    scenario_note: bool = True
    """`false` leaves the sentence that names the scenario out of the exhibits' notes."""
    exhibits: dict[str, OwnExhibit] = Field(default_factory=dict)
    """[Tables and figures of your own](own-project.md#a-table-or-figure-of-your-own), by name."""
    seed: int = Field(default=0, ge=0)
    """Seeds the simulations, bootstraps and chains. Estimates under another seed need the data."""
    vintage: Vintage = "current"
    """The release of the national accounts; see [data.md](data.md)."""
    surprises: Surprises = "usmpd"
    """The source of FOMC surprises."""
    stocks: Stocks = "french"
    """The source of stock returns."""

    @field_validator("exhibits")
    @classmethod
    def _check_exhibit_names(cls, exhibits: dict[str, OwnExhibit]) -> dict[str, OwnExhibit]:
        for name in exhibits:
            if not re.fullmatch(r"(table|figure)_\w+", name, re.ASCII):
                raise ValueError(f"'{name}' must be table_ or figure_, then letters, digits or _.")
        return exhibits

    @field_validator("vintage", "label", mode="before")
    @classmethod
    def _read_as_text(cls, value: Any) -> Any:
        return value if isinstance(value, bool) else _as_text(value)

    @model_validator(mode="before")
    @classmethod
    def _fill_in_starts(cls, given: dict[str, Any]) -> dict[str, Any]:
        """Start a sample where the paper's does. With `own_data`, it spans the user's files."""
        defaults = {name: entry.default for name, entry in cls.model_fields.items()}
        samples = {name: x for name, x in defaults.items() if isinstance(x, Sample)}
        if given.get("own_data"):
            return given | {name: given.get(name) or {} for name in samples}
        return given | {x: with_start(given[x], samples[x].start) for x in samples if x in given}

    @classmethod
    def matches_file(cls, content: dict[str, Any]) -> bool:
        """Return whether a scenario file belongs to this class, whatever its `paper` says."""
        return False

    def own_files(self) -> OwnData | None:
        """Return the user's files that replace all US sources, if the scenario names any."""
        return None

    def terms(self) -> dict[str, str]:
        """Return the words to replace in the exhibits' titles, labels and notes."""
        if (own := self.own_files()) is None:
            return {}
        kinds = ("surprise", "rate")
        terms = {f"funds {kind}": f"policy {kind}" for kind in kinds}
        capitals = {old.capitalize(): new.capitalize() for old, new in terms.items()}
        return {"FOMC": own.central_bank, **terms, **capitals}

    def model_files(self) -> list[Path]:
        """Return the user's files that define the model, for the provenance."""
        return []

    def estimates(self) -> dict[str, Estimate]:
        """Return the estimates by name."""
        raise NotImplementedError

    def model_settings(self, result: str) -> dict[str, Any] | None:
        """Return the settings that a model result depends on, or None if it is never shared.

        Scenarios that return equal settings compute the result only once.
        """
        return None

    def may_jump(self) -> tuple[str, ...]:
        """Return glob patterns, as "exhibit/key", for numbers that depend on an optimiser's choice.

        A tiny revision of the data can make the optimiser pick another of several nearly equal
        optima, so the check compares these numbers only when made from archived estimates.
        """
        return ()

    def migrate_settings(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Return an archived estimate's settings as this release would write them."""
        return stored

    def headlines(self) -> dict[str, tuple[str, str]]:
        """Return LaTeX macro names, each with the table and the key of the number it prints."""
        return {}

    def findings(self) -> tuple[str, ...]:
        """Return two or three sentences for the report, in the form that `fill_in` takes.

        Their numbers change with the settings, so the wording must hold for any values.
        """
        return ()

    def opening(self) -> Opening | None:
        """Return the question and answer at the top of the report, if this paper gives them."""
        return None

    def outline(self, name: str) -> Outline:
        """Return what the report says of the scenario called `name`."""
        return Outline(
            paper=self.paper,
            title=self.title,
            heading=self.heading(name),
            findings=self.findings(),
            opening=self.opening(),
        )

    def compared(self) -> tuple[Compared, ...]:
        """Return the paper's models for the comparison across papers."""
        return ()

    def validate_files(self) -> None:
        """Read any other file that the settings name, so that a mistake shows before the build."""

    def resolved(self) -> dict[str, Any]:
        """Return every setting, with the defaults filled in."""
        return self.model_dump(mode="json")

    def heading(self, name: str) -> str:
        """Return the report's heading for the scenario called `name`."""
        return (
            f"{self.title}: {self.label or name}"
            if self.label or name != self.paper
            else self.title
        )

    def description(self, name: str) -> str:
        """Return the last sentence of each exhibit's note, which names the scenario."""
        label = f" ({self.label})" if self.label else ""
        sentences = [f"Scenario {name}{label}."] if self.scenario_note else []
        if self.stocks == "own" and not self.own_files():
            sentences.append("Stock returns are the user's own.")
        return " ".join(sentences)


def load_scenarios(folder: Path, papers: Mapping[str, type[Scenario]]) -> dict[str, Scenario]:
    """Return every scenario in `folder`, by its file's name and in the order of `papers`."""
    scenarios: dict[str, Scenario] = {}
    files = folder.iterdir() if folder.is_dir() else []  # glob would hide an unreadable folder
    for path in sorted(files, key=lambda path: path.stem):
        if path.name.startswith(".") or path.suffix.lower() not in (".yaml", ".yml"):
            continue
        taken = (*scenarios, COMPARISON, "panels", "scorecards")
        # Snakemake reads {a} as a wildcard, and <a> as a path variable.
        if path.stem in taken or re.search(r'[{}\\"]|<.+>', path.stem):
            raise SettingsError(
                f'{path}: this name is taken, or has one of {{ }} \\ " or <text>. Rename it.'
            )
        scenarios[path.stem] = load_scenario(path, papers)
    if not scenarios:
        raise SettingsError(
            f"There is no scenario in {folder}. Write one, such as {folder}/mine.yaml with the two "
            "lines 'paper: own_model' and 'calibration: pr2020'. See docs/own-project.md."
        )
    return dict(sorted(scenarios.items(), key=lambda item: list(papers).index(item[1].paper)))


def load_scenario(path: Path, papers: Mapping[str, type[Scenario]]) -> Scenario:
    """Read one scenario file, and validate it and the other files that it names."""
    content = read_yaml(path)
    if "base" in content or "model" in content:
        raise SettingsError(
            f"{path} is a calibration, not a scenario. Keep it outside config/scenarios, and name "
            "it in a scenario under 'calibration:'."
        )
    paper = content.setdefault("paper", next(iter(papers)))
    if paper not in list(papers):
        raise SettingsError(f"{path}: {unknown_name('paper', paper, papers)}")
    paper = content["paper"] = next((p for p in papers if papers[p].matches_file(content)), paper)
    scenario = validated(papers[paper], content, path)
    try:
        with warnings.catch_warnings(record=True) as caught:
            scenario.validate_files()
    except SettingsError as error:
        raise SettingsError(f"{path}: {error}") from None
    for warning in caught:  # at level 2 the caller is a Snakefile, whose warnings Python drops
        warnings.warn(f"{path}: {warning.message}", warning.category, stacklevel=1)
    return scenario
