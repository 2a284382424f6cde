"""A scenario built again for the check: from the archived estimates, or under another seed.

A repeat uses the ordinary rules, under a name such as .archived.pr2020 or .seed3.cw2020. No
scenario file can have such a name, and the dot hides its folders.
"""

import re
from dataclasses import dataclass

from macrofin.pipeline.scenario import Scenario

REPEAT_PREFIX = r"(?:\.(?:archived|seed\d+)\.)"


@dataclass(frozen=True)
class Repeat:
    scenario: str
    seed: int | None = None  # added to the scenario's seed; None means: use archived estimates

    @property
    def name(self) -> str:
        return f".{'archived' if self.seed is None else f'seed{self.seed}'}.{self.scenario}"

    @classmethod
    def named(cls, name: str) -> "Repeat | None":
        """Return the repeat with this name, or None if it is an ordinary scenario's."""
        match = re.fullmatch(r"\.(?:archived|seed(\d+))\.(.+)", name)
        return cls(match[2], int(match[1]) if match[1] else None) if match else None


class WithRepeats(dict[str, Scenario]):
    """The scenarios by name. Their repeats can be looked up too, but are not listed."""

    def __missing__(self, name: str) -> Scenario:
        if (repeat := Repeat.named(name)) is None:
            raise KeyError(name)
        scenario = self[repeat.scenario]
        return scenario.model_copy(update={"seed": scenario.seed + (repeat.seed or 0)})
