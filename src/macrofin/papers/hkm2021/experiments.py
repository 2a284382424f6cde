"""What the exhibits show of the two models, as plain values to be stored."""

import contextlib
import warnings
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, MacrofinWarning
from macrofin.papers.hkm2021.model import Parameters
from macrofin.papers.hkm2021.moments import table_moments
from macrofin.papers.hkm2021.simple_model import TwoAgentModel
from macrofin.papers.hkm2021.simulation import (
    draw_shocks,
    nonlinearity,
    policy_responses,
    simulated_series,
)

Values = dict[str, Any]
SWEEPS = {
    "share": np.linspace(0, 0.8, 17),
    "calvo": np.linspace(0.5, 0.95, 10),
    "g_pi": np.geomspace(0.05, 2.5, 15),
}
SWEEP_QUARTERS = 4000  # antithetic means settle quickly


def simple_model() -> Values:
    """Responses and the premium against λ, and where the equilibrium is unique."""
    shares, responses = np.arange(0, 0.9, 0.002) + 0.001, np.linspace(0, 4, 401)
    models = [TwoAgentModel(share=float(share)) for share in shares]
    shock = 100 * TwoAgentModel().shock_sd
    return {
        "parameters": asdict(TwoAgentModel()),
        "share": shares,
        "determinate": [m.determinate for m in models],
        "output": [shock * m.output for m in models],
        "consumption_o": [shock * m.output * m.holders_exposure for m in models],
        "consumption_r": [shock * m.output * m.others_exposure for m in models],
        "inflation": [4 * shock * m.inflation for m in models],
        "price_dividend": [shock * m.price_dividend for m in models],
        "equity_premium": [400 * m.equity_premium for m in models],
        "phi_pi": responses,
        "regions": [
            "".join(str(int(replace(m, phi_pi=float(phi_pi)).determinate)) for m in models)
            for phi_pi in responses
        ],
    }


def extended_model(p: Parameters, quarters: int, seed: int) -> Values:
    """One debt case's columns of Table A1, and its premia as one parameter moves at a time."""
    shocks = draw_shocks(quarters, seed)
    result: Values = {
        "quarters": quarters,
        "parameters": asdict(p),
        "with_costs": table_moments(simulated_series(p, shocks)),
        "no_costs": {},
    }
    try:
        result["no_costs"] = table_moments(simulated_series(replace(p, adjustment=0), shocks))
    except EquilibriumError as error:
        warnings.warn(f"Without adjustment costs: {error}", MacrofinWarning, stacklevel=2)
    short = draw_shocks(min(quarters, SWEEP_QUARTERS), seed)
    return result | {"sweeps": {name: _sweep(p, name, short) for name in SWEEPS}}


def _sweep(p: Parameters, name: str, shocks: Array) -> list[Values]:
    """A value has no premia without a unique equilibrium, or if higher orders dominate."""
    points = []
    for value in sorted({*SWEEPS[name].round(6).tolist(), getattr(p, name)}):
        points.append({"value": value})
        moved = replace(p, **{name: value})
        with contextlib.suppress(EquilibriumError):
            if nonlinearity(moved, shocks) <= 1:
                series = simulated_series(moved, shocks)
                points[-1] |= {key: series[key].mean() for key in ("equity", "term_premium")}
    return points


def responses(p: Parameters, var: Values) -> Values:
    """The rule's innovation is the VAR's: the funds rate's move when nothing else has moved."""
    rate = var["response"]["funds_rate"]
    return {"innovation": rate[0], **policy_responses(p, rate[0], len(rate) - 1)}
