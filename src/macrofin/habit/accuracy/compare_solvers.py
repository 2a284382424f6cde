"""Compare the two solvers with each other and with Monte Carlo prices."""

from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.habit.accuracy.euler_errors import euler_errors
from macrofin.habit.accuracy.monte_carlo import BATCH, monte_carlo_prices
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS, PAPER_STRIPS, Prices
from macrofin.habit.pricing.converged import solve_at_fineness
from macrofin.habit.pricing.paper_grid import CORNERS, LOWEST_SURPLUS, paper_grid, solve_on_grid
from macrofin.habit.simulation import draw_path
from macrofin.habit.solution import Numerics, solve

SURPLUS = np.array([0.0, -1.0, -3.0])


def compare_solvers(
    economy: Economy, *, bond_quarters: int, tolerance: float, batches: int, seed: int
) -> dict[str, Any]:
    """Return both solvers' prices and Euler errors, and Monte Carlo prices with standard errors.

    Prices are at Y = 0 and each ŝ in `SURPLUS`: the price-consumption ratio, and bond yields in
    annual percent. Euler errors are in basis points, at every 20th quarter of a simulated path.
    """
    states = np.zeros((len(SURPLUS), len(economy.dynamics.states)))
    path = draw_path(economy, np.random.default_rng(seed))
    visited_states, visited_surplus = path.states[::20], path.surplus[::20]

    def in_reported_units(log_prices: Array) -> dict[str, Array]:
        claim, real, nominal = log_prices
        scale = -400 / bond_quarters
        return {"claim": np.exp(claim), "real_bond": scale * real, "nominal_bond": scale * nominal}

    def with_solver(numerics: Numerics) -> dict[str, Any]:
        solution = solve(economy, numerics, tolerance)
        prices = solution.prices
        bonds = [prices.log_bond_price(bond, bond_quarters, states, SURPLUS) for bond in BONDS]
        claim = prices.log_price_consumption(states, SURPLUS)
        errors = euler_errors(solution, visited_states, visited_surplus, bond_quarters)
        return {
            "prices": in_reported_units(np.array([claim, *bonds])),
            "mean_error_bp": {name: 1e4 * np.abs(error).mean() for name, error in errors.items()},
            "largest_error_bp": {name: 1e4 * np.abs(error).max() for name, error in errors.items()},
            "estimated_error": solution.error.total if solution.error else None,
        }

    simulated = monte_carlo_prices(
        economy, states, SURPLUS, bond_quarters=bond_quarters, batches=batches, seed=seed
    )
    prices = in_reported_units(simulated.log_prices.T)
    plus_one_se = in_reported_units((simulated.log_prices + simulated.standard_errors).T)
    return {
        "surplus": SURPLUS,
        "bond_quarters": bond_quarters,
        "euler_states": len(visited_surplus),
        "paper_grid": {
            "surplus_points": len(paper_grid(economy).surplus),
            "lowest_surplus": LOWEST_SURPLUS,
            "state_points": len(np.unique(CORNERS)),
            "strips": PAPER_STRIPS,
        },
        "paper": with_solver("paper"),
        "converged": with_solver("converged"),
        "monte_carlo": {
            "prices": prices,
            "standard_errors": {name: np.abs(plus_one_se[name] - prices[name]) for name in prices},
            "paths": 2 * BATCH * batches,
        },
    }


def error_by_grid_size(economy: Economy) -> dict[str, Any]:
    """Return each solver's error in the steady-state price, in percent, against its grid size.

    The reference is the converged solver on a much finer grid. "paper" adds points to the papers'
    grid for ŝ, and "paper_deeper" also lowers its lower end.
    """
    origin = np.zeros(len(economy.dynamics.states))

    def log_price(prices: Prices) -> float:
        return float(prices.log_price_consumption(origin[None], np.zeros(1))[0])

    def converged(fineness: float) -> tuple[int, Prices]:
        prices = solve_at_fineness(economy, fineness, 1e-8, origin, bonds=()).prices
        return len(prices.axis.coordinates), prices

    def on_paper_grid(refinement: int, lowest: float) -> tuple[int, Prices]:
        grid = paper_grid(economy, refinement, lowest)
        return len(grid.surplus), solve_on_grid(economy, grid, bonds=())

    reference = log_price(converged(6)[1])
    curves = {
        "paper": [on_paper_grid(n, LOWEST_SURPLUS) for n in (1, 2, 4, 8, 16)],
        "paper_deeper": [on_paper_grid(n, LOWEST_SURPLUS * n) for n in (1, 2, 4, 8, 16)],
        "converged": [converged(fineness) for fineness in (1, 1.5, 2.25, 3.4)],
    }
    return {
        name: {
            "points": [points for points, _ in curve],
            "errors": [100 * np.expm1(log_price(prices) - reference) for _, prices in curve],
        }
        for name, curve in curves.items()
    }
