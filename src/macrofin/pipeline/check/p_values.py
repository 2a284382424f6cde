"""Compare the p-values behind a table's stars with those of the regressions that it shows."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from macrofin.exhibits.records import RecordedNumber, TableRecord
from macrofin.pipeline.results import Result


def p_value_faults(record: TableRecord, results: Iterable[str]) -> Iterator[str]:
    """Describe each cell whose p-value is not that of its coefficient in the files `results`.

    A cell that is no coefficient of theirs is passed over, as nothing says how it was tested.
    """
    tested = {key: number for key, number in record.numbers.items() if number.p_value != 1}
    if not tested:
        return
    coefficients = [x for file in results for x in _coefficients(Result.load(file).values)]
    for key, number in tested.items():
        stored = [x["p_value"] for x in coefficients if _shows(number, x)]
        if stored and not any(math.isclose(number.p_value, p_value) for p_value in stored):
            yield (
                f"the stars of {key} come from a p-value of {number.p_value:.3g}, but its "
                f"regression has {stored[0]:.3g}"
            )


def _coefficients(values: object) -> Iterator[Mapping[str, Any]]:
    """Yield every stored `Coefficient` in nested dictionaries and lists."""
    if isinstance(values, Mapping):
        if all(isinstance(values.get(name), float) for name in ("estimate", "se", "p_value")):
            yield values
        values = list(values.values())
    if isinstance(values, list):
        for value in values:
            yield from _coefficients(value)


def _shows(number: RecordedNumber, coefficient: Mapping[str, Any]) -> bool:
    """Whether a cell is this coefficient: it has the same value or, in other units, t statistic."""
    estimate, error = coefficient["estimate"], coefficient["se"]
    return number.value == estimate or (
        min(number.standard_error, error) > 0
        and math.isclose(abs(number.value) / number.standard_error, abs(estimate) / error)
    )
