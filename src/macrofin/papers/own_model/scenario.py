"""Settings of a scenario for the user's own model."""

import functools
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from macrofin.calibrations.calibration import DYNARE, Calibration
from macrofin.calibrations.load import load_calibration
from macrofin.data.catalogue import Vintage, panel_sources
from macrofin.empirics.moment_names import ALL_VAR_RESPONSES, MOMENTS, VAR_MOMENTS, Moment
from macrofin.errors import MacrofinWarning, SettingsError
from macrofin.habit.news import MEASURES, EventStudy, News
from macrofin.habit.numerics import Numerics
from macrofin.papers.habit_shared.scenario import HabitScenario
from macrofin.papers.own_model.blocks import EstimateBlock, NewsSize, Show, Specification
from macrofin.papers.own_model.choices import (
    MACRO_SERIES,
    MAX_VARIANTS,
    TABLE_MOMENTS,
    UNTARGETED,
    check_regressors,
    default_study,
    headlines,
    read_regressors,
)
from macrofin.pipeline.own_data import OwnData
from macrofin.pipeline.scenario import Estimate, LeftOut, Sample
from macrofin.validation import read_yaml, unknown_name

BASELINE = "baseline"


class OwnModelScenario(HabitScenario):
    """The keys of a scenario with `paper: own_model`."""

    title: ClassVar[str] = "Your own model"
    bond_quarters: ClassVar[int] = 40

    parameters: Literal["published"] = "published"
    """The calibration's own values are used, but for those under `estimate`."""
    numerics: Numerics = "converged"
    """The papers' grid is available only for models with at most three states."""
    calibration: str = "config/models/sticky_wages.yaml"
    """A shipped calibration, or the path of a calibration file, which may [name a Dynare
    file](dynare.md)."""
    vintage: Vintage = "2012"
    sample: Sample = Sample(start="1994Q1", end="2019Q1")
    """The sample for the moments of the data. An estimation simulates samples of its length."""
    fomc_sample: Sample = Sample(start="1996-01-01", end="2019-03-31")
    """The sample of meetings for the regressions on data."""
    leave_out: LeftOut = ()
    """Years and quarters to [drop](inference.md#leaving-quarters-out) from both samples."""
    own_data: OwnData | None = None
    """[Files of your own](own-data.md), in place of all US data."""
    fomc_bp: float = Field(default=6.5, ge=0.1, le=100)
    """Without `news`, the standard deviation of the funds surprise, in basis points."""
    news: dict[str, NewsSize] = Field(default_factory=dict, max_length=10)
    """[The shocks that are announced](own-paper.md#several-kinds-of-news), and their sizes."""
    regressors: dict[str, str] = Field(default_factory=dict, max_length=4)
    """The measures of the surprise in the announcement regressions; by default `funds`."""
    estimate: EstimateBlock | None = None
    """[The parameters to estimate](estimate.md), and the moments to match."""
    variants: dict[str, dict[str, Any]] = Field(default_factory=dict, max_length=MAX_VARIANTS)
    """[Named sets of changes](own-paper.md#variants), each a column or a line of the exhibits."""
    show: Show = Show()
    """[What the exhibits show](own-paper.md#names-and-choices)."""
    labels: dict[str, str] = Field(default_factory=dict)
    """Your own label for any series, shock, moment, regressor or parameter, by its name."""

    @field_validator("variants", mode="before")
    @classmethod
    def _read_empty_variants(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        return {str(name): changes or {} for name, changes in given.items()}

    @field_validator("regressors", mode="before")
    @classmethod
    def _read_regressors(cls, given: Any) -> Any:
        return read_regressors(given)

    @model_validator(mode="after")
    def _check_own_data(self) -> Self:
        own, further = self.own_files(), self.further_surprises()
        if own:
            own.check_columns()
        if own and (factors := {"path", "nakamura_steinsson"} & set(self.regressors.values())):
            raise ValueError(
                f"the regressor {min(factors)} needs US futures. With own_data, name a column of "
                "your events and its counterpart in the model, as in {ois_1y: nominal_yield_4q}."
            )
        if further and not own and self.surprises != "own":
            raise ValueError(
                f"the regressor {further[0]} is a column of your own file. Name that file under "
                "own_data, or set 'surprises: own'."
            )
        return self

    @classmethod
    def matches_file(cls, content: dict[str, Any]) -> bool:
        """Match any scenario whose calibration names a Dynare file, whatever its `paper` says."""
        try:
            return read_yaml(Path(str(content.get("calibration")))).get("model") == DYNARE
        except SettingsError:  # a shipped calibration's name, or a bad file that is reported later
            return False

    # The model

    @functools.cached_property
    def baseline(self) -> Calibration:
        """The calibration, with `overrides` applied."""
        return load_calibration(self.calibration).with_values(**self.overrides)

    def with_calibration(self, calibration: Calibration) -> Self:
        """Return a copy whose baseline is this calibration, with `overrides` applied."""
        copy = self.model_copy()
        vars(copy)["baseline"] = calibration.with_values(**self.overrides)
        return copy

    def cases(self) -> dict[str, str]:
        """Return the case of each variant by its name, or else the baseline under "Model"."""
        numbered = enumerate(self.variants.items(), start=1)
        cases = {name: f"variant_{n}" if changes else BASELINE for n, (name, changes) in numbered}
        return cases or {"Model": BASELINE}

    def calibrations(self) -> dict[str, Calibration]:
        """Return the baseline for every case, since a variant's changes follow the estimation."""
        return dict.fromkeys([BASELINE, *self.cases().values()], self.baseline)

    def variant(self, case: str) -> tuple[str, dict[str, Any]]:
        names = [name for name, its_case in self.cases().items() if its_case == case != BASELINE]
        return (names[0], self.variants[names[0]]) if names else ("", {})

    def estimated_case(self, case: str) -> str | None:
        return BASELINE if self.estimate else None

    def event_study(self) -> EventStudy | None:
        has_size = "fomc_bp" in self.model_fields_set
        study = default_study(self.baseline, self.fomc_bp if has_size else None)
        if self.news:
            news = (News(shock=shock, **size.model_dump()) for shock, size in self.news.items())
            study = EventStudy(news=tuple(news), regressors={"funds": MEASURES["funds"]})
        return study and EventStudy(news=study.news, regressors=self.regressors or study.regressors)

    def own_labels(self) -> Mapping[str, str]:
        return self.labels

    def shown_series(self) -> tuple[str, ...]:
        """Return the columns of the figure of macro responses."""
        return self.show.series or (*MACRO_SERIES, *self.baseline.series_names())[:5]

    def shown_moments(self) -> tuple[str, ...]:
        """Return the rows of the table of moments."""
        return self.show.moments or TABLE_MOMENTS

    def specification(self, test_run: bool = False) -> Specification:
        """Return all that the estimation needs, apart from the calibration and the data."""
        assert self.estimate
        known, targeted = self.known_moments(), self.estimate.moments
        others = [name for name in known if name not in MOMENTS]  # of series and announcements
        if not any(name.startswith("fomc_") for name in targeted):
            others = [name for name in others if not name.startswith("fomc_")]
        responses = VAR_MOMENTS if "quarterly" in self.estimation_data() else ()
        wanted = self.show.moments or (*UNTARGETED, *others, *responses)
        left_out = sum(1 if "Q" in gap else 4 for gap in self.leave_out if self._in_sample(gap))
        return Specification(
            parameters=self.estimate.parameters,
            moments=targeted,
            starts=1 if test_run else self.estimate.starts,
            samples=self.estimate.samples,
            study=self.event_study(),
            untargeted=tuple(name for name in wanted if name not in targeted),
            quarters=(quarters := self.sample.quarters()) and quarters - left_out,
            seed=self.seed,
            tolerance=self.tolerance,
            test_run=test_run,
        )

    # The data

    def further_surprises(self) -> list[str]:
        """Return the regressors that are columns of the user's own file of events."""
        return [name for name, rate in self.regressors.items() if MEASURES.get(name) != rate]

    def own_files(self) -> OwnData | None:
        return self._own_files

    @functools.cached_property
    def _own_files(self) -> OwnData | None:
        return self.own_data and self.own_data.with_further(self.further_surprises())

    def moments_estimate(self) -> str:
        """Return the name of the estimate that gives the data's column in the table of moments.

        The default table keeps the journal papers' estimate, which is all that the archives of
        release 0.2.0 have.
        """
        return "targets" if self.own_data or self.leave_out or self.show.moments else "moments"

    def estimation_data(self) -> dict[str, str]:
        """Return the estimates that the estimation reads, as "quarterly" and "meetings"."""
        measured = self.estimate.from_data() if self.estimate else []
        kinds = {"meetings" if name.startswith("fomc_") else "quarterly" for name in measured}
        names = {"quarterly": "estimates/targets", "meetings": "estimates/surprises"}
        return {kind: name for kind, name in names.items() if kind in kinds}

    def estimates(self) -> dict[str, Estimate]:
        """Return the estimates from the data, by name."""
        # Defaults are left out of the settings, so that archives of release 0.2.0 still match.
        gaps = {"leave_out": list(self.leave_out)} if self.leave_out else {}
        quarters, meetings = self.sample.model_dump() | gaps, self.fomc_sample.model_dump() | gaps
        if (study := self.event_study()) and list(study.regressors) != ["funds"]:
            meetings["regressors"] = list(study.regressors)
        if self.further_surprises():
            meetings["further"] = self.further_surprises()
        estimates = {"surprises": Estimate(panels=("events",), settings=meetings)}
        if self.moments_estimate() == "moments":
            estimates["moments"] = Estimate(panels=("journal",), settings=quarters)
        if "moments" not in estimates or "quarterly" in self.estimation_data():
            estimates["targets"] = Estimate(panels=("quarterly",), settings=quarters)
        return estimates

    def migrate_settings(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Release 0.2.0 listed the quarterly sources for the regressions on meetings too."""
        if "surprises" not in stored or "sources" not in stored:
            return stored
        options = self.model_dump(include={"vintage", "surprises", "stocks"})
        used = {source.key for source in panel_sources("events", **options).values()}
        return stored | {"sources": [key for key in stored["sources"] if key in used]}

    # The check and the report

    def may_jump(self) -> tuple[str, ...]:
        return ("*",) if self.estimate else ()

    def headlines(self) -> dict[str, tuple[str, str]]:
        study = self.event_study()
        parameters = self.estimate.parameters if self.estimate else {}
        regressors = study.regressors if study else {}
        return headlines(list(self.cases()), self.shown_moments(), regressors, parameters)

    def findings(self) -> tuple[str, ...]:
        """Return the report's sentences."""
        return (
            "With habit preferences, the model gives an equity premium of "
            "{table_moments[stocks/equity_premium/model]:.1f}% a year and a volatility of "
            "{table_moments[stocks/equity_volatility/model]:.1f}%.",
            "Its 10-year nominal bonds have a volatility of "
            "{table_moments[nominal/nominal_bond_volatility/model]:.1f}%, where the data's have "
            "{table_moments[nominal/nominal_bond_volatility/data]:.1f}%.",
            "A surprise of one point in the policy rate moves its stocks by "
            "{table_announcements[stock/overall]:.1f}%, of which "
            "{table_announcements[stock/risk_premium]:.1f} points come from the risk premium.",
        )

    # Validation

    def validate_files(self) -> None:
        super().validate_files()
        with warnings.catch_warnings(action="ignore", category=MacrofinWarning):  # its jobs warn
            for name, changes in self.variants.items():
                try:
                    self.baseline.with_values(**changes)
                except SettingsError as error:
                    raise SettingsError(f"variants, {name}: {error}") from None
            self._check_estimate()
        if study := self.event_study():
            check_regressors(study)
        elif self.regressors:
            raise SettingsError("'regressors' needs a policy_shock, or shocks under 'news'.")
        shocks, moments = self.baseline.shock_labels(), self.known_moments()
        series = (*MACRO_SERIES, "real_rate", "surplus", *self.baseline.series_names())
        _require_known("shock", [*self.show.shocks, *self.news], shocks)
        _require_known("series", self.show.series, series)
        quarterly = [name for name, moment in moments.items() if moment.section != "fomc"]
        _require_known("moment", self.show.moments, quarterly)
        parameters = [*self.baseline.values, *(f"stderr.{shock}" for shock in shocks)]
        regressors = (*MEASURES, *self.regressors)
        known = [*series, *shocks, *moments, *regressors, *parameters]
        _require_known("name under labels", self.labels, known)

    def _check_estimate(self) -> None:
        if (block := self.estimate) is None:
            return
        known: dict[str, Moment] = self.known_moments() | VAR_MOMENTS
        for name in (name for name, target in block.moments.items() if not target.function):
            if name.startswith("fomc_") and not self.event_study():
                raise SettingsError(f"The moment {name} needs a policy_shock, or 'news'.")
            columns = (known | MOMENTS)[name].columns if name in known | MOMENTS else ()
            if "output_gap" in columns and "output_gap" not in self.baseline.series_names():
                raise SettingsError(
                    f"The moment {name} needs the model's output gap. Give it, in percent, in the "
                    "calibration file, as in 'series: {output_gap: 100 * x}'."
                )
            if name not in known:
                listed = [*self.known_moments(), ALL_VAR_RESPONSES]
                raise SettingsError(unknown_name("moment", name, listed))
        for name, entry in block.parameters.items():
            lower, upper = entry.bounds
            start = self.baseline.value(name) if entry.start is None else entry.start
            if not lower <= start <= upper:
                whose = "the calibration's value" if entry.start is None else "the start"
                raise SettingsError(
                    f"The bounds of {name}, [{lower:g}, {upper:g}], leave out {whose}, {start:g}. "
                    "Widen them, or give a 'start' within them."
                )
            for share in (1e-6, 1 - 1e-6):  # the search stays strictly inside the bounds
                self.baseline.with_values(**{name: lower + share * (upper - lower)})
        if "quarterly" not in self.estimation_data() and not self.sample.quarters():
            raise SettingsError(
                "With no quarterly target from the data, 'sample' needs a start and an end: the "
                "simulated samples have its length."
            )

    def _in_sample(self, gap: str) -> bool:
        inside = Sample(start=gap, end=gap).within(self.sample)
        return (inside.quarters() or 0) > 0


def _require_known(kind: str, names: Any, known: Any) -> None:
    for name in names:
        if name not in known:
            raise SettingsError(unknown_name(kind, name, known))
