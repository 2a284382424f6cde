"""Epstein-Zin preferences with a shock to the rate of time preference (Appendix A).

With eta = 1 / psi and vartheta = (1 - gamma) / (1 - eta), the log stochastic discount factor (A.5)
is

    m' = vartheta (ln beta + shock' - eta dc') + (vartheta - 1) r_c',

where dc is consumption growth and r_c the log return on the consumption claim. exp(vartheta shock')
has conditional mean one, so it acts as a change of measure, to Q, that shifts the drift of g by
-eta vartheta lambda_g g. Prices depend on lambda_g only through the product eta vartheta lambda_g.
We store that product, as `tilt`, because it stays finite as psi passes through one.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import SettingsError


@dataclass(frozen=True, kw_only=True)
class Preferences:
    """The preference parameters other than the discount factor beta.

    Beta is passed separately, because the mean price-consumption ratio can be given in its place.
    """

    gamma: float  # relative risk aversion
    psi: float  # elasticity of intertemporal substitution
    # (4, 4): Phi_g - Phi^Q, the physical persistence of g less its persistence under Q.
    tilt: Array = field(default_factory=lambda: np.zeros((4, 4)))

    def __post_init__(self) -> None:
        for name, value in (("gamma", self.gamma), ("psi", self.psi)):
            if not 0 < value < math.inf or value == 1:
                raise SettingsError(
                    f"{name} must be positive and other than 1, not {value}. For the limit at 1, "
                    "use a value such as 1.000001."
                )
        if np.shape(self.tilt) != (4, 4) or not np.isfinite(self.tilt).all():
            raise SettingsError("The tilt must be a 4 by 4 matrix of finite numbers.")

    @property
    def eta(self) -> float:
        """The inverse of the elasticity of intertemporal substitution."""
        return 1 / self.psi

    @property
    def vartheta(self) -> float:
        """The exponent (1 - gamma) / (1 - eta) of the Epstein-Zin discount factor."""
        return (1 - self.gamma) / (1 - self.eta)

    @property
    def lambda_g(self) -> Array:
        """The preference shock's loadings on g, (4, 4)."""
        return self.tilt / (self.eta * self.vartheta)
