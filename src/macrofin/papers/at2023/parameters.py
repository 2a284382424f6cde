"""What each parameter means, its prior or fixed value, and where that comes from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from macrofin.estimation.mcmc.priors import Prior
from macrofin.validation import unknown_name, within

PUBLISHED, CENTRE, SUBSTITUTE = "published", "published centre", "substitute"
ANNUAL, PERCENT = 400, 100
SHARE, CHANCE, SIZE, POSITIVE, ABOVE_ONE = "[0, 1)", "(0, 1)", "[0, inf)", "(0, inf)", "(1, inf)"


class Entry(NamedTuple):
    label: str
    symbol: str
    allowed: str  # the interval in which a scenario may fix it
    given: Prior | float  # a number if it is not estimated
    origin: str = SUBSTITUTE
    unit: float = 1  # tables and scenario files give the value times this


def _staying(name: str, symbol: str, prior: Prior) -> dict[str, Entry]:
    return {
        f"{name}_stays_{level}": Entry(
            f"{name.title()} stays {level}", f"p_{{{symbol},{level[0].upper()}}}", CHANCE, prior
        )
        for level in ("low", "high")
    }


def _size(label: str, symbol: str, mean: float, unit: float = PERCENT) -> Entry:
    """A standard deviation, whose prior says little more than its order of magnitude."""
    return Entry(label, symbol, POSITIVE, Prior("gamma", mean / unit, 0.6 * mean / unit), unit=unit)


_RATIO = Prior("gamma", 2.5, 1.0, floor=1)  # the floor tells the high regime from the low one
SECTIONS = {
    "Households and firms": {
        "beta": Entry("Discount factor", r"\beta", CHANCE, Prior("beta", 0.9985, 0.001), CENTRE),
        # These moments give the 95% range of 2 to 30 that B.2 prints.
        "gamma": Entry(
            "Risk aversion", r"\gamma", ABOVE_ONE, Prior("gamma", 10.97, 7.46, 1), "recovered"
        ),
        "psi": Entry("Inverse elasticity", r"\psi", ABOVE_ONE, Prior("gamma", 1.25, 0.2, floor=1)),
        "h": Entry("Habit", "h", SHARE, Prior("beta", 0.5, 0.2), CENTRE),
        "phi": Entry("Frisch elasticity", r"\phi", POSITIVE, Prior("normal", 1, 0.5), CENTRE),
        "zeta": Entry("Cost of changing prices", r"\zeta", SIZE, Prior("gamma", 15, 7), CENTRE),
        "iota": Entry("Indexation", r"\iota", SHARE, Prior("beta", 0.5, 0.2), CENTRE),
        "growth": Entry(
            "Trend growth, % a year",
            r"\Xi",
            "(-50, 50)",
            Prior("normal", 0.005, 0.00025),
            CENTRE,
            ANNUAL,
        ),
        "theta": Entry("Elasticity between goods", r"\theta", ABOVE_ONE, 6.0, PUBLISHED),
        "mu_w": Entry("Wage mark-up", r"\mu_w", "[1, inf)", 1.2, PUBLISHED),
        "alpha": Entry("Elasticity of output to hours", r"\alpha", CHANCE, 0.64),
        "spending": Entry("Spending over output", "g", SHARE, 0.17),
    },
    "Monetary policy": {
        "target": Entry(
            "Mean target, % a year", r"\Pi", "(-50, 50)", Prior("normal", 0.01, 0.0025), unit=ANNUAL
        ),
        "target_gap": Entry(
            "High less low target", r"\Delta\Pi", SIZE, Prior("gamma", 0.0075, 0.00375), unit=ANNUAL
        ),
        "rho_i": Entry("Smoothing", r"\rho_I", SHARE, Prior("beta", 0.8, 0.1)),
        "psi_pi": Entry("Response to inflation", r"\psi_{\Pi}", SIZE, Prior("gamma", 0.35, 0.15)),
        "psi_y": Entry("Response to output", r"\psi_Y", SIZE, Prior("gamma", 0.03, 0.02)),
    },
    "Persistence of shocks": {
        "rho_xi": Entry("Growth", r"\rho_{\xi}", SHARE, 0.0),
        "rho_z": Entry("Technology", r"\rho_z", SHARE, Prior("beta", 0.9, 0.07)),
        "rho_mu": Entry("Mark-up", r"\rho_{\mu}", SHARE, Prior("beta", 0.5, 0.2)),
        "rho_g": Entry("Spending", r"\rho_g", SHARE, Prior("beta", 0.8, 0.1)),
    },
    "Standard deviations of shocks, %": {
        "sigma_xi": _size("Growth", r"\sigma_{\xi}", 0.5),
        "sigma_mu": _size("Mark-up", r"\sigma_{\mu}", 10),
        "sigma_g": _size("Spending", r"\sigma_g", 2),
        "sigma_z": _size("Technology, low", r"\sigma_z", 1),
        "sigma_i": _size("Policy, low", r"\sigma_i", 0.15),
    },
    "Regimes": {
        "ratio_z": Entry("Technology s.d., high over low", "k_z", "[1, inf)", _RATIO),
        "ratio_i": Entry("Policy s.d., high over low", "k_i", "[1, inf)", _RATIO),
        **_staying("technology", "z", Prior("beta", 0.9, 0.05)),
        **_staying("policy", "i", Prior("beta", 0.9, 0.05)),
        **_staying("target", r"\Pi", Prior("beta", 0.95, 0.03)),
    },
    "Standard deviations of measurement errors, % a year": {
        # Tables B.2 to B.4 give the errors in inflation and the policy rate no share of variance.
        "error_inflation": Entry("Inflation", r"e_{\pi}", POSITIVE, 0.01 / ANNUAL, unit=ANNUAL),
        "error_consumption_growth": _size("Consumption growth", "e_c", 1, ANNUAL),
        "error_output_growth": _size("Output growth", "e_y", 1, ANNUAL),
        "error_funds_rate": Entry("Policy rate", "e_i", POSITIVE, 0.01 / ANNUAL, unit=ANNUAL),
        "error_yield_3y": _size("3-year yield", "e_{12}", 0.2, ANNUAL),
        "error_yield_10y": _size("10-year yield", "e_{40}", 0.2, ANNUAL),
    },
}
PARAMETERS = {name: entry for section in SECTIONS.values() for name, entry in section.items()}
PERCENTILES = (0.5, 2, *range(5, 100, 5), 98, 99.5)  # of each posterior, as they are stored
BAND_PERCENTILES = (5, 95)  # of the posterior, in its table and around the responses
HORIZONS = (1, 12, 40)  # quarters, of Tables B.2 to B.4


def check_overrides(overrides: Mapping[str, float]) -> None:
    for name, value in overrides.items():
        if name not in PARAMETERS:
            raise ValueError(unknown_name("parameter", name, PARAMETERS))
        if not within(allowed := PARAMETERS[name].allowed, value):
            raise ValueError(f"{name} must lie in {allowed}, not {value:g}.")
    if all(name in overrides for name, e in PARAMETERS.items() if isinstance(e.given, Prior)):
        raise ValueError("every parameter is fixed. Leave at least one to estimate.")


def describe(name: str) -> str:
    """Name a parameter outside its section of the table."""
    section = next(title for title, entries in SECTIONS.items() if name in entries)
    return f"{PARAMETERS[name].label} ({section.partition(',')[0].lower()})"


def posterior_mean(posterior: Mapping[str, Any]) -> dict[str, float]:
    """Return every parameter from a stored posterior, in natural units."""
    return posterior["fixed"] | {name: x["mean"] for name, x in posterior["parameters"].items()}


def posterior_draws(posterior: Mapping[str, Any]) -> list[dict[str, float]]:
    draws = posterior["draws"]
    rows = zip(*draws.values(), strict=True)
    return [posterior["fixed"] | dict(zip(draws, row, strict=True)) for row in rows]
