"""`macrofin.plot`: the workflow's figures, drawn from Python on the user's own axes."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, get_args

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes

from macrofin.empirics.moment_names import MOMENTS
from macrofin.errors import SettingsError
from macrofin.exhibits.figure import WIDTH, legend_entries
from macrofin.habit.arguments import require_type
from macrofin.habit.news import MEASURES, EventStudy, News
from macrofin.habit.runs import stored_runs
from macrofin.habit.solution import Solution
from macrofin.papers.own_model.blocks import NewsSize
from macrofin.papers.own_model.choices import (
    MACRO_SERIES,
    MAX_VARIANTS,
    check_regressors,
    read_regressors,
)
from macrofin.papers.own_model.exhibits import drawing
from macrofin.papers.own_model.exhibits.labels import Labels
from macrofin.papers.own_model.results import AnnouncementSlopes, EstimationRecord
from macrofin.papers.own_model.simulations import announcement_slopes, shock_responses
from macrofin.pipeline.settings import validated
from macrofin.validation import unknown_name

Figures = Literal["macro_responses", "asset_responses", "state_dependence"]
RUNS = 10  # behind the slopes by decile


def plot(
    solutions: Solution | Mapping[str, Solution],
    figure: Figures = "macro_responses",
    axes: Any = None,
    *,
    shocks: Sequence[str] = (),
    series: Sequence[str] = (),
    labels: Mapping[str, str] | None = None,
    news: Mapping[str, Mapping[str, Any]] | None = None,
    regressors: Sequence[Any] = ("funds",),
) -> Any:
    """Draw one of an own model's figures, with the code that the workflow uses.

    Parameters
    ----------
    solutions
        The result of `solve`, or several by name, which get a line each.
    figure
        "macro_responses" or "asset_responses", with a row of panels for each shock; or
        "state_dependence", with a row for each regressor.
    axes
        Matplotlib axes, as many as the figure has panels, row by row. By default a new figure is
        made with pyplot.
    shocks, series, labels
        The shocks and the macro series to draw, and your own labels by name, as under
        [`show` and `labels`](own-paper.md#names-and-choices).
    news, regressors
        For "state_dependence", as [in a scenario](own-paper.md#several-kinds-of-news):
        `news={"e_r": {"bp": 6.5}}`.

    Returns
    -------
    numpy.ndarray
        The axes, (rows, columns).
    """
    variants = dict(solutions) if isinstance(solutions, Mapping) else {"Model": solutions}
    if not 0 < len(variants) <= MAX_VARIANTS:
        raise SettingsError(f"Give 1 to {MAX_VARIANTS} solutions, not {len(variants)}.")
    for solution in variants.values():
        require_type("solution", solution, Solution)
    if figure not in get_args(Figures):
        raise SettingsError(unknown_name("figure", figure, get_args(Figures)))
    names = Labels(labels or {})
    if figure == "state_dependence":
        study = _study(news, regressors)
        slopes = {name: _slopes(solution, study) for name, solution in variants.items()}
        grid = _grid(axes, len(study.regressors), len(drawing.assets_with_slopes(slopes)))
        drawing.draw_state_dependence(grid, slopes, names.regressors(study))
    else:
        responses = {name: shock_responses(solution) for name, solution in variants.items()}
        dynamics = next(iter(variants.values())).economy.dynamics
        wanted = names.series(series or (*MACRO_SERIES, *dynamics.series_names))
        every_shock = {x: names.own.get(x, x) for model in responses.values() for x in model.paths}
        for shock in set(shocks) - every_shock.keys():
            raise SettingsError(unknown_name("shock", shock, every_shock))
        rows, columns = drawing.response_grid(
            responses,
            wanted if figure == "macro_responses" else drawing.ASSETS,
            every_shock,
            shocks,
        )
        for name in set(series) - columns.keys() if figure == "macro_responses" else ():
            known = (*MACRO_SERIES, "real_rate", "surplus", *dynamics.series_names)
            raise SettingsError(unknown_name("series", name, known))
        grid = _grid(axes, len(rows), len(columns))
        drawing.draw_responses(grid, responses, rows, columns)
    if len(entries := legend_entries(*grid.flat)) > 1:
        grid[0, 0].legend(entries.values(), entries.keys(), frameon=False, fontsize="small")
    return grid


def plot_fit(estimation: EstimationRecord, axes: Axes | None) -> Axes:
    """Draw the figure of an estimation's fit on `axes`, or in a new figure."""
    labels = {name: moment.label for name, moment in MOMENTS.items()}
    if axes is None:
        height = 1.1 + 0.25 * len(drawing.gaps_by_row(estimation, labels))
        _, axes = pyplot.subplots(figsize=(WIDTH, height), layout="constrained")
    drawing.draw_fit(axes, estimation, labels)
    axes.legend(frameon=False)
    return axes


def _grid(axes: Any, rows: int, columns: int) -> Any:
    """Return the user's axes as a (rows, columns) array, or make new ones."""
    if axes is None:
        size = (max(WIDTH, 1.9 * columns), 0.9 + 1.5 * rows)
        return pyplot.subplots(rows, columns, figsize=size, squeeze=False, layout="constrained")[1]
    grid = np.ravel(np.array(axes, dtype=object))
    if len(grid) != rows * columns or not all(isinstance(one, Axes) for one in grid):
        raise SettingsError(
            f"This figure needs {rows * columns} matplotlib axes, in {rows} rows and {columns} "
            "columns. Choose its panels with `shocks` and `series`."
        )
    return grid.reshape(rows, columns)


def _study(news: Mapping[str, Mapping[str, Any]] | None, regressors: Sequence[Any]) -> EventStudy:
    if not news:
        raise SettingsError(
            'This figure needs the announced shocks, as in news={"e_r": {"bp": 6.5}}.'
        )
    sizes = {shock: validated(NewsSize, size, f"news, {shock}") for shock, size in news.items()}
    try:
        study = EventStudy(
            news=tuple(News(shock=shock, **size.model_dump()) for shock, size in sizes.items()),
            regressors=read_regressors(regressors) or {"funds": MEASURES["funds"]},
        )
    except ValueError as error:
        raise SettingsError(f"regressors: {error}") from None
    check_regressors(study)
    return study


def _slopes(solution: Solution, study: EventStudy) -> AnnouncementSlopes:
    study.check_sizes(solution.economy.dynamics, refuse=True)
    slopes = stored_runs(announcement_slopes(solution, study, RUNS, seed=0), RUNS)
    numerics: Any = "paper" if solution.on_paper_grid else "converged"
    return AnnouncementSlopes(**slopes, numerics=numerics, study=study)
