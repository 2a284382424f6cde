"""Wording that the tables and the figures share."""

from collections.abc import Iterable

from macrofin.papers.p2025.results import Betas

GROUP_LABELS = {
    "shocks": "Shock volatilities",
    "rule": "Whole policy rule",
    "inertia": "Its inertia",
    "weights": "Its two weights",
    "expectations": "Adaptive expectations",
}
PROJECTION_LABELS = {
    "gap_on_inflation": "Output gap on inflation",
    "rate_on_inflation": "Funds rate on inflation",
    "gap_on_rate": "Output gap on the funds rate",
}
PROJECTIONS_NOTE = (
    "Slopes from regressing one variable, h quarters ahead, on another, controlling for the "
    "regressor's lag. The output gap is in percent, and in the data is led one more quarter; "
    "inflation and the funds rate are in annual percent. Standard errors are Newey and West's, "
    "with h lags."
)


def betas_note(points: Iterable[Betas]) -> str:
    """Say how the betas were computed, and why any are missing."""
    points = list(points)
    note = (
        "Betas are slopes of 10-year bonds' quarterly excess returns on that of stocks. Each point "
        f"is solved again with converged numerics, and averages {points[0].runs} runs of "
        f"{points[0].quarters:,} quarters on the same draws."
    )
    if failures := dict.fromkeys(point.failure for point in points if point.failure):
        note += f" Points without a beta (n.a.) have {' or '.join(failures)}."
    return note
