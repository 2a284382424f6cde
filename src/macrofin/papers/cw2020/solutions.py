"""Solve the model at the published parameters and at ours. Nothing here needs data."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

from macrofin.affine.bonds import price_bonds_at_ratio
from macrofin.affine.existence import critical_gamma, largest_beta, mean_ratio
from macrofin.affine.preferences import Preferences
from macrofin.affine.process import StateProcess
from macrofin.arrays import Array
from macrofin.papers.cw2020.inputs import (
    CALIBRATIONS,
    FIGURE_BETA,
    FIGURE_PSI,
    GAUSSIAN_CRITICAL_GAMMA,
    MATURITIES,
    OTHER_SIGMA_C,
    QUOTED_GAMMA,
    QUOTED_PSIS,
    SUBSTITUTE_GAMMA,
)
from macrofin.papers.cw2020.results import (
    BETA_LIMIT_KEY,
    ExistenceLimits,
    ExistenceRegion,
    MeanStateYields,
    ModelSolution,
    PreferenceEstimates,
    Solutions,
    gamma_limit_key,
)
from macrofin.papers.cw2020.simulation import simulate_variants
from macrofin.papers.cw2020.yield_fit import rebuild_model

_GAMMAS, _PSIS = np.geomspace(1.1, 400, 36), np.arange(0.325, 1.8, 0.05)


def solve_all(estimates: PreferenceEstimates) -> Solutions:
    """Return yields at the mean state, regions of existence and simulations, at our `estimates`."""
    gaussians = {
        "gaussian": rebuild_model(estimates.gaussian)[0],
        "recovered": recovered_gaussian(),
    }
    no_shock = Preferences(gamma=SUBSTITUTE_GAMMA, psi=FIGURE_PSI["two_factor"])
    grids = {case: _largest_betas(gaussian, no_shock) for case, gaussian in gaussians.items()}
    other_sigma_c = _limits(_published("two_factor", sigma_c=OTHER_SIGMA_C), no_shock)
    models = {}
    for model in CALIBRATIONS:
        published = _published(model)
        fitted = estimates.variant(model)
        process, preferences = rebuild_model(fitted)
        no_shock = replace(no_shock, psi=FIGURE_PSI[model])
        published_pc = mean_ratio(published, no_shock, FIGURE_BETA)
        with_shock = replace(preferences, psi=FIGURE_PSI[model])
        models[model] = ModelSolution(
            yields={
                "published": _yields(published, no_shock, published_pc),
                "ours": _yields(process, preferences, fitted.mean_pc),
            },
            existence={
                **{case: _region(gaussians[case], no_shock, grids[case]) for case in gaussians},
                "published": _region(published, no_shock, _largest_betas(published, no_shock)),
                "ours": _region(process, with_shock, _largest_betas(process, with_shock)),
            },
        )
    return Solutions(
        gamma=_GAMMAS,
        psi=_PSIS,
        sample=estimates.sample,
        **models,
        other_sigma_c=other_sigma_c,
        persistent=_persistent_limits(estimates),
        simulated=simulate_variants(estimates),
    )


def recovered_gaussian() -> StateProcess:
    """Return a state process with the same existence boundary (E.2) as the authors' Gaussian model.

    That boundary depends only on the mean and the long-run variance of consumption growth. Table S1
    gives the mean, and the printed critical gamma then gives the variance. A process with i.i.d.
    growth and these two moments therefore has the same boundary.
    """
    mean, none = CALIBRATIONS["two_factor"]["mean_c"].mean, np.zeros(0)
    return StateProcess(
        mean_g=np.full(4, mean),
        phi_g=np.zeros((4, 4)),
        omega_0=2 * mean / (GAUSSIAN_CRITICAL_GAMMA - 1) * np.eye(4),
        omega_h=np.zeros((0, 4, 4)),
        mean_h=none,
        phi_h=none,
        sigma_h=none,
    )


def _published(model: str, **changes: float) -> StateProcess:
    values = {name: given.mean for name, given in CALIBRATIONS[model].items()} | changes
    return StateProcess.from_theta(np.array([*values.values()]))


def _persistent_limits(estimates: PreferenceEstimates) -> ExistenceLimits | None:
    """Return the existence limits of the two-factor fit with persistent trends, if stored."""
    if not (fit := estimates.restricted.get("two_factor_persistent")):
        return None
    fitted = replace(estimates.two_factor, psi=FIGURE_PSI["two_factor"], phi_q=fit.phi_q)
    return _limits(*rebuild_model(fitted))


def _yields(process: StateProcess, preferences: Preferences, mean_pc: float) -> MeanStateYields:
    nominal = price_bonds_at_ratio(process, preferences, mean_pc, MATURITIES[-1], nominal=True)
    real = price_bonds_at_ratio(process, preferences, mean_pc, MATURITIES[-1], nominal=False)
    return MeanStateYields(
        mean_pc=mean_pc,
        nominal=1200 * nominal.yields(process.mean, MATURITIES),
        real=1200 * real.yields(process.mean, MATURITIES),
        term_premium=1200 * nominal.term_premia(process.mean, MATURITIES),
    )


def _largest_betas(process: StateProcess, preferences: Preferences) -> Array:
    """Return the largest beta that has a solution on the grid, (gammas, psis).

    Phi^Q is held fixed as gamma and psi vary, as in Appendix E.2.
    """
    limits = [
        [largest_beta(process, replace(preferences, gamma=g, psi=p)) for p in _PSIS]
        for g in _GAMMAS
    ]
    return np.array(limits)


def _region(process: StateProcess, preferences: Preferences, grid: Array) -> ExistenceRegion:
    """Add to the `grid` of largest betas the limits at the given psi and at the quoted points."""
    at_psi = [largest_beta(process, replace(preferences, gamma=gamma)) for gamma in _GAMMAS]
    return ExistenceRegion(
        **vars(_limits(process, preferences)),
        largest_beta_by_psi=grid,
        largest_beta=np.array(at_psi),
    )


def _limits(process: StateProcess, preferences: Preferences) -> ExistenceLimits:
    """Return the critical gamma, and the largest gamma and beta at the points of Appendix F.1."""

    def limit(**changes: Any) -> float:
        return largest_beta(process, replace(preferences, **changes))

    def largest_gamma(psi: float) -> float | str:
        exists = np.array([limit(gamma=gamma, psi=psi) for gamma in _GAMMAS]) > FIGURE_BETA
        if exists[-1] or not exists.any():
            return f"over {_GAMMAS[-1]:.0f}" if exists[-1] else "none"
        last = np.flatnonzero(exists)[-1]
        return brentq(lambda g: limit(gamma=g, psi=psi) - FIGURE_BETA, *_GAMMAS[last : last + 2])

    return ExistenceLimits(
        critical_gamma=critical_gamma(process, preferences),
        quoted={
            **{gamma_limit_key(psi): largest_gamma(psi) for psi in QUOTED_PSIS.values()},
            BETA_LIMIT_KEY: limit(gamma=QUOTED_GAMMA),
        },
    )
