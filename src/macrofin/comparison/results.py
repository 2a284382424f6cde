"""The stored results that the comparison reads."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Quantities:
    """What `quantities.entry` stores. That module lists the keys and their units."""

    numbers: dict[str, float]
    undefined: dict[str, str]  # for each key without a number, the reason
    remark: str


@dataclass(frozen=True, kw_only=True)
class DataQuantities(Quantities):
    """From the rule `summarise_data`."""

    sample: str  # the part of the model's sample that the data cover


@dataclass(frozen=True, kw_only=True)
class ModelAndData:
    """One model's results, and the data's over its sample."""

    variants: dict[str, Quantities]  # of the model, by key
    data: DataQuantities
