"""Compare a model with the stored VAR estimate: the SMM objective and the impulse responses."""

from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.macro_var import VarDesign
from macrofin.empirics.var import Var
from macrofin.habit.dynamics import MacroDynamics
from macrofin.papers.habit_shared.objective import Objective, Targets
from macrofin.papers.habit_shared.short_samples import SAMPLES
from macrofin.papers.habit_shared.var_results import StoredVar, VarBands, VarResponses


@dataclass(frozen=True, kw_only=True)
class VarEstimate:
    """A VAR on the data, as `var_estimate.estimate_var` stores it."""

    sample: str
    design: VarDesign
    seed: int  # of the bootstrap
    var: StoredVar
    responses: Array  # (51,) the impulse responses that the SMM matches
    variances: Array  # (51,) their bootstrap variances

    @property
    def fitted(self) -> Var:
        return Var(**vars(self.var))


def objective_for(estimate: VarEstimate, n_shocks: int) -> Objective:
    """Return the SMM objective for a model with `n_shocks` shocks.

    Its seed differs from the bootstrap's, so that the two sets of draws are independent.
    """
    targets = Targets(
        design=estimate.design,
        length=estimate.var.length,
        values=estimate.responses,
        variances=estimate.variances,
    )
    return Objective(targets, n_shocks, estimate.seed + 1)


def moment_covariance(estimate: VarEstimate) -> Array:
    """Return the bootstrap covariance of the data's moments, (52, 52).

    The first 51 are the impulse responses. The last is the correlation of the five-year average
    funds rate with the output gap.
    """
    design = estimate.design
    responses, correlations = design.bootstrap(estimate.fitted, design.horizons[-1], estimate.seed)
    return np.cov(np.vstack([design.moments(responses), correlations]))


def compare_responses(
    estimate: VarEstimate, bands: VarBands, dynamics: MacroDynamics
) -> VarResponses:
    """Return the model's and the data's responses, at the horizons of the data's `bands`."""
    quarters = len(bands.lower) - 1
    return VarResponses(
        sample=estimate.sample,
        model=objective_for(estimate, len(dynamics.shocks)).responses(dynamics, quarters),
        data=estimate.design.in_levels(estimate.fitted.responses(quarters)),
        bands=bands,
        model_samples=SAMPLES,
    )
