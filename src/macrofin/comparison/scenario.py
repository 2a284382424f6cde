"""The comparison as a scenario, so that it is built, archived and checked like any other.

It has no file in config/scenarios/: it follows from the papers' own scenarios.
"""

from typing import Any, ClassVar

from macrofin.comparison.quantities import Compared
from macrofin.pipeline.scenario import COMPARISON, Estimate, Exhibit, Scenario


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

    def exhibits(self) -> dict[str, Exhibit]:
        needs: list[str] = []
        rests_on: list[str] = []
        layout: list[dict[str, Any]] = []
        for scenario, models in self.models.items():
            for model in models:
                needs += [f"../{scenario}/{need}" for need in model.results.values()]
                needs.append(f"estimates/{_data(model)}")
                rests_on += [f"../{scenario}/{need}" for need in model.rests_on]
                layout.append(
                    {
                        "name": model.name,
                        "initials": model.initials,
                        "sample": f"{model.start} to {model.end or 'the end of the data'}",
                        "variants": list(model.results),
                    }
                )
        return {
            f"{kind}_models": Exhibit(
                f"macrofin.comparison.{kind}:{kind}",
                tuple(needs),
                {"layout": layout},
                tuple(rests_on),
            )
            for kind in ("table", "figure")
        }


def with_comparison(scenarios: dict[str, Scenario]) -> dict[str, Scenario]:
    """Put the comparison first, if there is a scenario with its paper's name to compare."""
    own = {name: s for name, s in scenarios.items() if name == s.paper}
    models = {name: found for name, scenario in own.items() if (found := scenario.compared())}
    return {COMPARISON: Comparison(models=models), **scenarios} if models else scenarios


def _data(model: Compared) -> str:
    return f"data_{model.initials.lower().replace(' ', '_')}"
