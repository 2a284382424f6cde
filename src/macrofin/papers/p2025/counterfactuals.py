"""Bond betas under other shocks and policy rules, for Figures 4 and 8.

The model is solved again at each set of parameters. All simulations use the same standard normal
draws (common random numbers), scaled by that set's volatilities.
"""

from collections.abc import Mapping

from macrofin.calibrations.calibration import Calibration
from macrofin.empirics.asset_moments import slope_and_correlation
from macrofin.errors import EquilibriumError, InfinitePriceError, MacrofinError, NumericsError
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.runs import average_over_runs
from macrofin.habit.simulation import RUN_LENGTH, BankruptcyError, Path, draw_path
from macrofin.habit.solution import Solution, solve
from macrofin.papers.p2025.moments import BOND_QUARTERS
from macrofin.papers.p2025.results import (
    GROUPS,
    INERTIAS,
    INFLATION_WEIGHTS,
    MOVES,
    SUPPLY_VOLATILITIES,
    Betas,
    Counterfactuals,
    PolicyMap,
)

FAILURES: dict[type[MacrofinError], str] = {  # the first matching class gives the label
    EquilibriumError: "no unique equilibrium",
    InfinitePriceError: "no finite stock price",
    BankruptcyError: "bankruptcy",
    NumericsError: "tolerance not met",
}


def swap_parameters(
    cases: Mapping[str, Calibration], tolerance: float, runs: int, seed: int
) -> Counterfactuals:
    """Return bond betas when each of two calibrations takes on parameters of the other.

    Each of the `GROUPS` of parameters moves halfway, and then all the way, to the other's values.
    """
    changed = {
        name: {
            group: {
                move: bond_betas(
                    interpolate_group(start, other, group, share), tolerance, runs, seed
                )
                for move, share in MOVES.items()
            }
            for group in GROUPS
        }
        for (name, start), other in zip(cases.items(), list(cases.values())[::-1], strict=True)
    }
    unchanged = {name: bond_betas(case, tolerance, runs, seed) for name, case in cases.items()}
    return Counterfactuals(unchanged=unchanged, changed=changed)


def interpolate_group(
    start: Calibration, other: Calibration, group: str, share: float
) -> Calibration:
    """Return `start` with one of the `GROUPS` moved a fraction `share` of the way to `other`.

    The interpolation is linear in the printed units, so in standard deviations and not variances.
    """
    return start.with_values(
        **{x: (1 - share) * start.values[x] + share * other.values[x] for x in GROUPS[group]}
    )


def map_bond_beta(start: Calibration, tolerance: float, runs: int, seed: int) -> PolicyMap:
    """Return bond betas on a grid of policy inertia, inflation weight and supply volatility."""

    def at(**changes: float) -> Betas:
        return bond_betas(start.with_values(**changes), tolerance, runs, seed)

    return PolicyMap(
        betas=[
            [
                [at(rho_i=rho, gamma_pi=gamma, sigma_pi=sigma) for sigma in SUPPLY_VOLATILITIES]
                for gamma in INFLATION_WEIGHTS
            ]
            for rho in INERTIAS
        ]
    )


def bond_betas(calibration: Calibration, tolerance: float, runs: int, seed: int) -> Betas:
    """Solve a calibration, and average `path_betas` over `runs` simulations.

    If it cannot be solved or simulated, the result gives the reason in `failure` instead.
    """
    try:
        solution = solve(calibration.economy(), "converged", tolerance)
        averages = average_over_runs(
            lambda rng: path_betas(solution, draw_path(solution.economy, rng)), runs, seed
        )
    except tuple(FAILURES) as error:
        failure = next(words for kind, words in FAILURES.items() if isinstance(error, kind))
        return Betas(failure=failure, runs=runs, quarters=RUN_LENGTH)
    return Betas(mean=averages["mean"], run_sd=averages["run_sd"], runs=runs, quarters=RUN_LENGTH)


def path_betas(solution: Solution, path: Path) -> dict[str, float]:
    """Return the stock betas of 10-year nominal and real bonds on one simulated path.

    A beta is the slope of the bond's quarterly log excess return on that of stocks.
    """
    stock = path.stock_excess_return(path.price_consumption(solution.prices))
    yields = path.yields(solution.prices)
    returns = {bond: path.bond_excess_return(yields, bond, BOND_QUARTERS) for bond in BONDS}
    return {f"{bond}_bond_beta": slope_and_correlation(returns[bond], stock)[0] for bond in BONDS}
