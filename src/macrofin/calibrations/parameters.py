"""The meaning, unit and valid range of every parameter. Units are converted only here.

Calibration files and tables use the papers' printed units, such as annual percent. The code uses
natural units: quarterly decimals, in which 0.01 is one percent a quarter.
"""

import math
import warnings
from dataclasses import dataclass

from macrofin.errors import MacrofinWarning, SettingsError

INF = math.inf


@dataclass(frozen=True)
class Unit:
    """A unit that the papers print in: printed value = scale × (natural value) ** power."""

    name: str
    scale: float = 1.0
    power: int = 1

    def to_natural(self, printed: float) -> float:
        return (printed / self.scale) ** (1 / self.power)

    def to_printed(self, natural: float) -> float:
        return self.scale * natural**self.power


NUMBER = Unit("a pure number")
PERCENT = Unit("percent", 100)
ANNUAL_PERCENT = Unit("percent a year", 400)
ANNUAL_FACTOR = Unit("a factor per year", power=4)
RATE_PER_GAP = Unit("annual percent per percent of output gap", 4)
GAP_PER_RATE = Unit("percent of output gap per annual percent", 1 / 4)


@dataclass(frozen=True)
class Parameter:
    """A parameter's label, symbol, unit and valid range. The ranges are in the printed unit."""

    label: str
    symbol: str  # LaTeX
    unit: Unit = NUMBER
    low: float = -INF
    high: float = INF
    ends: str = "[]"  # interval notation: a square bracket includes that end, a round one does not
    usual: tuple[float, float] = (0, INF)  # a nonzero |value| outside this suggests wrong units

    def checked(self, name: str, value: object) -> float:
        """Return `value` as a float. Raise an error if it is out of range, and warn if unusual."""
        meaning = f"{name} ({self.label[0].lower()}{self.label[1:]}; {self.unit.name})"
        try:
            number = math.nan if isinstance(value, bool) else float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            raise SettingsError(f"{meaning} must be a number such as 0.5, not {value!r}.")
        above = number >= self.low if self.ends[0] == "[" else number > self.low
        below = number <= self.high if self.ends[1] == "]" else number < self.high
        if not (above and below):
            allowed = f"{self.ends[0]}{self.low:g}, {self.high:g}{self.ends[1]}"
            raise SettingsError(f"{meaning} must lie in {allowed}, not at {number:g}.")
        if number and not self.usual[0] <= abs(number) <= self.usual[1]:
            size = "small" if abs(number) < self.usual[0] else "large"
            message = f"{meaning} is {number:g}, which is unusually {size}. Check its units."
            warnings.warn(message, MacrofinWarning, stacklevel=2)
        return number


def _rate(label: str, symbol: str) -> Parameter:
    return Parameter(label, symbol, ANNUAL_PERCENT, -50, 50, usual=(0.1, 15))


def _volatility(label: str, symbol: str, unit: Unit = ANNUAL_PERCENT) -> Parameter:
    return Parameter(label, symbol, unit, 0, 100, usual=(0.01, 10))


def _slope(label: str, symbol: str, unit: Unit = NUMBER) -> Parameter:
    return Parameter(label, symbol, unit, -100, 100)


PARAMETERS = {
    "g": _rate("Consumption growth rate", "g"),
    "gamma": Parameter("Utility curvature", r"\gamma", NUMBER, 0, 100, "(]"),
    "r_bar": _rate("Steady-state risk-free rate", r"\bar r"),
    "theta0": Parameter("Persistence of surplus", r"\theta_0", ANNUAL_FACTOR, 0, 1, "()"),
    "theta1": _slope("Habit on the output gap", r"\theta_1"),
    "theta2": Parameter("Habit on the lagged output gap", r"\theta_2", NUMBER, -1, 100, "(]"),
    "phi": Parameter("Smoothing of trend consumption", r"\phi", NUMBER, 0, 1),
    "delta": Parameter("Equity share of the consumption claim", r"\delta", NUMBER, 0, 1, "(]"),
    # Campbell and Cochrane
    "sigma_c": _volatility("Std. of quarterly consumption growth", r"\sigma_c", PERCENT),
    # Pflueger and Rinaldi
    "tau": Parameter("Capital share of production", r"\tau", NUMBER, 0, 1, "[)"),
    "eta": Parameter("Inverse Frisch elasticity", r"\eta", NUMBER, 0, 1000),
    "alpha": Parameter("Price stickiness", r"\alpha", NUMBER, 0, 1, "()"),
    "theta": Parameter("Cross-goods substitutability", r"\theta", NUMBER, 1, 1000, "(]"),
    "rho_a": _slope("Productivity growth on the real rate", r"\rho^a"),
    "gamma_x": _slope("Policy response to output", r"\gamma^x", RATE_PER_GAP),
    "gamma_pi": _slope("Policy response to inflation", r"\gamma^\pi"),
    "rho_i": Parameter("Policy persistence", r"\rho^i", NUMBER, 0, 1, "[)"),
    "sigma_x": _volatility("Std. of the demand shock", r"\sigma_x", PERCENT),
    "sigma_pi": _volatility("Std. of the inflation shock", r"\sigma_\pi"),
    "sigma_st": _volatility("Std. of the short-term policy shock", r"\sigma_{ST}"),
    "sigma_lt": _volatility("Std. of the long-term policy shock", r"\sigma_{LT}"),
    # Pflueger and Rinaldi (2022), and Pflueger (2025). The 2020 model derives the first two.
    "rho_pi": Parameter("Phillips curve: lag", r"\rho^\pi", NUMBER, 0, 1),
    "kappa": Parameter("Phillips curve: slope", r"\kappa", RATE_PER_GAP, 0, 100),
    "sigma_idle": Parameter("Std. of each other shock, a quarter", r"\sigma_0", PERCENT, 0, 100),
    "zeta": Parameter("Share of adaptive expectations", r"\zeta", NUMBER, 0, 1),
    # Campbell, Pflueger and Viceira
    "b_pi_x": _slope("Inflation on the output gap", r"b_{\pi x}", RATE_PER_GAP),
    "b_pi_pi": _slope("Inflation on inflation", r"b_{\pi\pi}"),
    "b_pi_i": _slope("Inflation on the funds rate", r"b_{\pi i}"),
    "b_i_x": _slope("Funds rate on the output gap", "b_{ix}", RATE_PER_GAP),
    "b_i_pi": _slope("Funds rate on inflation", r"b_{i\pi}"),
    "b_i_i": _slope("Funds rate on the funds rate", "b_{ii}"),
    "sigma_i": _volatility("Std. of the funds rate shock", r"\sigma_i"),
    "sigma_star": _volatility("Std. of the trend inflation shock", r"\sigma_*"),
    "rho_pi_i": Parameter("Correlation: inflation, funds rate", r"\rho_{\pi i}", NUMBER, -1, 1),
    "rho_pi_star": Parameter("Correlation: inflation, trend", r"\rho_{\pi *}", NUMBER, -1, 1),
    "rho_i_star": Parameter("Correlation: funds rate, trend", r"\rho_{i*}", NUMBER, -1, 1),
    "omitted_root": Parameter("Root left out of the equilibrium", r"\mu", NUMBER, 0, INF, "()"),
    # Implied by the others
    "beta": Parameter("Discount factor", r"\beta", ANNUAL_FACTOR),
    "surplus_ratio": Parameter("Steady-state surplus ratio", r"\bar S"),
    "max_surplus_ratio": Parameter("Maximum surplus ratio", r"S^{max}"),
    "euler_residual_volatility": Parameter(
        "Std. of the Euler residual", r"\sigma_r", ANNUAL_PERCENT
    ),
    "rho_x": Parameter("Euler equation: lag", r"\rho^x"),
    "f_x": Parameter("Euler equation: lead", "f^x"),
    "psi": Parameter("Euler equation: real rate", r"\psi", GAP_PER_RATE),
    "f_pi": Parameter("Phillips curve: lead", r"f^\pi"),
}
