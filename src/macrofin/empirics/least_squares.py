"""OLS slopes without standard errors, for the many regressions on long simulated samples."""

import numpy as np

from macrofin.arrays import Array


def slopes(outcomes: Array, regressors: Array) -> Array:
    """Regress `outcomes`, (T,) or (T, m), on a constant and `regressors`, (T, k).

    Return the slopes alone, (k,) or (k, m).
    """
    centred = regressors - regressors.mean(axis=0)
    return np.linalg.lstsq(centred.T @ centred, centred.T @ outcomes)[0]
