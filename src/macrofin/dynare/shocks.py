"""Build the shocks' covariance matrix from the file's shocks blocks."""

import math
import re
from collections.abc import Callable

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare.model_file import ModelFile
from macrofin.dynare.statements import Statement
from macrofin.dynare.syntax import Node, parse
from macrofin.validation import unknown_name

_ENTRY = re.compile(
    r"(?P<word>var|corr)\s+(?P<names>\w+(\s*,\s*\w+)?)\s*(=|$)|(?P<continuation>stderr|periods|values)\b",
    re.IGNORECASE,
)


def apply_shocks_block(
    covariance: Array, block: Statement, model: ModelFile, number: Callable[[Node], float]
) -> Array:
    """Return the covariance matrix, (n_shocks, n_shocks), updated by one shocks block.

    `number` evaluates an expression. Deterministic shock paths, and measurement errors on observed
    variables, are ignored. Correlations are applied last, with the block's final variances.
    """
    if block.has_option("surprise") or block.has_option("learnt_in"):
        return covariance
    covariance = covariance * (not block.has_option("overwrite"))
    shocks, correlations = list(model.shocks), {}
    names: list[str] = []
    for entry in block.entries:
        if not (match := _ENTRY.match(entry.text)) or not (names or match["names"]):
            raise entry.place.error(
                "expected 'var e; stderr x;', 'var e = x;' or 'corr e, u = x;'."
            )
        word = (match["word"] or match["continuation"]).lower()
        names = re.findall(r"\w+", match["names"]) if match["names"] else names
        for name in names:
            if name not in model.shocks and name not in model.variables:
                raise entry.place.error(unknown_name("shock", name, shocks))
        has_value = word == "stderr" or match[0].endswith("=")
        if not has_value or not set(names) <= model.shocks.keys():
            continue
        value = number(parse(entry.text[match.end() :], entry.places, "expression"))
        i, j = shocks.index(names[0]), shocks.index(names[-1])
        if word == "corr" and (i == j or abs(value) > 1):
            raise entry.place.error("a correlation needs two shocks, and a value from -1 to 1.")
        if word == "var" and i == j and value < 0:
            raise entry.place.error(f"the variance of {names[0]} is negative.")
        if word == "corr":
            correlations[i, j] = value
        else:
            covariance[i, j] = covariance[j, i] = value * value if word == "stderr" else value
    for (i, j), value in correlations.items():
        covariance[i, j] = covariance[j, i] = value * math.sqrt(covariance[i, i] * covariance[j, j])
    if not np.isfinite(covariance).all():
        raise block.place.error("a variance here is not a finite number.")
    return covariance
