"""Convert the JSON values of a stored result to the dataclass that its reader declares."""

import typing
from typing import Any, TypeVar

import msgspec
import numpy as np

from macrofin.errors import SettingsError

Typed = TypeVar("Typed")


def as_type(kind: type[Typed], values: Any, source: object) -> Typed:
    """Convert `values` to `kind`, ignoring keys that it lacks. `source` is named in errors."""
    try:
        return msgspec.convert(values, kind, strict=False, dec_hook=_as_other_type)
    except msgspec.ValidationError as error:
        raise SettingsError(
            f"{source} is not the result that its reader expects ({error}). "
            "Check the inputs in the rule file."
        ) from None


def _as_other_type(kind: Any, values: Any) -> Any:
    """Decode what msgspec cannot: an array, or a class that has a method `from_stored`."""
    if (typing.get_origin(kind) or kind) is np.ndarray:
        return np.array(values, dtype=float)
    return kind.from_stored(values)
