"""What a rule file tells the workflow: a paper's exhibits, and the data behind its results.

A result is named by its path under the scenario's folder of data_processed/, without the extension:
"estimates/returns" or "baseline/parameters". "panels/fomc" is a panel, and another scenario's
result starts with "../" and that scenario's name.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

PUBLISHED = "published"  # an input that stands for the paper's own numbers in this exhibit
Inputs: TypeAlias = "str | Sequence[Inputs] | Mapping[str, Inputs]"


class Exhibit:
    """The inputs of a table or a figure, named as its function's parameters.

    An input is a result's name, or a list or dictionary of them. `settings` are passed on as they
    are. `open_ended` says that the exhibit's sample ends with the latest data.
    """

    def __init__(
        self, *, settings: Mapping[str, Any] = {}, open_ended: bool = False, **inputs: Inputs
    ) -> None:
        self.inputs, self.settings, self.open_ended = inputs, dict(settings), open_ended

    @property
    def results(self) -> list[str]:
        """The names of all the results that it reads."""
        return [name for name in leaves(self.inputs) if name != PUBLISHED]


@dataclass(frozen=True)
class Graph:
    """Two functions of a scenario, from its paper's rule file.

    `exhibits` lists the exhibits in reading order, by names that start with table_ or figure_.
    `rests_on` maps each model result that uses data, by a name or a glob pattern, to the estimates
    and panels that it depends on. When data are missing, this decides which exhibits can still be
    made. tests/pipeline/test_rests_on.py compares it with the rules' inputs.
    """

    exhibits: Callable[[Any], Mapping[str, Exhibit]]
    rests_on: Callable[[Any], Mapping[str, Sequence[str]]]


def leaves(inputs: Inputs) -> Iterator[str]:
    """Yield the strings in nested lists and dictionaries."""
    if isinstance(inputs, str):
        yield inputs
    else:
        for part in inputs.values() if isinstance(inputs, Mapping) else inputs:
            yield from leaves(part)


def map_leaves(function: Callable[[str], Any], inputs: Inputs) -> Any:
    """Apply `function` to each string in nested lists and dictionaries, keeping their shape."""
    if isinstance(inputs, str):
        return function(inputs)
    if isinstance(inputs, Mapping):
        return {key: map_leaves(function, part) for key, part in inputs.items()}
    return [map_leaves(function, part) for part in inputs]
