"""Draw the model's and the data's VAR responses, for both habit papers."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from macrofin.exhibits.figure import BAND, LINES

RESPONSE_LABELS = ("Output gap (%)", "Inflation (annual %)", "Funds rate (annual %)")
INNOVATIONS = ("Output gap", "Inflation", "Funds rate")
METHOD = (
    "Shocks are one standard deviation, orthogonalised in the order output gap, inflation, funds "
    "rate. Model responses average 100 simulated samples as long as the data. Bands hold 95% of "
    "1,000 parametric bootstrap samples."
)


def draw_response(axes: Axes, fit: Mapping[str, Any], variable: int, shock: int) -> None:
    """Draw one response from the result of the rule `compare_responses`."""
    model, data, lower, upper = (
        np.array(fit[name])[:, variable, shock] for name in ("model", "data", "lower", "upper")
    )
    axes.plot(model, label="Model", **LINES[0])
    axes.plot(data, label="Data", **LINES[1])
    axes.fill_between(range(len(data)), lower, upper, label="95% band", **BAND)
    axes.set_xlim(0, len(data) - 1)
