"""Draw the model's and the data's VAR responses, for both habit papers."""

from matplotlib.axes import Axes

from macrofin.exhibits.figure import BAND, LINES
from macrofin.papers.habit_shared.results import VarResponses

RESPONSE_LABELS = ("Output gap (%)", "Inflation (annual %)", "Funds rate (annual %)")
INNOVATIONS = ("Output gap", "Inflation", "Funds rate")


def method_note(fit: VarResponses) -> str:
    """Say how the rule `compare_responses` made its result."""
    return (
        "Shocks are one standard deviation, orthogonalised in the order output gap, inflation, "
        f"funds rate. Model responses average {fit.model_samples:,} simulated samples as long "
        f"as the data. Bands hold {fit.coverage:.0%} of {fit.bootstrap_samples:,} parametric "
        "bootstrap samples."
    )


def draw_response(axes: Axes, fit: VarResponses, variable: int, shock: int) -> None:
    """Draw one response from the result of the rule `compare_responses`."""
    model, data, lower, upper = (
        paths[:, variable, shock] for paths in (fit.model, fit.data, fit.lower, fit.upper)
    )
    axes.plot(model, label="Model", **LINES[0])
    axes.plot(data, label="Data", **LINES[1])
    axes.fill_between(range(len(data)), lower, upper, label=f"{fit.coverage:.0%} band", **BAND)
    axes.set_xlim(0, len(data) - 1)
