"""The table that compares the papers' grid with the converged solver and with Monte Carlo."""

from collections.abc import Iterable

from macrofin.exhibits.table import Cell, Number, Table
from macrofin.papers.habit_shared.results import PricedMoments, SolverComparison

METHODS = {"paper": "Paper", "converged": "Converged", "monte_carlo": "Monte Carlo", "se": "s.e."}
MOMENTS = {
    "equity_premium": "Equity premium",
    "equity_volatility": "Equity volatility",
    "nominal_bond_premium": "Nominal bond premium",
    "nominal_bond_beta": "Nominal bond beta",
    "real_bond_volatility": "Real bond volatility",
}
ASSETS = {"claim": "Consumption claim", "nominal_bond": "Nominal bond", "real_bond": "Real bond"}


def table_numerics(
    cases: dict[str, SolverComparison],
    on_grid: dict[str, PricedMoments],
    converged: dict[str, PricedMoments],
    labels: dict[str, str],
) -> Table:
    """Compare prices, moments and Euler equation errors under the two solvers.

    Every argument is a dictionary by case. `on_grid` and `converged` hold the simulated moments
    under the papers' grid and under the converged solver.
    """
    first = next(iter(cases.values()))
    table = Table(
        "The paper's numerics against converged numerics",
        {
            f"{case}_{method}": f"{labels[case]}: {head}".removeprefix(": ")
            for case in cases
            for method, head in METHODS.items()
        },
        "Prices are at zero macro states; ŝ is log surplus consumption less its steady state. "
        f"Monte Carlo uses {first.monte_carlo.paths:,} paths and no grid. Yields "
        "and moments are in annual percent. Euler errors are the absolute log of the expected "
        f"discounted return, in basis points a quarter, at {first.euler_states:,} simulated "
        "states.",
    )
    years = first.bond_quarters // 4
    headings = {
        "claim": "Price over quarterly consumption",
        "nominal_bond": f"{years}-year nominal yield",
        "real_bond": f"{years}-year real yield",
    }
    for asset, heading in headings.items():
        table.section(asset, heading)
        for i, surplus in enumerate(first.surplus):
            cells = [cell for case in cases.values() for cell in _prices(case, asset, i)]
            table.add(f"surplus_{i + 1}", f"ŝ = {surplus:g}".replace("-", "−"), *cells)

    def add(key: str, label: str, pairs: Iterable[tuple[Cell | float, Cell | float]]) -> None:
        table.add(key, label, *(cell for pair in pairs for cell in (*pair, None, None)))

    solvers = [(case.paper, case.converged) for case in cases.values()]
    table.section("moments", "Simulated moments")
    for name, label in MOMENTS.items():
        add(name, label, ((on_grid[case].mean[name], converged[case].mean[name]) for case in cases))
    table.section("mean_error", "Mean Euler error")
    for name, label in ASSETS.items():
        add(name, label, ((a.mean_error_bp[name], b.mean_error_bp[name]) for a, b in solvers))
    table.section("largest_error", "Largest Euler error")
    for name, label in ASSETS.items():
        add(name, label, ((a.largest_error_bp[name], b.largest_error_bp[name]) for a, b in solvers))
    table.section("estimate", "Solver's own estimate")
    errors = [case.converged.estimated_error for case in cases.values()]
    percent = [None if error is None else Number(100 * error, 3) for error in errors]
    add("price_error", "Largest price error (%)", ((None, error) for error in percent))
    return table


def _prices(case: SolverComparison, asset: str, i: int) -> list[Number]:
    """Return one asset's cells at the i-th value of surplus consumption."""
    digits = 2 if asset == "claim" else 4
    methods = (case.paper, case.converged, case.monte_carlo)
    error = Number(case.monte_carlo.standard_errors[asset][i], digits, parentheses=True)
    return [*(Number(method.prices[asset][i], digits) for method in methods), error]
