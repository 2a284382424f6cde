"""Draw the model's and the data's VAR responses, for both habit papers."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from macrofin.exhibits.figure import BAND, LINES

RESPONSE_LABELS = ("Output gap (%)", "Inflation (annual %)", "Funds rate (annual %)")
INNOVATIONS = ("Output gap", "Inflation", "Funds rate")


def method_note(fit: Mapping[str, Any]) -> str:
    """Say how the rule `compare_responses` made its result."""
    return (
        "Shocks are one standard deviation, orthogonalised in the order output gap, inflation, "
        f"funds rate. Model responses average {fit['model_samples']:,} simulated samples as long "
        f"as the data. Bands hold {fit['coverage']:.0%} of {fit['bootstrap_samples']:,} parametric "
        "bootstrap samples."
    )


def draw_response(axes: Axes, fit: Mapping[str, Any], variable: int, shock: int) -> None:
    """Draw one response from the result of the rule `compare_responses`."""
    model, data, lower, upper = (
        np.array(fit[name])[:, variable, shock] for name in ("model", "data", "lower", "upper")
    )
    axes.plot(model, label="Model", **LINES[0])
    axes.plot(data, label="Data", **LINES[1])
    axes.fill_between(range(len(data)), lower, upper, label=f"{fit['coverage']:.0%} band", **BAND)
    axes.set_xlim(0, len(data) - 1)
