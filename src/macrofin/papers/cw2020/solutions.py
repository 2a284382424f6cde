"""Solve the model at the published parameters and at ours. Nothing here needs data."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

from macrofin.affine.bonds import bonds_at
from macrofin.affine.existence import critical_gamma, largest_beta, mean_ratio
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.papers.cw2020.inputs import (
    CALIBRATIONS,
    FIGURE_BETA,
    FIGURE_PSI,
    MATURITIES,
    SUBSTITUTE_GAMMA,
)
from macrofin.papers.cw2020.simulation import simulate_variants
from macrofin.papers.cw2020.yield_fit import estimated

Values = dict[str, Any]
_GAMMAS, _PSIS = np.geomspace(1.1, 400, 36), np.arange(0.325, 1.8, 0.05)
_QUOTED_GAMMA, _QUOTED_PSIS = 244.0, (0.97, 0.52)  # the points that Appendix F.1 discusses


def solve_all(estimates: Values) -> Values:
    """Return yields at the mean state, regions of existence and simulations, at our `estimates`."""
    gaussian, _ = estimated(estimates["gaussian"])
    plain = Preferences(gamma=SUBSTITUTE_GAMMA, psi=FIGURE_PSI["two_factor"])
    gaussian_region = _region(gaussian, plain)
    results: Values = {"gamma": _GAMMAS, "psi": _PSIS, "sample": estimates["sample"]}
    for model, given in CALIBRATIONS.items():
        published = StateProcess.from_theta(np.array([value.mean for value in given.values()]))
        process, preferences = estimated(estimates[model])
        plain = replace(plain, psi=FIGURE_PSI[model])
        results[model] = {
            "yields": {
                "published": _yields(published, plain, mean_ratio(published, plain, FIGURE_BETA)),
                "ours": _yields(process, preferences, estimates[model]["mean_pc"]),
            },
            "existence": {
                "gaussian": gaussian_region | _boundaries(gaussian, plain),
                "published": _region(published, plain) | _boundaries(published, plain),
                "ours": _region(process, preferences)
                | _boundaries(process, replace(preferences, psi=plain.psi)),
            },
        }
    return results | {"simulated": simulate_variants(estimates)}


def _yields(process: StateProcess, preferences: Preferences, mean_pc: float) -> Values:
    nominal, real = (
        bonds_at(process, preferences, mean_pc, MATURITIES[-1], x) for x in (True, False)
    )
    return {
        "mean_pc": mean_pc,
        "nominal": 1200 * nominal.yields(process.mean, MATURITIES),
        "real": 1200 * real.yields(process.mean, MATURITIES),
        "term_premium": 1200 * nominal.term_premia(process.mean, MATURITIES),
    }


def _region(process: StateProcess, preferences: Preferences) -> Values:
    """Return the largest beta at each (gamma, psi). Phi^Q stays put, as in Appendix E.2."""
    limits = [
        [largest_beta(process, replace(preferences, gamma=g, psi=p)) for p in _PSIS]
        for g in _GAMMAS
    ]
    return {"largest_beta_by_psi": limits}


def _boundaries(process: StateProcess, preferences: Preferences) -> Values:
    def limit(**changes: Any) -> float:
        return largest_beta(process, replace(preferences, **changes))

    def largest_gamma(psi: float) -> float | str:
        room = np.array([limit(gamma=gamma, psi=psi) for gamma in _GAMMAS]) > FIGURE_BETA
        if room[-1] or not room.any():
            return f"over {_GAMMAS[-1]:.0f}" if room[-1] else "none"
        last = np.flatnonzero(room)[-1]
        return brentq(lambda g: limit(gamma=g, psi=psi) - FIGURE_BETA, *_GAMMAS[last : last + 2])

    return {
        "largest_beta": [limit(gamma=gamma) for gamma in _GAMMAS],
        "critical_gamma": critical_gamma(process),
        "quoted": {
            **{f"Largest γ at ψ = {psi}": largest_gamma(psi) for psi in _QUOTED_PSIS},
            f"Largest β at γ = {_QUOTED_GAMMA:.0f}": limit(gamma=_QUOTED_GAMMA),
        },
    }
