"""What each parameter means, its prior or fixed value, and where that comes from."""

from typing import NamedTuple

from macrofin.estimation.mcmc.priors import Prior

PUBLISHED, CENTRE, SUBSTITUTE = "published", "published centre", "substitute"
ANNUAL, PERCENT = 400, 100  # from quarterly decimals to percent a year, and to percent
# The intervals in which a scenario may fix a parameter.
SHARE, PROBABILITY = "[0, 1)", "(0, 1)"
NON_NEGATIVE, POSITIVE, ABOVE_ONE = "[0, inf)", "(0, inf)", "(1, inf)"


class Spec(NamedTuple):
    """One parameter's label, admissible range, prior or fixed value, and unit."""

    label: str
    symbol: str  # in LaTeX
    allowed: str  # the interval in which a scenario may fix it
    prior_or_value: Prior | float  # in natural units; a number if it is not estimated
    origin: str = SUBSTITUTE
    unit: float = 1  # tables and scenario files give the value times this


def _staying_probabilities(name: str, symbol: str, prior: Prior) -> dict[str, Spec]:
    """A regime chain's probabilities of staying low and of staying high."""
    return {
        f"{name}_stays_{level}": Spec(
            f"{name.title()} stays {level}",
            f"p_{{{symbol},{level[0].upper()}}}",
            PROBABILITY,
            prior,
        )
        for level in ("low", "high")
    }


def _standard_deviation(label: str, symbol: str, mean: float, unit: float = PERCENT) -> Spec:
    """A standard deviation, whose prior says little more than its order of magnitude."""
    return Spec(label, symbol, POSITIVE, Prior("gamma", mean / unit, 0.6 * mean / unit), unit=unit)


_RATIO = Prior("gamma", 2.5, 1.0, floor=1)  # a ratio above 1 identifies which regime is high
HEADINGS = {
    "households": "Households and firms",
    "policy": "Monetary policy",
    "persistence": "Persistence of shocks",
    "shocks": "Standard deviations of shocks, %",
    "regimes": "Regimes",
    "errors": "Standard deviations of measurement errors, % a year",
}
SECTIONS = {
    "households": {
        "beta": Spec("Discount factor", r"\beta", "(0, 1)", Prior("beta", 0.9985, 0.001), CENTRE),
        # These moments give the 95% range of 2 to 30 that B.2 prints.
        "gamma": Spec(
            "Risk aversion", r"\gamma", ABOVE_ONE, Prior("gamma", 10.97, 7.46, 1), "recovered"
        ),
        "psi": Spec("Inverse elasticity", r"\psi", ABOVE_ONE, Prior("gamma", 1.25, 0.2, floor=1)),
        "h": Spec("Habit", "h", SHARE, Prior("beta", 0.5, 0.2), CENTRE),
        "phi": Spec("Frisch elasticity", r"\phi", POSITIVE, Prior("normal", 1, 0.5), CENTRE),
        "zeta": Spec(
            "Cost of changing prices", r"\zeta", NON_NEGATIVE, Prior("gamma", 15, 7), CENTRE
        ),
        "iota": Spec("Indexation", r"\iota", SHARE, Prior("beta", 0.5, 0.2), CENTRE),
        "growth": Spec(
            "Trend growth, % a year",
            r"\Xi",
            "(-50, 50)",
            Prior("normal", 0.005, 0.00025),
            CENTRE,
            ANNUAL,
        ),
        "theta": Spec("Elasticity between goods", r"\theta", ABOVE_ONE, 6.0, PUBLISHED),
        "mu_w": Spec("Wage mark-up", r"\mu_w", "[1, inf)", 1.2, PUBLISHED),
        "alpha": Spec("Elasticity of output to hours", r"\alpha", "(0, 1)", 0.64),
        # The observables make G all of GDP but personal consumption: 1 − PCEC/GDP in 1966-2008.
        "spending": Spec("Spending over output", "g", SHARE, 0.37, "sample mean"),
    },
    "policy": {
        "target": Spec(
            "Mean target, % a year", r"\Pi", "(-50, 50)", Prior("normal", 0.01, 0.0025), unit=ANNUAL
        ),
        "target_gap": Spec(
            "High less low target",
            r"\Delta\Pi",
            NON_NEGATIVE,
            Prior("gamma", 0.0075, 0.00375),
            unit=ANNUAL,
        ),
        "rho_i": Spec("Smoothing", r"\rho_I", SHARE, Prior("beta", 0.8, 0.1)),
        "psi_pi": Spec(
            "Response to inflation", r"\psi_{\Pi}", NON_NEGATIVE, Prior("gamma", 0.35, 0.15)
        ),
        "psi_y": Spec("Response to output", r"\psi_Y", NON_NEGATIVE, Prior("gamma", 0.03, 0.02)),
    },
    "persistence": {
        "rho_xi": Spec("Growth", r"\rho_{\xi}", SHARE, 0.0),
        "rho_z": Spec("Technology", r"\rho_z", SHARE, Prior("beta", 0.9, 0.07)),
        "rho_mu": Spec("Mark-up", r"\rho_{\mu}", SHARE, Prior("beta", 0.5, 0.2)),
        "rho_g": Spec("Spending", r"\rho_g", SHARE, Prior("beta", 0.8, 0.1)),
    },
    "shocks": {
        "sigma_xi": _standard_deviation("Growth", r"\sigma_{\xi}", 0.5),
        "sigma_mu": _standard_deviation("Mark-up", r"\sigma_{\mu}", 10),
        "sigma_g": _standard_deviation("Spending", r"\sigma_g", 2),
        "sigma_z": _standard_deviation("Technology, low", r"\sigma_z", 1),
        "sigma_i": _standard_deviation("Policy, low", r"\sigma_i", 0.15),
    },
    "regimes": {
        "ratio_z": Spec("Technology s.d., high over low", "k_z", "[1, inf)", _RATIO),
        "ratio_i": Spec("Policy s.d., high over low", "k_i", "[1, inf)", _RATIO),
        **_staying_probabilities("technology", "z", Prior("beta", 0.9, 0.05)),
        **_staying_probabilities("policy", "i", Prior("beta", 0.9, 0.05)),
        **_staying_probabilities("target", r"\Pi", Prior("beta", 0.95, 0.03)),
    },
    "errors": {
        # Tables B.2 to B.4 give the errors in inflation and the policy rate no share of variance.
        "error_inflation": Spec("Inflation", r"e_{\pi}", POSITIVE, 0.01 / ANNUAL, unit=ANNUAL),
        "error_consumption_growth": _standard_deviation("Consumption growth", "e_c", 1, ANNUAL),
        "error_output_growth": _standard_deviation("Output growth", "e_y", 1, ANNUAL),
        "error_funds_rate": Spec("Policy rate", "e_i", POSITIVE, 0.01 / ANNUAL, unit=ANNUAL),
        "error_yield_3y": _standard_deviation("3-year yield", "e_{12}", 0.2, ANNUAL),
        "error_yield_10y": _standard_deviation("10-year yield", "e_{40}", 0.2, ANNUAL),
    },
}
PARAMETERS = {name: spec for section in SECTIONS.values() for name, spec in section.items()}
# The three estimates that the appendix prints. The restricted mode holds them fixed.
PUBLISHED_PREFERENCES = {"gamma": 7.14, "psi": 1.49, "h": 0.82}


def describe(name: str) -> str:
    """Return a parameter's label with its section's heading, for use outside the table."""
    heading = next(HEADINGS[key] for key, specs in SECTIONS.items() if name in specs)
    return f"{PARAMETERS[name].label} ({heading.partition(',')[0].lower()})"


def error_parameter(observable: str) -> str:
    """Name the parameter that is the standard deviation of an observable's measurement error."""
    return f"error_{observable}"
