"""The tables of identification: ranges of the parameters and the beta over near-optimal fits."""

from collections.abc import Iterable

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.cpv2020.constants import NEAR_BEST, PERIODS
from macrofin.papers.cpv2020.exhibits.columns import period_columns
from macrofin.papers.cpv2020.exhibits.parameter_table import ROUNDING
from macrofin.papers.cpv2020.results import BondBetas, PeriodEstimation
from macrofin.papers.cpv2020.uncertainty import other_draws_note

HEADS = {"grid": "Grids", "best": "Best", "lowest": "Lowest", "highest": "Highest"}
UNCHECKED_TOLERANCE = 10.0  # more than the width of any parameter's bounds


def table_identification(
    estimations: dict[str, PeriodEstimation], betas: dict[str, BondBetas]
) -> Table:
    """Show the beta and each parameter at the grids' and the global optimum, and their ranges."""
    return _identification_table(
        "What the moments identify", estimations, betas, other_draws_note()
    )


def table_identification_restricted(
    estimations: dict[str, PeriodEstimation], betas: dict[str, BondBetas]
) -> Table:
    """Show the same ranges for the model in which habit does not depend on the output gap."""
    flat = (
        "Two combinations of the slopes change no moment here; among the points that fit equally "
        "well, Best is the one whose slopes on the output gap are nearest zero."
    )
    title = "What the moments identify with θ_1 = θ_2 = 0"
    return _identification_table(
        title, estimations, betas, f"{flat} {other_draws_note(restricted=True)}"
    )


def _identification_table(
    title: str,
    estimations: dict[str, PeriodEstimation],
    betas: dict[str, BondBetas],
    extra_note: str,
) -> Table:
    fits = [estimations[period] for period in PERIODS]
    priced = [betas[period] for period in PERIODS]
    columns = {"symbol": "Symbol", **period_columns(HEADS)}
    table = Table(title, columns, f"{_note(priced)} {extra_note}")

    table.section("beta", "A. Beta of the five-year nominal bond")
    cells: list[Cell | float] = []
    without_correlation: list[Cell | float] = []
    for b in priced:
        cells += [b.grid, b.best, *_range([b.best, *b.near_best])]
        without_correlation += [None, None, *_range([b.best, *b.near_best, *b.without_correlation])]
    table.add("all_moments", "All 52 moments", None, *cells)
    table.add("responses", "The 51 responses alone", None, *without_correlation)

    table.section("parameters", "B. Parameters")
    for name in fits[0].estimates:
        if name == "omitted_root":  # it labels the equilibrium, and its range is not searched
            continue
        cells = []
        for fit in fits:
            values = [point[name] for point in (fit.estimates, *fit.near_best)]
            best = Number(fit.estimates[name], rounding_error=ROUNDING)
            cells += [fit.grid[name], best, *_range(values)]
        table.add(name, PARAMETERS[name].label, Symbol(PARAMETERS[name].symbol), *cells)

    table.section("fit", "Fit")
    cells = [x for fit in fits for x in (fit.grid_objective, fit.objective, None, None)]
    table.add("objective", "Objective", None, *cells)
    return table


def _range(values: Iterable[float | None]) -> list[Cell]:
    found = [value for value in values if value is not None]
    if not found:
        return [None, None]
    # The searches stop before they converge, so rounding affects where they end. These settings
    # keep the reproducibility check from comparing the numbers with the archive, and from counting
    # them as checked.
    return [
        Number(end, given=True, rounding_error=UNCHECKED_TOLERANCE)
        for end in (min(found), max(found))
    ]


def _note(priced: list[BondBetas]) -> str:
    points = [beta for b in priced for beta in (*b.near_best, *b.without_correlation)]
    note = (
        "The column Grids gives the best point of Appendix F's two grids, and Best that of the "
        f"global search. A point fits about as well if its objective is within {NEAR_BEST:g} of "
        "the best. Lowest and Highest are the extremes that local searches found among such "
        "points, so the true ranges may be wider; they are not confidence intervals. The searches "
        "minimise and maximise each parameter and the bond's exposure to consumption. Each "
        f"extreme point is then priced and simulated in {priced[0].runs} runs. The 52nd moment, "
        "the correlation of the five-year funds rate with the output gap, is closely related to "
        "the beta, so the second row leaves it out of the objective, with the same upper limit on "
        "the objective. Units are those of the table of parameters."
    )
    if missing := points.count(None):
        note += (
            f" At {missing} of the {len(points)} extreme points there is no beta, because the "
            "levered firm goes bankrupt in most runs or the solver gives no price."
        )
    return note
