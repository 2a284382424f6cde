"""The extended model's parameters: their defaults, meanings, origins and allowed values."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

# The stock return: between quarterly average prices (Shiller's), or between quarter ends.
Equity = Literal["shiller", "market"]
DEBT_CASES = {"varying_debt": "Varying debt", "constant_debt": "Constant debt"}
BAND_QUANTILES = (0.05, 0.95)  # the edges of the bootstrap band around the VAR's responses
RS = "Substitute: Rudebusch and Swanson (2012)"
OURS = "Substitute: our choice"


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The extended model's parameters: quarterly, in natural units (0.01 is one percent).

    The appendix prints only `theta_pi`. The other defaults are substitutes; see `PARAMETERS`.
    """

    share: float = 0.3  # λ, the share of households without assets
    beta: float = 0.99  # discount factor
    sigma: float = 2.0  # inverse elasticity of intertemporal substitution
    phi: float = 1.0  # inverse Frisch elasticity
    ez: float = -148.3  # Epstein-Zin curvature, α in (A7); adds risk aversion if it has V's sign
    habit_o: float = 0.5  # external habit of asset holders
    habit_r: float = 0.3  # external habit of households without assets
    alpha: float = 1 / 3  # capital share
    delta: float = 0.02  # depreciation rate
    adjustment: float = 1.0  # 1/χ_K, the elasticity of Tobin's q to investment; 0 is no cost
    epsilon: float = 6.0  # elasticity of substitution between goods
    calvo: float = 0.75  # the Calvo probability with the same Phillips slope as the Rotemberg cost
    rho_i: float = 0.73  # interest rate smoothing in the policy rule
    g_pi: float = 0.53  # the rate rises by 1 + g_pi times average inflation
    g_y: float = 0.93 / 4  # the policy rate's response to output
    theta_pi: float = 0.7  # weight on the past in average inflation
    spending: float = 0.17  # G/Y
    debt: float = 1.47  # b/Y, with quarterly Y
    rho_tau: float = 0.9  # persistence of the tax rate
    tau_b: float = 0.01  # the tax rate's response to debt
    tau_y: float = 0.0  # the tax rate's response to output
    rho_a: float = 0.95  # persistence of technology
    rho_g: float = 0.95  # persistence of government spending
    sigma_a: float = 0.005  # s.d. of the technology shock
    sigma_g: float = 0.004  # s.d. of the spending shock
    sigma_i: float = 0.003 / 4  # s.d. of the monetary policy shock
    sigma_tau: float = 0.0  # s.d. of the tax shock
    leverage: float = 2.0  # φ_lev in (A16)
    sigma_d: float = 0.05  # s.d. of the payout shock in (A16)
    constant_debt: bool = False  # whether the tax rate balances the budget every quarter


class Description(NamedTuple):
    """How the table presents a parameter, and the values that it may take."""

    label: str
    symbol: str
    allowed: str  # an interval, such as [0, 1)
    origin: str = "Our estimate"
    search: tuple[float, float] | None = None  # the estimation's bounds, if it is estimated


ANY, SHARE, NON_NEGATIVE, POSITIVE = "(-inf, inf)", "[0, 1)", "[0, inf)", "(0, inf)"
PARAMETERS = {
    "share": Description("Share without assets", r"\lambda", SHARE, search=(0, 0.8)),
    "ez": Description("Epstein-Zin curvature", "a", ANY, search=(-150, 0)),
    "habit_o": Description("Habit, asset holders", "h_o", SHARE, search=(0, 0.95)),
    "adjustment": Description("Capital adjustment cost", r"1/\chi_K", NON_NEGATIVE, search=(0, 5)),
    "calvo": Description("Price rigidity (Calvo)", r"\xi", SHARE, search=(0.5, 0.9)),
    "rho_i": Description("Interest smoothing", r"\rho_I", SHARE, search=(0, 0.95)),
    "g_pi": Description("Response to inflation, less 1", r"g_\pi", ANY, search=(0.05, 2.5)),
    "g_y": Description("Response to output", "g_y", ANY, search=(0, 0.5)),
    "rho_a": Description("Persistence of technology", r"\rho_A", SHARE, search=(0.5, 0.98)),
    "sigma_a": Description(
        "SD of technology shock", r"\sigma_A", NON_NEGATIVE, search=(0.001, 0.03)
    ),
    "sigma_i": Description("SD of policy shock", r"\sigma_i", POSITIVE, search=(0.0001, 0.01)),
    "sigma_g": Description("SD of spending shock", r"\sigma_G", NON_NEGATIVE, search=(0.001, 0.05)),
    "leverage": Description("Leverage", r"\phi_{lev}", POSITIVE, OURS),
    "sigma_d": Description("SD of payout shock", r"\sigma_d", NON_NEGATIVE, search=(0.001, 0.15)),
    "theta_pi": Description("Averaging of inflation", r"\theta_\pi", SHARE, "Published"),
    "beta": Description("Discount factor", r"\beta", "(0, 1)", RS),
    "sigma": Description("Utility curvature", r"\sigma", POSITIVE, RS),
    "alpha": Description("Capital share", r"\alpha", "(0, 1)", RS),
    "delta": Description("Depreciation", r"\delta", "(0, 1)", RS),
    "epsilon": Description("Elasticity between goods", r"\epsilon", "(1, inf)", RS),
    "spending": Description("Spending over output", "G/Y", "(0, 1)", RS),
    "rho_g": Description("Persistence of spending", r"\rho_G", SHARE, RS),
    "phi": Description("Inverse Frisch elasticity", r"\phi", POSITIVE, "Substitute: Galí (2008)"),
    "debt": Description(
        "Debt over quarterly output", "b/Y", NON_NEGATIVE, "Substitute: Leeper et al. (2017)"
    ),
    # Not estimated: the moments say little about it, and nothing where the share is zero.
    "habit_r": Description("Habit, others", "h_r", SHARE, OURS),
    "rho_tau": Description("Persistence of the tax rate", r"\rho_\tau", SHARE, OURS),
    "tau_b": Description("Tax response to debt", r"\rho_{\tau b}", ANY, OURS),
    "tau_y": Description("Tax response to output", r"\rho_{\tau y}", ANY, OURS),
    "sigma_tau": Description("SD of tax shock", r"\sigma_\tau", NON_NEGATIVE, OURS),
}
