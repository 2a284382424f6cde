"""The figures of an own model, each with its title and note. `drawing` draws their panels.

The figures of a sweep and of the numerics are imported, so that the workflow finds them here.
"""

from macrofin.errors import NumericsError
from macrofin.exhibits.figure import Chart, legend_above, panels
from macrofin.papers.habit_shared.exhibits.cells import simulation_note
from macrofin.papers.habit_shared.exhibits.numerics_figure import figure_numerics as figure_numerics
from macrofin.papers.habit_shared.exhibits.sweep_figure import figure_sweep as figure_sweep
from macrofin.papers.own_model.exhibits import drawing
from macrofin.papers.own_model.results import AnnouncementSlopes, EstimationRecord, ShockResponses


def figure_macro_responses(
    variants: dict[str, ShockResponses],
    series: dict[str, str],
    shocks: dict[str, str],
    chosen: list[str],
) -> Chart:
    """Draw the `series` after each shock. Both arguments hold labels by name."""
    return _responses("Responses of the macroeconomy", variants, series, shocks, chosen)


def figure_asset_responses(
    variants: dict[str, ShockResponses], shocks: dict[str, str], chosen: list[str]
) -> Chart:
    """Draw stocks and yields after each shock. A single model also has their two parts."""
    chart = _responses("Responses of asset prices", variants, drawing.ASSETS, shocks, chosen)
    if len(variants) == 1:
        chart.note += " The risk-neutral and risk-premium parts add up to the whole."
    return chart


def figure_state_dependence(
    variants: dict[str, AnnouncementSlopes], regressors: dict[str, str]
) -> Chart:
    """Draw the slopes on each measure of the surprise by decile of surplus consumption."""
    assets = _or_error(drawing.assets_with_slopes(variants))
    figure, grid = panels(len(regressors), len(assets), height=0.8 + 1.9 * len(regressors))
    drawing.draw_state_dependence(grid, variants, regressors)
    legend_above(figure, grid[0, 0])
    return Chart(
        "State dependence of the responses to policy news",
        f"Slopes on {' and '.join(regressors.values())} within deciles of surplus consumption just "
        "before the announcement; low deciles have high risk aversion. "
        f"{simulation_note(next(iter(variants.values())))}",
        figure,
    )


def figure_fit(estimation: EstimationRecord, labels: dict[str, str]) -> Chart:
    """Draw the gap between the model and each target, in standard errors."""
    figure, grid = panels(height=min(1.1 + 0.2 * len(drawing.gaps_by_row(estimation, labels)), 8))
    drawing.draw_fit(grid[0, 0], estimation, labels)
    legend_above(figure, grid[0, 0])
    return Chart(
        "Gaps between the estimated model and the data",
        "Each point is a moment of the model less its target, in standard errors of the target. "
        "The band is 1.96 of them to either side. The objective is the sum of the squared gaps of "
        "the targeted moments.",
        figure,
    )


def _responses(
    title: str,
    variants: dict[str, ShockResponses],
    series: dict[str, str],
    shocks: dict[str, str],
    chosen: list[str],
) -> Chart:
    rows, columns = drawing.response_grid(variants, series, shocks, chosen)
    height = 0.9 + min(1.3, 6.3 / len(_or_error(rows))) * len(rows)
    figure, grid = panels(len(rows), len(_or_error(columns)), height=height, sharex=True)
    drawing.draw_responses(grid, variants, rows, columns)
    if len(variants) > 1 or series == drawing.ASSETS:
        legend_above(figure, *grid.flat)
    others = len({name for model in variants.values() for name in model.paths} - rows.keys())
    reason = "" if chosen else ", which move asset prices less,"
    return Chart(
        title,
        "Each row is one of the model's shocks, of one standard deviation, from the steady state."
        + f" {others} more{reason} {'is' if others == 1 else 'are'} not shown." * (others > 0),
        figure,
    )


def _or_error(shown: dict[str, str]) -> dict[str, str]:
    if not shown:
        raise NumericsError(
            "There is nothing to draw: no variant can be priced, or no shock under 'show' has a "
            "variance. The scenario's tables give the reasons."
        )
    return shown
