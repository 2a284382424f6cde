"""How the solvers' errors fall as their grids grow."""

import numpy as np
from matplotlib.ticker import NullFormatter, ScalarFormatter

from macrofin.exhibits.cells import in_words
from macrofin.exhibits.figure import LINES, Chart, legend_above, panels
from macrofin.papers.habit_shared.results import SolverComparison

GRIDS = {"paper": "Paper", "converged": "Converged", "paper_deeper": "Paper, reaching further down"}


def figure_numerics(cases: dict[str, SolverComparison], labels: dict[str, str]) -> Chart:
    """Plot each solver's error against the size of its grid, with a panel for each case."""
    figure, grid = panels(1, len(cases), sharey=True)
    for axes, case, label in zip(grid[0], cases.values(), labels.values(), strict=True):
        for (solver, name), style, marker in zip(GRIDS.items(), LINES, "os^", strict=False):
            curve = case.by_grid_size[solver]
            axes.loglog(curve.points, np.abs(curve.errors), marker=marker, label=name, **style)
        axes.set(
            title=label,
            xlabel="Grid points in surplus consumption",
            xticks=case.by_grid_size["paper"].points,
        )
        axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    grid[0, 0].set_ylabel("Absolute error in the price (%)")
    legend_above(figure, grid[0, 0])
    paper = next(iter(cases.values())).paper_grid
    lowest = f"{paper.lowest_surplus:g}".replace("-", "−")
    return Chart(
        "Error against grid size",
        "Error in the steady-state price-consumption ratio, against the converged solver on a far "
        f"finer grid. The paper's own grid has {paper.surplus_points} points and ends at a log "
        f"surplus ratio of {lowest}; the third line lowers that end in proportion to the points, "
        "until the mean shock under the pricing measure leaves the paper's quadrature range. Both "
        f"stop at {paper.strips:,} quarters and have {in_words(paper.state_points)} points "
        "in each macro state. A dip is a change of sign.",
        figure,
    )
