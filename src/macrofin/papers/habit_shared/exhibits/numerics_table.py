"""How accurate the papers' numerics are: one table and one figure, for either habit paper."""

import itertools
from typing import Any

import numpy as np
from matplotlib.ticker import NullFormatter, ScalarFormatter

from macrofin.exhibits.cells import in_words
from macrofin.exhibits.figure import LINES, Chart, legend_above, panels
from macrofin.exhibits.table import Number, Table

SOLVERS = {"paper": "Paper", "converged": "Converged"}
GRIDS = SOLVERS | {"paper_deeper": "Paper, reaching further down"}
MOMENTS = {
    "equity_premium": "Equity premium",
    "equity_volatility": "Equity volatility",
    "nominal_bond_premium": "Nominal bond premium",
    "nominal_bond_beta": "Nominal bond beta",
    "real_bond_volatility": "Real bond volatility",
}
ASSETS = {"claim": "Consumption claim", "nominal_bond": "Nominal bond", "real_bond": "Real bond"}


def table_numerics(*results: dict[str, Any], labels: list[str]) -> Table:
    """`results` are each case's comparison, then each case's moments under each solver."""
    cases, moments = results[: len(labels)], results[len(labels) :]
    for (case, solver), simulated in zip(itertools.product(cases, SOLVERS), moments, strict=True):
        case[solver]["moments"] = simulated["mean"]
    years = cases[0]["bond_quarters"] // 4
    methods = (*SOLVERS.values(), "Monte Carlo", "s.e.")
    table = Table(
        "The paper's numerics against converged numerics",
        [f"{label}: {method}".removeprefix(": ") for label in labels for method in methods],
        "Prices are at zero macro states; ŝ is log surplus consumption less its steady state. "
        f"Monte Carlo uses {cases[0]['monte_carlo']['paths']:,} paths and no grid. Yields "
        "and moments are in annual percent. Euler errors are the absolute log of the expected "
        f"discounted return, in basis points a quarter, at {cases[0]['euler_states']:,} simulated "
        "states.",
    )
    headings = {
        "claim": "Price over quarterly consumption",
        "nominal_bond": f"{years}-year nominal yield",
        "real_bond": f"{years}-year real yield",
    }
    for asset, heading in headings.items():
        table.section(heading)
        digits = 2 if asset == "claim" else 4
        for i, surplus in enumerate(cases[0]["surplus"]):
            cells = []
            for case in cases:
                cells += [
                    Number(case[m]["prices"][asset][i], digits) for m in (*SOLVERS, "monte_carlo")
                ]
                error = case["monte_carlo"]["standard_errors"][asset][i]
                cells.append(Number(error, digits, parentheses=True))
            table.add(f"ŝ = {surplus:g}".replace("-", "−"), *cells)

    for heading, group, rows in (
        ("Simulated moments", "moments", MOMENTS),
        ("Mean Euler error", "mean_error_bp", ASSETS),
        ("Largest Euler error", "largest_error_bp", ASSETS),
    ):
        table.section(heading)
        for name, label in rows.items():
            values = [
                (c["paper"][group][name], c["converged"][group][name], None, None) for c in cases
            ]
            table.add(label, *(value for case in values for value in case))
    table.section("Solver's own estimate")
    estimates = [
        (None, Number(100 * c["converged"]["estimated_error"], 3), None, None) for c in cases
    ]
    table.add("Largest price error (%)", *(cell for case in estimates for cell in case))
    return table


def figure_numerics(*cases: dict[str, Any], labels: list[str]) -> Chart:
    figure, grid = panels(1, len(cases), sharey=True)
    for axes, case, label in zip(grid[0], cases, labels, strict=True):
        for (solver, name), style, marker in zip(GRIDS.items(), LINES, "os^", strict=False):
            curve = case["by_grid_size"][solver]
            axes.loglog(
                curve["points"], np.abs(curve["errors"]), marker=marker, label=name, **style
            )
        axes.set(
            title=label,
            xlabel="Grid points in surplus consumption",
            xticks=case["by_grid_size"]["paper"]["points"],
        )
        axes.xaxis.set(major_formatter=ScalarFormatter(), minor_formatter=NullFormatter())
    grid[0, 0].set_ylabel("Absolute error in the price (%)")
    legend_above(figure, grid[0, 0])
    paper = cases[0]["paper_grid"]
    lowest = f"{paper['lowest_surplus']:g}".replace("-", "−")
    return Chart(
        "Error against grid size",
        "Error in the steady-state price-consumption ratio, against the converged solver on a far "
        f"finer grid. The paper's own grid has {paper['surplus_points']} points and ends at a log "
        f"surplus ratio of {lowest}; the third line lowers that end in proportion to the points, "
        "until the mean shock under the pricing measure leaves the paper's quadrature range. Both "
        f"stop at {paper['strips']:,} quarters and have {in_words(paper['state_points'])} points "
        "in each macro state. A dip is a change of sign.",
        figure,
    )
