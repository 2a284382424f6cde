"""Set a model against a stored VAR estimate."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.macro_var import VarDesign
from macrofin.empirics.var import Var
from macrofin.estimation.smm.objective import Objective, Targets
from macrofin.estimation.smm.short_samples import SAMPLES
from macrofin.habit.dynamics import MacroDynamics

BAND_QUANTILES = (0.025, 0.975)


def stored_var(estimate: Mapping[str, Any]) -> tuple[VarDesign, Var]:
    """Rebuild the design and the fitted VAR."""
    design = VarDesign(**estimate["design"] | {"horizons": tuple(estimate["design"]["horizons"])})
    arrays = {name: np.array(value) for name, value in estimate["var"].items() if name != "length"}
    return design, Var(**arrays, length=estimate["var"]["length"])


def objective_for(estimate: Mapping[str, Any], n_shocks: int) -> Objective:
    """The SMM objective. Its draws come from another seed than the bootstrap's."""
    design, var = stored_var(estimate)
    targets = Targets(
        design=design,
        length=var.length,
        values=np.array(estimate["responses"]),
        variances=np.array(estimate["variances"]),
    )
    return Objective(targets, n_shocks, estimate["seed"] + 1)


def moment_covariance(estimate: Mapping[str, Any]) -> Array:
    """Bootstrap covariance of the 51 responses and the five-year correlation, (52, 52)."""
    design, var = stored_var(estimate)
    responses, correlations = design.bootstrap(var, design.horizons[-1], estimate["seed"])
    return np.cov(np.vstack([design.moments(responses), correlations]))


def compare_responses(estimate: Mapping[str, Any], dynamics: MacroDynamics) -> dict[str, Any]:
    """Return the model's and the data's responses, with bands, each (horizon, variable, shock)."""
    design, var = stored_var(estimate)
    quarters = max(design.horizons[-1], 20)
    bootstrapped, _ = design.bootstrap(var, quarters, estimate["seed"])
    lower, upper = np.quantile(bootstrapped, BAND_QUANTILES, axis=-1)
    return {
        "sample": estimate["sample"],
        "model": objective_for(estimate, len(dynamics.shocks)).responses(dynamics, quarters),
        "data": design.in_levels(var.responses(quarters)),
        "lower": lower,
        "upper": upper,
        "coverage": BAND_QUANTILES[1] - BAND_QUANTILES[0],
        "bootstrap_samples": bootstrapped.shape[-1],
        "model_samples": SAMPLES,
    }
