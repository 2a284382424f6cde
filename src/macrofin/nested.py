"""Flatten nested dictionaries and lists of numbers."""

from collections.abc import Iterator, Mapping


def flatten(values: object, name: str = "") -> Iterator[tuple[str, float]]:
    """Yield (path, number) for every number in `values`, with paths such as "var/slopes[0]"."""
    if isinstance(values, Mapping):
        for key, value in values.items():
            yield from flatten(value, f"{name}/{key}" if name else key)
    elif isinstance(values, list):
        for position, value in enumerate(values):
            yield from flatten(value, f"{name}[{position}]")
    elif isinstance(values, int | float):
        yield name, values
