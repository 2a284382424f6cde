"""The converged solver against Monte Carlo prices, on the shipped and on random calibrations.

Run `python -m benchmarks.accuracy`. A calibration fails ("MISSED") if the two differ by more than
the solver's estimated error plus three Monte Carlo standard errors. It also fails if the same
solver on a much finer grid differs by more than that estimated error.
"""

from benchmarks.timing import seconds  # isort: skip

import sys
from collections import Counter

import numpy as np

from benchmarks.economies import economy_with_cycles, economy_with_states, random_calibration
from macrofin import MacrofinError, load_calibration, monte_carlo_prices, solve
from macrofin.habit.pricing.converged import solve_at_fineness

RANDOM_CALIBRATIONS = 60


def points(economy):
    """Y at zero, and with its first state two standard deviations out; ŝ from its maximum to −3."""
    covariance = economy.dynamics.state_covariance
    far = 2 * covariance[0] / np.sqrt(covariance[0, 0])
    states = np.repeat([0 * far, far, -far], 3, axis=0)
    return states, np.tile([economy.max_surplus, 0, -3], 3)


def log_prices(prices, states, surplus):
    bonds = [prices.log_bond_price(bond, 40, states, surplus) for bond in ("real", "nominal")]
    return np.column_stack([prices.log_price_consumption(states, surplus), *bonds])


def compare(name, build, batches):
    """Compare one economy's prices, print a row of the table, and return the outcome."""
    try:
        economy = build()
        _, solution = seconds(lambda: solve(economy, "converged"))
    except MacrofinError as error:
        print(f"{name:<18} refused: {str(error)[:70]}")
        return f"refused ({type(error).__name__})"
    at = points(economy)
    ours, reported = log_prices(solution.prices, *at), solution.error.total
    simulated = monte_carlo_prices(economy, *at, batches=batches)
    finest = solve_at_fineness(economy, 5, 1e-8, 0 * at[0][0]).prices
    gap, against_finest = (
        np.abs(ours - simulated.log_prices),
        np.abs(ours - log_prices(finest, *at)),
    )
    met = (
        gap <= reported + 3 * simulated.standard_errors
    ).all() and against_finest.max() <= reported
    noise = simulated.standard_errors
    columns = [reported, gap[:, 0].max(), noise[:, 0].max(), gap[:, 1:].max(), noise[:, 1:].max()]
    numbers = "".join(f"{1e4 * x:10.2f}" for x in (*columns, against_finest.max()))
    print(f"{name:<18}{numbers}  {'met' if met else 'MISSED'}", flush=True)
    return "met" if met else "missed"


if __name__ == "__main__":
    print("Largest gaps in log prices, times 10,000: 1 is 0.01%, or 0.1 bp of a 10-year yield.")
    heads = ("reported", "claim", "s.e.", "bonds", "s.e.", "finer grid")
    print(" " * 18 + "".join(f"{head:>10}" for head in heads))
    named = {
        name: load_calibration(name).economy
        for name in ("pr2020", "cpv2020_period1", "cpv2020_period2", "cc1999")
    }
    named["theta0=0.93"] = load_calibration("pr2020").with_values(theta0=0.93).economy
    named["eight states"] = lambda: economy_with_states(8)
    named["twenty states"] = lambda: economy_with_states(20)
    named["ten cycles"] = lambda: economy_with_cycles(20)
    outcomes = [compare(name, build, batches=100) for name, build in named.items()]
    drawn = [
        compare(f"random {seed}", random_calibration(seed).economy, batches=30)
        for seed in range(RANDOM_CALIBRATIONS)
    ]
    print(f"Random calibrations: {dict(Counter(drawn))}")
    sys.exit("missed" in outcomes + drawn)
