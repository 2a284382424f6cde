"""Bias-corrected confidence bands for a VAR's impulse responses, and their coverage."""

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics import bands, macro_var
from macrofin.empirics.var import Var
from macrofin.papers.habit_shared.var_fit import VarEstimate
from macrofin.papers.habit_shared.var_results import VarBands

MIN_QUARTERS_SHOWN = 20


def bootstrap_bands(estimate: VarEstimate, trials: int) -> VarBands:
    """Return Kilian's (1998) bootstrap-after-bootstrap bands, and their Monte Carlo coverage.

    To measure coverage, `trials` samples are simulated with the estimated VAR as the true model.
    The VAR and its bands are estimated again on each, and compared with the true responses.
    """
    design, var, samples = estimate.design, estimate.fitted, macro_var.BOOTSTRAP_SAMPLES
    quarters = max(design.horizons[-1], MIN_QUARTERS_SHOWN)
    rng = np.random.default_rng([estimate.seed, 1])

    def band(fitted: Var) -> Array:
        return bands.percentile_band(
            design.in_levels(bands.corrected_draws(fitted, quarters, samples, rng))
        )

    lower, upper = band(var)
    truth = design.in_levels(var.responses(quarters))
    covered = bands.coverage(var, truth, band, trials, estimate.seed + 2)[1:]
    return VarBands(
        lower=lower,
        upper=upper,
        level=bands.QUANTILES[1] - bands.QUANTILES[0],
        samples=samples,
        explosive=macro_var.explosive_draws(var, estimate.seed),
        trials=trials,
        mean_coverage=covered.mean(),
        lowest_coverage=covered.min(),
    )
