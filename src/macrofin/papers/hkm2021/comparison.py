"""The extended model's entry in the comparison across papers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.comparison.quantities import BONDS, CURVE, entry
from macrofin.comparison.statistics import summarise
from macrofin.dsge import bonds, pruning, taylor
from macrofin.dsge.perturbation import Solution, next_state
from macrofin.dsge.taylor import Taylor
from macrofin.papers.hkm2021.model import solve
from macrofin.papers.hkm2021.parameters import Parameters
from macrofin.papers.hkm2021.simulation import BURN_IN, draw_shocks, excess_return, mean_yields

REMARK = (
    "Our reconstruction, at our estimates. Its level of yields is not a target, and follows mean "
    "inflation, which a restriction of ours keeps near a steady state of zero. Its stock returns "
    "include an unpriced payout shock."
)
BANKRUPT = "In some simulated quarter levered equity loses all its value, and has no log return."
_MACRO = ("c", "n", "w", "g", "pi", "r", "r_f", "p")


def compare(p: Parameters, quarters: int, seed: int) -> dict[str, Any]:
    """Return the comparison's entry: exact mean yields, and the rest from antithetic paths."""
    series = quarterly_series(p, draw_shocks(quarters, seed))
    short, *curve = mean_yields(p, [1, *(4 * n for n in CURVE)])
    numbers = summarise(series) | {"short_rate": short, "leverage": p.leverage}
    numbers |= {f"slope_{n}y": long - short for n, long in zip(CURVE, curve, strict=True)}
    lost = ("equity", "beta") if series["stock"].isna().any() else ()
    undefined = {key: BANKRUPT for key in numbers if key.startswith(lost)}
    defined = {key: value for key, value in numbers.items() if key not in undefined}
    return entry(defined, undefined=undefined, remark=REMARK)


def quarterly_series(p: Parameters, shocks: Array) -> pd.DataFrame:
    """Simulate the two antithetic paths, and stack them as the table that `summarise` takes.

    `shocks` comes from `draw_shocks`. Yields and term premia are in annual percent, and excess
    returns in percent a quarter. Unlike in Table A1, the term premium is the yield less the average
    expected short rate, so it includes convexity. The stock return is a nominal log return, which
    is NaN in a quarter in which levered equity loses all its value.
    """
    solution = solve(p)
    maturities = [*(4 * n for n in CURVE), *(4 * n - 1 for n in BONDS)]
    outputs = taylor.stack(
        solution.rows(*_MACRO),
        bonds.log_prices(solution, maturities)["nominal"],
        expected_short_rates(solution, [4 * n for n in BONDS]),
    )
    names = [*_MACRO, *(f"price_{q}" for q in maturities), *(f"expected_{n}y" for n in BONDS)]
    paths = pruning.simulate_antithetic(solution, outputs, shocks[:, :-1])
    past, now = (
        dict(zip(names, paths[..., dates], strict=True))
        for dates in (slice(BURN_IN - 1, -1), slice(BURN_IN, None))
    )
    payout_shock = p.sigma_d * np.outer([1, -1], shocks[BURN_IN:, -1])
    real_return = np.exp(past["r_f"]) + p.leverage * excess_return(past, now) + payout_shock
    real_return[real_return <= 0] = np.nan
    series = {f"yield_{n}y": -100 * now[f"price_{4 * n}"] / n for n in CURVE}
    series["short_rate"] = 400 * now["r"]
    series["stock"] = 100 * (np.log(real_return) + now["pi"] - past["r"])
    for n in BONDS:
        series[f"term_premium_{n}y"] = series[f"yield_{n}y"] - 400 * now[f"expected_{n}y"]
        gain = now[f"price_{4 * n - 1}"] - past[f"price_{4 * n}"]
        series[f"bond_{n}y"] = 100 * (gain - past["r"])
    return pd.DataFrame({name: x.ravel() for name, x in series.items()})


def expected_short_rates(solution: Solution, maturities: Sequence[int]) -> Taylor:
    """Return the Taylor expansion, in the state, of the average expected short rate.

    It has one row for each of the `maturities`, the number of quarters in the average.
    """
    tomorrow, size = next_state(solution.model, solution.rule), solution.rule[1].shape[1]
    forecasts = [solution.rows("r")]
    while len(forecasts) < max(maturities):
        ahead = taylor.compose(forecasts[-1], tomorrow)
        forecasts.append([taylor.expectation(term, size) for term in ahead])
    stacked = taylor.stack(*forecasts)
    return [np.array([term[:n].mean(axis=0) for n in maturities]) for term in stacked]
