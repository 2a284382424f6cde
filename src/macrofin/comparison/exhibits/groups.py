"""The stored results as the table and the figure read them: each model with its data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Values = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Group:
    name: str
    initials: str
    sample: str
    variants: dict[str, Values]  # of the model, by label
    data: Values


def groups(results: Iterable[Values], layout: Sequence[Mapping[str, Any]]) -> Iterator[Group]:
    """`results` has, for each model in `layout`, its variants and then the data."""
    remaining = iter(results)
    for model in layout:
        variants = {label: next(remaining) for label in model["variants"]}
        yield Group(**{**model, "variants": variants}, data=next(remaining))
