"""Impulse responses to the structural shocks, as in Pflueger and Rinaldi's Figures 3 and 4."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.habit.arguments import require_type
from macrofin.habit.dynamics import checked_array, checked_count
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import BONDS
from macrofin.habit.simulation import (
    BURN_IN,
    Path,
    draw_path,
    draw_shocks,
    impulse_states,
    paths_from_states,
    tabulate_path,
)
from macrofin.habit.solution import Solution

MACRO = ("output_gap", "inflation", "funds_rate", "real_rate", "surplus")
SPACING = 20  # quarters between the initial states that are sampled from one long simulation


def impulse_responses(
    solution: Solution,
    quarters: int = 20,
    *,
    bond_quarters: int = 40,
    size: ArrayLike = 1.0,
    shocks: Mapping[str, float] | None = None,
    paths: int = 0,
    seed: int = 0,
    extended: bool = False,
) -> pd.DataFrame:
    """Return impulse responses to each shock, from the steady state or averaged over states.

    It warns if a shock takes the economy [outside the papers' grid](numerics.md#leaving-the-grid).

    Parameters
    ----------
    solution
        The result of `solve`.
    quarters
        The last horizon. The shock comes in quarter 0.
    bond_quarters
        The maturity of the yields, in quarters.
    size
        The size of the shocks in standard deviations: one number, or one for each shock.
    shocks
        In place of `size`, a dictionary from a shock's name to its size in the model's own
        units. The built-in models use quarterly decimals, so 25 basis points a year are 0.25 / 400.
        A Dynare model keeps the units of its file: in quarterly percent they are 0.25 / 4.
    paths
        With 0, the economy starts in its steady state and no other shock follows. Otherwise the
        responses are generalised impulse responses: the shock is added to this many simulated
        paths, each from a random initial state, and its effects are averaged.
    seed
        The seed of those paths.
    extended
        Adds each of the model's states (`state_*`), `consumption` in percent, and the cumulative
        excess return `stock_excess` with its risk-neutral and risk-premium parts.

    Returns
    -------
    pandas.DataFrame
        Rows are (shock, quarter), and units are those of `simulate`. `stock` is the cumulative log
        return less its value without the shock. The columns `*_risk_neutral` and `*_risk_premium`
        decompose it and the yields into the risk-neutral response and the remainder.
    """
    require_type("solution", solution, Solution)
    economy, d = solution.economy, solution.economy.dynamics
    if shocks is None:
        sizes = checked_array("size", size, (len(d.shocks),) if np.iterable(size) else ())
        impulses = np.diag(sizes * np.sqrt(np.diag(d.shock_covariance)))
    else:
        impulses = np.diag(d.by_shock("shocks", shocks))
    length = checked_count("quarters", quarters, 0) + 2
    states, surplus, baseline_shocks = _initial_conditions(
        economy, checked_count("paths", paths, 0), length, seed
    )

    def outcomes(impulse: Array) -> pd.DataFrame:
        with_impulse = baseline_shocks.copy()
        with_impulse[1] += impulse
        path = paths_from_states(economy, states, surplus, with_impulse)
        columns = _columns(solution, path, bond_quarters, extended)
        return pd.DataFrame({name: column.mean(axis=1) for name, column in columns.items()})

    baseline = outcomes(np.zeros(len(d.shocks)))
    chosen = {name: impulses[d.shocks.index(name)] for name in shocks or d.shocks}
    reached = impulse_states(economy, np.array(list(chosen.values())), length)
    solution.warn_beyond_grid(*reached, bond_quarters)
    progress = tqdm(chosen.items(), desc="shocks", disable=None, delay=2, leave=False)
    responses = {name: outcomes(impulse) - baseline for name, impulse in progress}
    return pd.concat(responses, names=["shock", "quarter"])


def _initial_conditions(
    economy: Economy, paths: int, quarters: int, seed: int
) -> tuple[Array, Array, Array]:
    """Return the initial Y, the initial ŝ and the baseline shocks, for `paths_from_states`."""
    if not paths:
        n, k = economy.dynamics.impact.shape
        return np.zeros((1, n)), np.zeros(1), np.zeros((quarters, 1, k))
    rng = np.random.default_rng(checked_count("seed", seed, 0))
    run = draw_path(economy, rng, BURN_IN + SPACING * paths)
    return run.states[::SPACING], run.surplus[::SPACING], draw_shocks(economy, rng, quarters, paths)


def _columns(
    solution: Solution, path: Path, bond_quarters: int, extended: bool
) -> dict[str, Array]:
    """Return each variable whose response is reported, as (quarters, paths)."""
    columns: dict[str, Array] = {}
    stocks = not solution.no_stocks
    for suffix, prices in (("", solution.prices), ("_risk_neutral", solution.risk_neutral)):
        series = tabulate_path(path, prices, bond_quarters, stocks=stocks)
        columns |= {name: series[name] for name in (*MACRO, *path.series) if name in series}
        if stocks:
            total_return = series["stock"] + 100 * path.short_rate("real")[:-1]
            columns[f"stock{suffix}"] = total_return.cumsum(axis=0)
        columns |= {f"{bond}_yield{suffix}": series[f"{bond}_yield"] for bond in BONDS}
        if extended and stocks:
            columns[f"stock_excess{suffix}"] = series["stock"].cumsum(axis=0)
    for name in ("stock", "nominal_yield", "real_yield", "stock_excess"):
        if name in columns:
            columns[f"{name}_risk_premium"] = columns[name] - columns[f"{name}_risk_neutral"]
    if extended:
        columns["consumption"] = series["consumption_growth"].cumsum(axis=0)
        columns |= {name: series[name] for name in series if name.startswith("state_")}
    return columns
