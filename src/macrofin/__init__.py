"""Reproduce, check and extend research on why monetary policy moves stocks and bonds.

The names below are the public interface; see docs/python.md. Submodules may change between
releases. Names are imported on first use, so that `macrofin --help` does not wait for numba.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from macrofin.calibrations.calibration import Calibration
    from macrofin.calibrations.load import load_calibration
    from macrofin.errors import (
        EquilibriumError,
        InfinitePriceError,
        MacrofinError,
        MacrofinWarning,
    )
    from macrofin.habit.accuracy.monte_carlo import monte_carlo_prices
    from macrofin.habit.announcements import announcement_regressions, announcement_returns
    from macrofin.habit.decomposition import decompose
    from macrofin.habit.dynamics import MacroDynamics, output_gap_dynamics
    from macrofin.habit.economy import Economy, Preferences
    from macrofin.habit.macro.rational_expectations import solve_linear_model
    from macrofin.habit.moments import moments
    from macrofin.habit.responses import impulse_responses
    from macrofin.habit.samples import simulate
    from macrofin.habit.solution import Solution, solve
    from macrofin.habit.term_structure import term_structure
    from macrofin.papers.own_model.estimation.interface import estimate
    from macrofin.papers.own_model.estimation.result import EstimationResult
    from macrofin.papers.own_model.plotting import plot

__all__ = [
    "Calibration",
    "Economy",
    "EquilibriumError",
    "EstimationResult",
    "InfinitePriceError",
    "MacroDynamics",
    "MacrofinError",
    "MacrofinWarning",
    "Preferences",
    "Solution",
    "announcement_regressions",
    "announcement_returns",
    "decompose",
    "estimate",
    "impulse_responses",
    "load_calibration",
    "moments",
    "monte_carlo_prices",
    "output_gap_dynamics",
    "plot",
    "simulate",
    "solve",
    "solve_linear_model",
    "term_structure",
]
_MODULES = (
    "errors",
    "calibrations.load",
    "habit.dynamics",
    "habit.economy",
    "habit.macro.rational_expectations",
    "habit.solution",
    "habit.samples",
    "habit.announcements",
    "habit.moments",
    "habit.responses",
    "habit.term_structure",
    "habit.accuracy.monte_carlo",
    "habit.decomposition",
    "papers.own_model.estimation.interface",
    "papers.own_model.plotting",
)


def __getattr__(name: str) -> Any:
    for module in _MODULES if name in __all__ else ():
        if found := getattr(importlib.import_module(f"macrofin.{module}"), name, None):
            return found
    raise AttributeError(f"module 'macrofin' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
