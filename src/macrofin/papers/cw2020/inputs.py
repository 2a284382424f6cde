"""The priors and the published parameter values, in monthly decimals, each with its origin.

The origin is one of:

- "published": printed in Table S1 or S2;
- "recovered": a printed value with the authors' rescaling undone;
- "substitute": our choice, where the appendix prints nothing.
"""

import math
from typing import NamedTuple

from macrofin.affine.parameter_names import names

MODELS = {"gaussian": 0, "two_factor": 2, "four_factor": 4}  # number of volatility factors
MODEL_LABELS = {"gaussian": "Gaussian", "two_factor": "two-factor", "four_factor": "four-factor"}
# The specifications that are fitted to yields: (model, has the preference shock, label).
VARIANTS = {
    "four_factor": ("four_factor", True, "Four factors"),
    "two_factor": ("two_factor", True, "Two factors"),
    "gaussian": ("gaussian", True, "Gaussian"),
    "four_factor_no_shock": ("four_factor", False, "Four factors"),
    "two_factor_no_shock": ("two_factor", False, "Two factors"),
}
MATURITIES = (3, 12, 24, 36, 48, 60)  # months
PERCENTILES = (0.5, 2, *range(5, 100, 5), 98, 99.5)  # a distribution is stored as these
BAND_PERCENTILES = (10, 90)  # the edges of the figures' posterior bands


class InputValue(NamedTuple):
    """A parameter's value or its prior's mean, the prior's s.d., and where they come from."""

    mean: float
    sd: float = 0.0
    origin: str = "published"


_TREND_PRIOR = {
    "mean_pi": InputValue(0.0033, 0.708e-3),
    "mean_c": InputValue(0.0015, 0.750e-3),
    "phi_pi": InputValue(0.975, 0.10),
    "phi_pi_c": InputValue(0.0, 0.05),
    "phi_c_pi": InputValue(0.0, 0.05),
    "phi_c": InputValue(0.90, 0.10),
}
_PERSISTENCE = InputValue(0.975, 0.009)
_FOUR_FACTOR_PRIOR = _TREND_PRIOR | {
    "sigma_c_pi": InputValue(0.0, 3.5),
    "mean_h_pi1": InputValue(4.04e-6, 5.08e-6),
    "mean_h_c1": InputValue(1.08e-5, 6.57e-6),
    "mean_h_pi2": InputValue(1.97e-7, 9.20e-7),
    "mean_h_c2": InputValue(3.77e-8, 8.32e-8),
    "sigma_h_pi1": InputValue(6.23e-9, 5.35e-10),
    "sigma_h_c1": InputValue(1.02e-8, 1.57e-9),
    "sigma_h_pi2": InputValue(1.70e-11, 2.51e-11),
    "sigma_h_c2": InputValue(1.30e-12, 1.73e-12),
    **{f"phi_h_{factor}": _PERSISTENCE for factor in ("pi1", "c1", "pi2", "c2")},
}


def _prior_shock_sd(shock: str) -> float:
    """The standard deviation of a shock at the prior mean of Table S2."""
    return math.sqrt(_FOUR_FACTOR_PRIOR[f"mean_h_{shock}"].mean)


def _substitute_prior(mean: float) -> InputValue:
    return InputValue(mean, mean, "substitute")


# Table S1 prints sigma_c_pi times sqrt(1200), and the prior of sigma_h times 1200. As printed, the
# first gives the trend of consumption a volatility of 11% a year, and the second breaks nu > 1.
RESCALING = 1200
PRIORS = {
    "gaussian": _TREND_PRIOR
    | {"sigma_c_pi": InputValue(0.0, 3.5 * _prior_shock_sd("pi2"), "substitute")}
    | {
        f"sigma_{shock}": _substitute_prior(_prior_shock_sd(shock))
        for shock in ("pi1", "c1", "pi2", "c2")
    },
    "two_factor": _TREND_PRIOR
    | {"sigma_c_pi": InputValue(0.0, 3.5 / math.sqrt(RESCALING), "recovered")}
    | {
        name: given
        for s in ("pi", "c")
        for name, given in {
            f"sigma_{s}": _substitute_prior(_prior_shock_sd(f"{s}2") / _prior_shock_sd(f"{s}1")),
            f"mean_h_{s}": InputValue(1.08e-5, 6.57e-6),
            f"phi_h_{s}": _PERSISTENCE,
            f"sigma_h_{s}": InputValue(7.45e-5 / RESCALING, 4.123e-6 / RESCALING, "recovered"),
        }.items()
    },
    "four_factor": _FOUR_FACTOR_PRIOR,
}


def _name_values(factors: int, *values: float | InputValue) -> dict[str, InputValue]:
    """Pair `values` with the names of the entries of theta. A bare number counts as published."""
    given = (value if isinstance(value, InputValue) else InputValue(value) for value in values)
    return dict(zip(names(factors), given, strict=True))


# The authors' posterior means. The two substitutes give the shocks to the trends the mean variances
# of Table S2, reading its 6.64e-7 as 6.64e-8. The four-factor set is exactly as printed.
CALIBRATIONS = {
    "two_factor": _name_values(
        2,
        *(0.0029, 0.0014, 0.9926, 0.0798, -0.0056, 0.9407, InputValue(-0.0438, origin="recovered")),
        *(InputValue(0.24, origin="substitute"), InputValue(0.074, origin="substitute")),
        *(4.76e-6, 0.9755, 6.26e-8),
        *(1.205e-5, 0.9811, 1.013e-7),
    ),
    "four_factor": _name_values(
        4,
        *(0.0031, 0.0014, 0.978, 0.057, -0.002, 0.941, -0.394),
        *(3.33e-6, 0.989, 7.24e-9),
        *(8.91e-6, 0.992, 1.37e-8),
        *(2.69e-7, 0.984, 3.17e-10),
        *(6.64e-7, 0.980, 3.40e-11),
    ),
}
# The substitute for sigma_c if that 6.64e-7 is right as printed.
OTHER_SIGMA_C = math.sqrt(
    CALIBRATIONS["four_factor"]["mean_h_c2"].mean / CALIBRATIONS["two_factor"]["mean_h_c"].mean
)
# The authors' Gaussian estimates are not printed. Appendix F.1 gives only their critical gamma.
GAUSSIAN_CRITICAL_GAMMA = 146.5
FIGURE_BETA = 0.9998  # published as the setting of Figures S1 and S2
FIGURE_PSI = {"two_factor": 0.8, "four_factor": 0.7}  # published for the same figures
SUBSTITUTE_GAMMA = 4.0  # the appendix prints no estimate of risk aversion
# The points of those figures that Appendix F.1 discusses.
QUOTED_GAMMA, QUOTED_PSIS = 244.0, {"high": 0.97, "low": 0.52}


class Restriction(NamedTuple):
    """One of `VARIANTS`, fitted with some preferences held or with trends that persist under Q."""

    variant: str
    held: dict[str, float]  # fixed values of "beta", "gamma" or "psi"
    persistent: bool = False  # whether the mean root under Q must be at least PERSISTENT_ROOT


# Our lower bound on the mean eigenvalue of the trends under Q; the physical eigenvalues average
# about 0.97.
PERSISTENT_ROOT = 0.95
# Each fit also starts from the earlier fits of its variant, so the most restricted come first.
RESTRICTIONS = {
    **{
        f"{model}_{name}": Restriction(model, held, persistent)
        for model, psi in FIGURE_PSI.items()
        for name, held, persistent in (
            ("psi_beta", {"psi": psi, "beta": FIGURE_BETA}, False),
            ("psi_persistent", {"psi": psi}, True),
            ("psi", {"psi": psi}, False),
        )
    },
    "two_factor_persistent": Restriction("two_factor", {}, persistent=True),
    "four_factor_no_shock_gamma": Restriction("four_factor_no_shock", {"gamma": 60.0}),
}
