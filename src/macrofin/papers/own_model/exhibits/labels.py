"""The labels of an own model's exhibits: the user's own, else the model file's, else ours."""

import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from macrofin.calibrations.calibration import Calibration
from macrofin.empirics.moment_names import MOMENTS, VAR_MOMENTS, Moment, fomc_moments
from macrofin.exhibits.wording import replace_terms
from macrofin.habit.news import ITSELF, EventStudy, parse_rate

ASSET_LABELS = {
    "stock": "Stock return",
    "nominal": "10-year nominal yield",
    "real": "10-year real yield",
}
_SERIES = {
    "consumption": "Consumption (%)",
    "inflation": "Inflation (annual %)",
    "funds_rate": "Nominal rate (annual %)",
    "real_rate": "Real rate (annual %)",
    "output_gap": "Output gap (%)",
    "surplus": "Log surplus consumption",
}
_REGRESSORS = {
    "funds": "the funds surprise",
    "breakeven": "the 10-year breakeven",
    "path": "the path factor",
    "nakamura_steinsson": "the Nakamura-Steinsson shock",
}


@dataclass(frozen=True)
class Labels:
    """Looks up labels. `own` has the user's by name, and `terms` the words to replace in ours."""

    own: Mapping[str, str] = field(default_factory=dict)
    terms: Mapping[str, str] = field(default_factory=dict)

    def series(self, names: Iterable[str]) -> dict[str, str]:
        return {x: self._pick(x, _SERIES.get(x, x.replace("_", " ").capitalize())) for x in names}

    def shocks(self, calibration: Calibration) -> dict[str, str]:
        return {name: self._pick(name, x) for name, x in calibration.shock_labels().items()}

    def regressors(self, study: EventStudy) -> dict[str, str]:
        """Return each regressor's label, in the form that follows "on"."""
        return {name: self._pick(name, _REGRESSORS.get(name, name)) for name in study.regressors}

    def moments(
        self, known: Mapping[str, Moment], study: EventStudy | None, *, in_sections: bool = False
    ) -> dict[str, str]:
        """Return each moment's label, on its own or as it reads under its section's heading."""
        ours = {name: x.row if in_sections else x.label for name, x in known.items()}
        for name in known.keys() - MOMENTS.keys():  # those of a series with a label of the user's
            series, _, kind = name.rpartition("_")
            if series in self.own and kind in ("volatility", "ar1"):
                ours[name] = f"{'Std.' if kind == 'volatility' else 'AR(1)'} of {self.own[series]}"
        for name, label in self.regressors(study).items() if study else ():
            slopes = zip(fomc_moments([name]), ASSET_LABELS.values(), strict=True)
            ours |= {slope: f"{outcome} on {label}" for slope, outcome in slopes}
        ours |= {name: moment.label for name, moment in VAR_MOMENTS.items()}
        return {name: self._pick(name, label) for name, label in ours.items()}

    def parameters(self, calibration: Calibration, names: Iterable[str]) -> dict[str, list[str]]:
        """Return each parameter's label and its symbol in TeX, which may be empty."""
        labels = {}
        for name in names:
            definition, shock = calibration.parameter(name), name.removeprefix("stderr.")
            label = definition.label
            if shock != name and shock in self.own:
                label = f"{self.own[shock]} (std.)"
            labels[name] = [self._pick(name, label), definition.symbol]
        return labels

    def _pick(self, name: str, ours: str) -> str:
        return self.own.get(name) or replace_terms(ours, self.terms)


def news_note(study: EventStudy, shocks: Mapping[str, str]) -> str:
    """Return the sentence that says which shocks are announced, and how large their news is."""
    kinds = [
        f"{shocks[news.shock]}, with a standard deviation of {news.bp:g} bp"
        + ("" if news.moves == ITSELF else f" in {_rate_in_words(news.moves)}")
        for news in study.news
    ]
    return f"In the model, an announcement has news of the shock {'; and of '.join(kinds)}."


def wrapped(label: str, width: int) -> str:
    """Break a label of a figure into at most three lines."""
    unbroken_unit = label.replace("(annual %)", "(annual\N{NO-BREAK SPACE}%)")
    lines = textwrap.fill(unbroken_unit, width, max_lines=3, placeholder="…")
    return lines.replace("\N{NO-BREAK SPACE}", " ")


def _rate_in_words(rate: str) -> str:
    kind, quarters = parse_rate(rate)
    if kind == "funds_rate":
        return f"the funds rate{f' expected {quarters} quarters ahead' * bool(quarters)}"
    return f"the risk-neutral {quarters}-quarter {kind.replace('_', ' ')}"
