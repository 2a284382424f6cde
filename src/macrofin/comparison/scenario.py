"""The comparison as a scenario, so that it is built, archived and checked like any other.

It has no file in config/scenarios/: it is derived from the papers' own scenarios.
"""

import re
from typing import ClassVar

from macrofin.comparison.layout import Layout
from macrofin.pipeline.scenario import COMPARISON, Compared, Estimate, Scenario


class Comparison(Scenario):
    """The models that the papers' scenarios offer for comparison."""

    title: ClassVar[str] = "The models side by side"

    paper: str = COMPARISON
    models: dict[str, tuple[Compared, ...]]  # by scenario

    def estimates(self) -> dict[str, Estimate]:
        """Define an estimate for each model, such as data_hkm: the data over its sample."""
        return {
            f"data_{model_key(model)}": Estimate(
                panels=("comparison",), settings={"start": model.start, "end": model.end}
            )
            for models in self.models.values()
            for model in models
        }

    def findings(self) -> tuple[str, ...]:
        """Return the sentences that introduce the comparison in the report."""
        return (
            "Each model is set against the data of its own sample, in the same units.",
            "The question is whether one model earns both premia: that of stocks over the short "
            "rate, and that of long bonds, which makes the yield curve slope up.",
        )

    def layout(self) -> dict[str, Layout]:
        """Return each model's names, sample and row labels, by its key."""
        return {
            model_key(model): Layout(
                name=model.name,
                initials=model.initials,
                sample=f"{model.start} to {model.end or 'the end of the data'}",
                labels={variant_key(result): label for label, result in model.results.items()},
            )
            for models in self.models.values()
            for model in models
        }


def with_comparison(scenarios: dict[str, Scenario]) -> dict[str, Scenario]:
    """Return the scenarios with the comparison added first, if there is any model to compare.

    Only a paper's own scenario, the one named after the paper, contributes models.
    """
    own = {name: s for name, s in scenarios.items() if name == s.paper}
    models = {name: found for name, scenario in own.items() if (found := scenario.compared())}
    return {COMPARISON: Comparison(models=models), **scenarios} if models else scenarios


def model_key(model: Compared) -> str:
    """Return the key of a model's section of the table: cpv_1 for the initials "CPV 1"."""
    return re.sub("[^a-z0-9]", "_", model.initials.lower())


def variant_key(result: str) -> str:
    """Return the key of a result's row: "CASE" for "CASE/comparison", "model" for "comparison"."""
    return result.removesuffix("comparison").strip("/_") or "model"
