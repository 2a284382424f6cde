"""The labels, symbols and units of the parameters in tables and warnings."""

# Each parameter's label, symbol and unit, as a power of ten.
_TREND = {
    "mu_pi": ("Intercept of inflation", r"\mu_{\pi}", -3),
    "mu_c": ("Intercept of growth", r"\mu_{c}", -3),
    "mean_pi": ("Mean inflation", r"\bar{\mu}_{\pi}", -3),
    "mean_c": ("Mean growth", r"\bar{\mu}_{c}", -3),
    "phi_pi": ("Inflation on itself", r"\phi_{\pi}", 0),
    "phi_pi_c": ("Inflation on growth", r"\phi_{\pi,c}", 0),
    "phi_c_pi": ("Growth on inflation", r"\phi_{c,\pi}", 0),
    "phi_c": ("Growth on itself", r"\phi_{c}", 0),
    "sigma_c_pi": ("Growth on the inflation shock", r"\sigma_{c,\pi}", 0),
    "sigma_pi": ("Scale of the inflation shock", r"\sigma_{\pi}", 0),
    "sigma_c": ("Scale of the growth shock", r"\sigma_{c}", 0),
    "sigma_pi1": ("Unexpected inflation, s.d.", r"\sigma_{\pi 1}", -3),
    "sigma_c1": ("Unexpected growth, s.d.", r"\sigma_{c1}", -3),
    "sigma_pi2": ("Expected inflation, s.d.", r"\sigma_{\pi 2}", -3),
    "sigma_c2": ("Expected growth, s.d.", r"\sigma_{c2}", -3),
}
_VOLATILITY = {
    "mean": ("Mean", r"\bar{\mu}_{h}", -6),
    "phi": ("Persistence", r"\phi_{h}", 0),
    "sigma": ("Scale", r"\sigma_{h}", -9),
}
SHOCKS = {
    "pi": "inflation",
    "c": "growth",
    "pi1": "unexpected inflation",
    "c1": "unexpected growth",
    "pi2": "expected inflation",
    "c2": "expected growth",
}
# The key, label and subscript of each entry of a matrix over the two trends, by rows.
MATRIX_ENTRIES = (
    ("pi", "Inflation on itself", r"\pi"),
    ("pi_c", "Inflation on growth", r"\pi,c"),
    ("c_pi", "Growth on inflation", r"c,\pi"),
    ("c", "Growth on itself", "c"),
)


def layout(name: str) -> tuple[str, str, str, int]:
    """Return a parameter's table section, label, LaTeX symbol, and unit as a power of ten."""
    kind, is_volatility, shock = name.partition("_h_")
    if is_volatility:
        return f"Variance of {SHOCKS[shock]}", *_VOLATILITY[kind]
    return "Trends", *_TREND[name]


def in_words(name: str) -> str:
    """Name a parameter by its section and row in the tables."""
    section, label, _, _ = layout(name)
    return f"{section} ({label.lower()})"
