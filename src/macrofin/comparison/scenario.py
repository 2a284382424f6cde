"""The comparison as a scenario, so that it is built, archived and checked like any other.

It has no file in config/scenarios/: it follows from the papers' own scenarios.
"""

from typing import Any, ClassVar

from macrofin.pipeline.scenario import COMPARISON, Compared, Estimate, Scenario


class Comparison(Scenario):
    title: ClassVar[str] = "The models side by side"

    paper: str = COMPARISON
    models: dict[str, tuple[Compared, ...]]  # by scenario

    def estimates(self) -> dict[str, Estimate]:
        function = "macrofin.comparison.data:over_sample"
        return {
            _data(model): Estimate(
                function, ("comparison",), {"start": model.start, "end": model.end}
            )
            for models in self.models.values()
            for model in models
        }


def with_comparison(scenarios: dict[str, Scenario]) -> dict[str, Scenario]:
    """Put the comparison first, if there is a scenario with its paper's name to compare."""
    own = {name: s for name, s in scenarios.items() if name == s.paper}
    models = {name: found for name, scenario in own.items() if (found := scenario.compared())}
    return {COMPARISON: Comparison(models=models), **scenarios} if models else scenarios


def _data(model: Compared) -> str:
    return f"data_{model.initials.lower().replace(' ', '_')}"
