"""The stored results that the comparison reads."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Quantities:
    """One model's quantities, as stored by `quantities.entry`. That module gives the units."""

    numbers: dict[str, float]
    undefined: dict[str, str]  # for each key without a number, the reason
    remark: str  # for the table's note; may be empty


@dataclass(frozen=True, kw_only=True)
class DataQuantities(Quantities):
    """The same quantities in the data, as stored by the rule `summarise_data`."""

    sample: str  # the part of the model's sample that the data cover


@dataclass(frozen=True, kw_only=True)
class ModelAndData:
    """The quantities of each variant of a model, and those of the data over its sample."""

    variants: dict[str, Quantities]  # of the model, by key
    data: DataQuantities
