"""Draw the model's and the data's VAR responses, for both papers of 2020."""

from matplotlib.axes import Axes

from macrofin.exhibits.figure import BAND, LINES
from macrofin.papers.habit_shared.var_results import VarResponses

RESPONSE_LABELS = ("Output gap (%)", "Inflation (annual %)", "Funds rate (annual %)")
INNOVATIONS = ("Output gap", "Inflation", "Funds rate")


def method_note(*fits: VarResponses) -> str:
    """Return the note on how responses and bands were computed. `fits` has one for each sample."""
    bands = [fit.bands for fit in fits]
    mean = " and ".join(f"{band.mean_coverage:.0%}" for band in bands)
    lowest = " and ".join(f"{band.lowest_coverage:.0%}" for band in bands)
    explosive = " and ".join(f"{band.explosive:,}" for band in bands)
    return (
        "Shocks are one standard deviation, orthogonalised in the order output gap, inflation, "
        f"funds rate. Model responses average {fits[0].model_samples:,} simulated samples as long "
        "as the data, so both lines share the bias of least squares. The band corrects for it "
        f"(Kilian, 1998), with {bands[0].samples:,} parametric bootstrap samples; {explosive} of "
        f"the uncorrected ones are explosive. In {bands[0].trials:,} samples from the estimated "
        f"VAR, such bands cover the true responses {mean} of the time, and at worst {lowest}."
    )


def draw_response(axes: Axes, fit: VarResponses, variable: int, shock: int) -> None:
    """Draw the response of `variable` to `shock` in the model, and in the data with its band."""
    model, data, lower, upper = (
        paths[:, variable, shock]
        for paths in (fit.model, fit.data, fit.bands.lower, fit.bands.upper)
    )
    axes.plot(model, label="Model", **LINES[0])
    axes.plot(data, label="Data", **LINES[1])
    label = f"{fit.bands.level:.0%} band"
    axes.fill_between(range(len(data)), lower, upper, label=label, **BAND)
    axes.set_xlim(0, len(data) - 1)
