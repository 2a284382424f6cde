"""Inference for a minimum-distance estimator whose weights are the moments' inverse variances.

Everything is rescaled: each of the m moments by its standard error, so that the weights are one,
and each of the k parameters by the distance between its bounds.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from macrofin.arrays import Array

# A singular value below this share of the largest is the error of the numerical derivatives.
RANK_TOLERANCE = 1e-5
NULL_LOADING = 1e-2  # a parameter with more weight in the Jacobian's null space is not identified


@dataclass(frozen=True, kw_only=True)
class JTest:
    """The test of the overidentifying restrictions."""

    statistic: float
    degrees_of_freedom: int
    p_value: float


@dataclass(frozen=True, eq=False)
class LocalFit:
    """The estimator, linearised at the estimate. `jacobian` is G, (m, k)."""

    jacobian: Array

    @cached_property
    def sensitivity(self) -> Array:
        """Λ = (G'G)⁻¹G', (k, m), of Andrews, Gentzkow and Shapiro (2017).

        It gives the change in the estimates when each target rises by one. A pseudo-inverse is used
        if some combination of the parameters moves no moment.
        """
        return np.linalg.pinv(self.jacobian, rtol=RANK_TOLERANCE).astype(float)

    def standard_errors(self, *covariances: Array) -> Array:
        """Return √diag(ΛΩΛ'), (k,), at its largest over the moments' `covariances` Ω, each (m, m).

        The error is infinite for a parameter that the moments do not identify.
        """
        variances = [((self.sensitivity @ x) * self.sensitivity).sum(axis=1) for x in covariances]
        in_null_space = 1 - np.diag(self.sensitivity @ self.jacobian) > NULL_LOADING**2
        return np.where(in_null_space, np.inf, np.sqrt(np.max(variances, axis=0).clip(0)))

    def weakest_direction(self) -> Array:
        """Return the unit vector of parameter changes, (k,), that moves the moments least."""
        direction = np.linalg.svd(self.jacobian).Vh[-1]
        return direction * np.sign(direction[np.abs(direction).argmax()])

    def j_test(self, gaps: Array, covariance: Array) -> JTest | None:
        """Test whether the `gaps` g between model and targets, (m,), are sampling error.

        The objective itself is not χ² under diagonal weights. The statistic is g'(MΩM')⁺g, where
        M = I − GΛ removes what the parameters can fit, and Ω is the moments' `covariance`. Return
        None if there are no more moments than identified parameters.
        """
        residual_maker = np.eye(len(gaps)) - self.jacobian @ self.sensitivity
        variances, axes = np.linalg.eigh(residual_maker @ covariance @ residual_maker.T)
        kept = variances > 1e-10 * np.trace(covariance)
        if not (count := int(kept.sum())):
            return None
        statistic = float((np.square(gaps @ axes[:, kept]) / variances[kept]).sum())
        p_value = float(scipy.special.chdtrc(count, statistic))
        return JTest(statistic=statistic, degrees_of_freedom=count, p_value=p_value)
