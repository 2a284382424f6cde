"""Random but reproducible economies, for the benchmarks and the tests."""

import numpy as np
from scipy import linalg

from macrofin.calibrations.load import load_calibration
from macrofin.habit.dynamics import MacroDynamics, output_gap_dynamics
from macrofin.habit.economy import Economy
from macrofin.habit.macro.rational_expectations import solve_linear_model

RANGES = {
    "g": (1, 3),
    "gamma": (1.5, 4),
    "r_bar": (0.5, 3),
    "theta0": (0.75, 0.93),
    "theta2": (0.2, 0.8),
    "phi": (0.85, 0.97),
    "alpha": (0.5, 0.85),
    "gamma_x": (0.1, 1),
    "gamma_pi": (1.2, 2.5),
    "rho_i": (0.5, 0.92),
    "sigma_x": (0.1, 0.6),
    "sigma_pi": (0.2, 1),
    "sigma_st": (0.2, 1),
    "sigma_lt": (0.05, 0.4),
}


def random_calibration(seed):
    """Pflueger and Rinaldi's model with parameters drawn uniformly from `RANGES`."""
    rng = np.random.default_rng(seed)
    values = {name: rng.uniform(*bounds) for name, bounds in RANGES.items()}
    values["rho_a"] = rng.uniform(0, 0.8) / values["gamma"]
    return load_calibration("pr2020").with_values(**values)


def economy_with_states(n_states, seed=0):
    """Pflueger and Rinaldi's model with persistent shocks added until it has `n_states` states."""
    rng, extra = np.random.default_rng(seed), n_states - 3
    block = load_calibration("pr2020").macro_block()
    lead, current, lag, shock = block.equations()
    current = linalg.block_diag(current, -np.eye(extra))
    current[np.arange(extra) % 3, 3 + np.arange(extra)] = 1  # each enters one of the equations
    transition, impact = solve_linear_model(
        linalg.block_diag(lead, np.zeros((extra, extra))),
        current,
        linalg.block_diag(lag, np.diag(rng.uniform(0.3, 0.9, extra))),
        np.block([[np.zeros((3, extra)), shock], [np.eye(extra), np.zeros((extra, 4))]]),
    )
    volatilities = np.append(rng.uniform(2e-4, 6e-4, extra) / np.sqrt(n_states), block.volatilities)
    dynamics = output_gap_dynamics(
        transition,
        impact,
        np.diag(volatilities**2),
        states=[f"state_{i}" for i in range(n_states)],
        shocks=[f"shock_{i}" for i in range(extra + 4)],
        phi=block.phi,
        rho_a=block.rho_a,
        trend_shock=f"shock_{extra + 3}",
    )
    return Economy(block.preferences, dynamics)


def economy_with_cycles(n_states, seed=0):
    """An economy whose real rate is a sum of damped cycles, so that no state is redundant.

    Each cycle has two states and its own shock. The first cycle's shock is the consumption shock.
    """
    rng, cycles = np.random.default_rng(seed), n_states // 2
    angles = np.linspace(0.15, 1.5, cycles)
    rotations = [[[np.cos(a), -np.sin(a)], [np.sin(a), np.cos(a)]] for a in angles]
    dynamics = MacroDynamics(
        states=tuple(f"state_{i}" for i in range(n_states)),
        shocks=tuple(f"shock_{i}" for i in range(cycles)),
        transition=0.96 * linalg.block_diag(*rotations),
        impact=np.kron(np.eye(cycles), [[1e-3], [0]]),
        shock_covariance=np.eye(cycles),
        real_rate=rng.uniform(0.2, 0.4, n_states),
        growth=rng.uniform(-0.2, 0.2, n_states),
        inflation=rng.uniform(-0.4, 0.4, n_states),
        consumption_shock=0.0075 * np.eye(cycles)[0],
        trend_shock=np.zeros(cycles),
    )
    return Economy(load_calibration("pr2020").macro_block().preferences, dynamics)
