"""Turn the JSON values of a stored result into the dataclass that its reader declares.

This is msgspec's work and not pydantic's, whose import would be a quarter of a short job.
"""

import typing
from typing import Any, TypeVar

from macrofin.errors import SettingsError

Typed = TypeVar("Typed")


def as_type(kind: type[Typed], values: Any, source: object) -> Typed:
    """Return `values` as a `kind`, leaving out the keys that it lacks. `source` names the file."""
    import msgspec  # here, as Snakemake and some jobs read no results

    try:
        return msgspec.convert(values, kind, strict=False, dec_hook=_as_other_type)
    except msgspec.ValidationError as error:
        raise SettingsError(
            f"{source} is not the result that its reader expects ({error}). "
            "Check the inputs in the rule file."
        ) from None


def _as_other_type(kind: Any, values: Any) -> Any:
    """Read an array from nested lists, or a class with a layout of its own by its `from_stored`."""
    import numpy as np  # here, as many jobs read no arrays

    if (typing.get_origin(kind) or kind) is np.ndarray:
        return np.array(values, dtype=float)
    return kind.from_stored(values)
