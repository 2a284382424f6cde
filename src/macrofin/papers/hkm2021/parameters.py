"""What each parameter of the extended model means, where it comes from, and what it may be."""

from typing import NamedTuple

DEBT_CASES = {"varying_debt": "Varying debt", "constant_debt": "Constant debt"}
BAND_QUANTILES = (0.05, 0.95)  # of the bootstrap, around the VAR's responses
RS = "Substitute: Rudebusch and Swanson (2012)"
OURS = "Substitute: our choice"


class Entry(NamedTuple):
    label: str
    symbol: str
    allowed: str  # an interval, such as [0, 1)
    origin: str = "Our estimate"
    search: tuple[float, float] | None = None  # the estimation's bounds, if it is estimated


ANY, SHARE, SIZE, POSITIVE = "(-inf, inf)", "[0, 1)", "[0, inf)", "(0, inf)"
PARAMETERS = {
    "share": Entry("Share without assets", r"\lambda", SHARE, search=(0, 0.8)),
    "ez": Entry("Epstein-Zin curvature", "a", ANY, search=(-150, 0)),
    "habit_o": Entry("Habit, asset holders", "h_o", SHARE, search=(0, 0.95)),
    "adjustment": Entry("Capital adjustment cost", r"1/\chi_K", SIZE, search=(0, 5)),
    "calvo": Entry("Price rigidity (Calvo)", r"\xi", SHARE, search=(0.5, 0.9)),
    "rho_i": Entry("Interest smoothing", r"\rho_I", SHARE, search=(0, 0.95)),
    "g_pi": Entry("Response to inflation, less 1", r"g_\pi", ANY, search=(0.05, 2.5)),
    "g_y": Entry("Response to output", "g_y", ANY, search=(0, 0.5)),
    "rho_a": Entry("Persistence of technology", r"\rho_A", SHARE, search=(0.5, 0.98)),
    "sigma_a": Entry("SD of technology shock", r"\sigma_A", SIZE, search=(0.001, 0.03)),
    "sigma_i": Entry("SD of policy shock", r"\sigma_i", POSITIVE, search=(0.0001, 0.01)),
    "sigma_g": Entry("SD of spending shock", r"\sigma_G", SIZE, search=(0.001, 0.05)),
    "leverage": Entry("Leverage", r"\phi_{lev}", POSITIVE, OURS),
    "sigma_d": Entry("SD of payout shock", r"\sigma_d", SIZE, search=(0.001, 0.15)),
    "theta_pi": Entry("Averaging of inflation", r"\theta_\pi", SHARE, "Published"),
    "beta": Entry("Discount factor", r"\beta", "(0, 1)", RS),
    "sigma": Entry("Utility curvature", r"\sigma", POSITIVE, RS),
    "alpha": Entry("Capital share", r"\alpha", "(0, 1)", RS),
    "delta": Entry("Depreciation", r"\delta", "(0, 1)", RS),
    "epsilon": Entry("Elasticity between goods", r"\epsilon", "(1, inf)", RS),
    "spending": Entry("Spending over output", "G/Y", "(0, 1)", RS),
    "rho_g": Entry("Persistence of spending", r"\rho_G", SHARE, RS),
    "phi": Entry("Inverse Frisch elasticity", r"\phi", POSITIVE, "Substitute: Galí (2008)"),
    "debt": Entry("Debt over quarterly output", "b/Y", SIZE, "Substitute: Leeper et al. (2017)"),
    # Not estimated: the moments say little about it, and nothing where the share is zero.
    "habit_r": Entry("Habit, others", "h_r", SHARE, OURS),
    "rho_tau": Entry("Persistence of the tax rate", r"\rho_\tau", SHARE, OURS),
    "tau_b": Entry("Tax response to debt", r"\rho_{\tau b}", ANY, OURS),
    "tau_y": Entry("Tax response to output", r"\rho_{\tau y}", ANY, OURS),
    "sigma_tau": Entry("SD of tax shock", r"\sigma_\tau", SIZE, OURS),
}
