"""Turn the JSON values of a stored result into the dataclass that its reader declares."""

from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import PlainValidator, TypeAdapter, ValidationError

from macrofin.arrays import Array
from macrofin.errors import SettingsError

Typed = TypeVar("Typed")
# A field that is stored as nested lists, and read as an array.
StoredArray = Annotated[Array, PlainValidator(lambda values: np.array(values, dtype=float))]


def as_type(kind: type[Typed], values: Any, source: object) -> Typed:
    """Return `values` as a `kind`, leaving out the keys that it lacks. `source` names the file."""
    try:
        return TypeAdapter(kind).validate_python(values)
    except ValidationError as error:
        fault = error.errors()[0]
        place = "/".join(map(str, fault["loc"]))
        raise SettingsError(
            f"{source} is not the result that its reader expects ({place}: {fault['msg']}). "
            "Check the inputs in the rule file."
        ) from None
