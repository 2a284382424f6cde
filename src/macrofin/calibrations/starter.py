"""Write a calibration file to start from, given a Dynare file or a results file."""

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from macrofin.calibrations.calibration import DYNARE
from macrofin.calibrations.dynare_source import MacroModel
from macrofin.errors import SettingsError
from macrofin.formats import FORMAT

KEY_BY_SUFFIX = {".mod": "file", ".dyn": "file", ".mat": "results"}
_SETTINGS = """
# Fill these in with the variables below, in quarterly decimals: 0.01 is one percent a quarter.
consumption_growth:    # such as (c - c(-1)) / 100, or log(C / C(-1))
inflation:             # such as pi / 100, or 0 in a real model
nominal_rate:          # from this quarter to the next, such as r / 100, or log(R)

# These are optional. docs/dynare.md explains them, and has more.
# policy_shock: NAME
# bond_wedge: residual
# stderr: {NAME: 0.25}
# preferences: {gamma: 2, theta0: 0.87}
"""


def starter_calibration(path: Path) -> str:
    """Return the text of a calibration file in the current folder that names the model at `path`.

    Its three expressions are left empty, and comments list the model's variables and shocks.
    """
    key = KEY_BY_SUFFIX[path.suffix.lower()]
    model = MacroModel.read({key: str(path), "root": "."})
    try:
        sizes = [f"{size:g}" for size in np.sqrt(np.diag(model.assign({}).covariance))]
    except SettingsError:  # the file may need values that only the calibration can give
        sizes = ["?"] * len(model.file.shocks)
    shocks = {
        name: f"stderr {size:<10} {label}"
        for (name, label), size in zip(model.file.shocks.items(), sizes, strict=True)
    }
    quoted = json.dumps(path.as_posix(), ensure_ascii=False)
    return (
        f"format: {FORMAT}\nmodel: {DYNARE}\n{key}: {quoted}\n{_SETTINGS}\n"
        f"# Variables\n{_commented(model.file.variables)}\n\n# Shocks\n{_commented(shocks)}"
    )


def _commented(labels: Mapping[str, str]) -> str:
    """Return a comment line for each name. A line break in a label would end the comment."""
    width = max(map(len, labels), default=0)
    lines = (f"#   {name:<{width}}  {label}".rstrip() for name, label in labels.items())
    return "\n".join("".join(x if x.isprintable() else " " for x in line) for line in lines)
