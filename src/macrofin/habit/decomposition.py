"""Split the variances, premia and betas of returns by shock, holding the price functions fixed.

Solving the model again without a shock would change the habit's sensitivity function, and with it
the price of every other shock. So the split is made along one simulated path instead. In each
quarter, shock j's part of a log excess return is

    r_j = log(X_j / E^Q[X_j]),

where X_j is the asset's payoff if shock j arrives as it did, and the other shocks are zero. E^Q is
the risk-neutral expectation in the quarter before. So r_j is the excess return on a fairly
priced claim that is exposed to shock j alone, and its mean is that shock's risk premium. With a
single shock, r_j is the whole return.
"""

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import return_moments
from macrofin.habit.arguments import require_type
from macrofin.habit.dynamics import checked_count
from macrofin.habit.pricing.claims import BONDS, LONGEST_BOND
from macrofin.habit.runs import Averages, average_over_runs
from macrofin.habit.simulation import Path, draw_path, smooth_log, tabulate_path
from macrofin.habit.solution import Solution

QUADRATURE_NODES = 5  # of the Gauss-Hermite rule for E^Q
REMAINDER, TOTAL = "remainder", "total"
ASSETS = {"stock": "equity", "nominal_bond": "nominal_bond", "real_bond": "real_bond"}


def decompose(
    solution: Solution, *, bond_quarters: int = 40, runs: int = 20, seed: int = 0
) -> pd.DataFrame:
    """Split the variances of returns, the risk premia and the bonds' stock betas by shock.

    Prices are held fixed, and each shock's part of a return is [the return on a claim to that shock
    alone](own-paper.md#which-shock-does-it). Correlated shocks are orthogonalised in the model's
    order, as in Dynare: what two shocks have in common counts for the first.

    Parameters
    ----------
    solution
        The result of `solve`.
    bond_quarters
        The bonds' maturity, in quarters.
    runs, seed
        The number of simulations of 10,000 quarters, and the seed of their shocks. With the same
        values as `moments`, the row `total` has the same premia and betas.

    Returns
    -------
    pandas.DataFrame
        A row for each shock, then `remainder`, the part that is due to nonlinear interactions, and
        `total`, their sum. The columns are `equity_`, `nominal_bond_` and `real_bond_` with
        `variance`, in squared annual percent, and `premium`, in annual percent; and the two bonds'
        `beta`. Those that need stocks are left out if stocks have no price.
    """
    require_type("solution", solution, Solution)
    means = average_parts(solution, bond_quarters, runs, seed)["mean"]
    rows = [*solution.economy.dynamics.shocks, REMAINDER, TOTAL]
    columns = dict.fromkeys(name.partition("/")[2] for name in means)
    values = [[means[f"{row}/{column}"] for column in columns] for row in range(len(rows))]
    return pd.DataFrame(values, pd.Index(rows, name="shock"), list(columns))


def average_parts(solution: Solution, bond_quarters: int, runs: int, seed: int) -> Averages:
    """Compute `decompose`. A number is named "ROW/COLUMN", with the row's position from 0."""
    checked_count("bond_quarters", bond_quarters, 2, LONGEST_BOND)

    def one_run(rng: np.random.Generator) -> dict[str, float]:
        path = draw_path(solution.economy, rng)
        series = tabulate_path(path, solution.prices, bond_quarters, stocks=not solution.no_stocks)
        whole = {asset: series[asset] for asset in ASSETS if asset in series}
        parts = _returns_by_shock(solution, path, bond_quarters)
        rows = pd.DataFrame([_statistics(returns, whole) for returns in (*parts, whole)])
        total = rows.iloc[-1]
        table = [*rows.to_numpy()[:-1], total - rows.iloc[:-1].sum(), total]
        return {
            f"{row}/{column}": value
            for row, values in enumerate(table)
            for column, value in zip(rows.columns, values, strict=True)
        }

    return average_over_runs(one_run, runs, seed)


def triangular_factor(covariance: Array) -> Array:
    """Return the lower Cholesky factor of a covariance matrix, (k, k), which may be singular.

    A shock that the earlier ones determine gets a column of zeros.
    """
    rest, factor = covariance.copy(), np.zeros_like(covariance)
    for j in range(len(covariance)):
        if rest[j, j] > 1e-12 * covariance[j, j]:
            factor[:, j] = rest[:, j] / np.sqrt(rest[j, j])
            rest -= np.outer(factor[:, j], factor[:, j])
    return factor


def _statistics(returns: dict[str, Array], whole: dict[str, Array]) -> dict[str, float]:
    """Return the variances and premia of one part of the `returns`, and its part of the betas."""
    moments, statistics = return_moments(returns), {}
    for name in (ASSETS[asset] for asset in returns):
        statistics[f"{name}_variance"] = moments[f"{name}_volatility"] ** 2
        statistics[f"{name}_premium"] = moments[f"{name}_premium"]
        if name != "equity" and "stock" in returns:
            share = returns["stock"].var() / whole["stock"].var()
            statistics[f"{name}_beta"] = moments[f"{name}_beta"] * share
    return statistics


def _returns_by_shock(solution: Solution, path: Path, bond_quarters: int) -> list[dict[str, Array]]:
    """Return r_j for each shock j and each asset, (T − 1,), in percent."""
    economy, d = solution.economy, solution.economy.dynamics
    factor = triangular_factor(d.shock_covariance)
    standardised = path.shocks[1:] @ np.linalg.pinv(factor).T
    payoffs = _Payoffs(solution, path, bond_quarters)
    nodes, weights = np.polynomial.hermite_e.hermegauss(QUADRATURE_NODES)
    risk_aversion = economy.price_of_risk(path.surplus[:-1]) / d.sigma_c
    parts = []
    for impact, realised in zip(factor.T, standardised.T, strict=True):
        # Under Q the shock is still normal, with its mean lowered by its price of risk.
        mean = -risk_aversion * (d.consumption_shock @ impact)
        at_nodes = [payoffs(np.outer(mean + node, impact)) for node in nodes]
        returns = {}
        for asset, payoff in payoffs(np.outer(realised, impact)).items():
            values = np.array([at_node[asset] for at_node in at_nodes])
            fair = np.average(values, axis=0, weights=weights)
            returns[asset] = 100 * smooth_log(payoff / fair)
        parts.append(returns)
    return parts


class _Payoffs:
    """Each asset's gross return in each quarter of a path, had that quarter had other shocks.

    A bond's is correct only up to a factor that is known a quarter before, which cancels in r_j.
    """

    def __init__(self, solution: Solution, path: Path, bond_quarters: int) -> None:
        self.solution, self.quarters_left = solution, bond_quarters - 1
        economy, states, surplus = solution.economy, path.states[:-1], path.surplus[:-1]
        self.expected_states = states @ economy.dynamics.transition.T
        self.expected_surplus = (
            economy.preferences.theta0 * surplus + states @ economy.surplus_drift
        )
        self.sensitivity = economy.sensitivity(surplus)
        if not solution.no_stocks:
            growth = economy.preferences.g + states @ economy.dynamics.growth
            cost = path.price_consumption(solution.prices)[:-1]
            self.per_unit_invested = np.exp(growth - path.short_rate("real")[:-1]) / cost

    def __call__(self, shocks: Array) -> dict[str, Array]:
        economy, prices = self.solution.economy, self.solution.prices
        d = economy.dynamics
        surprise = shocks @ d.consumption_shock
        states = self.expected_states + shocks @ d.impact.T
        surplus = self.expected_surplus + self.sensitivity * surprise
        payoffs = {}
        if not self.solution.no_stocks:
            price = np.exp(prices.log_price_consumption(states, surplus))
            claim = (1 + price) * np.exp(surprise) * self.per_unit_invested
            payoffs["stock"] = 1 + (claim - 1) / economy.equity_share
        for bond in reversed(BONDS):
            trend = self.quarters_left * (shocks @ d.trend_shock) if bond == "nominal" else 0
            log_price = prices.log_bond_price(bond, self.quarters_left, states, surplus)
            payoffs[f"{bond}_bond"] = np.exp(log_price - trend)
        return payoffs
