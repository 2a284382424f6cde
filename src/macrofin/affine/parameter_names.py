"""The names of the time-series parameters, in the order of the vector `theta`.

`SCALES` and `FACTORS` are keyed by the number of volatility factors. In a name, "pi" is inflation
and "c" consumption growth; the suffix 1 marks the unexpected part and 2 the trend.
"""

TREND = ("mean_pi", "mean_c", "phi_pi", "phi_pi_c", "phi_c_pi", "phi_c", "sigma_c_pi")
SCALES = {
    0: ("sigma_pi1", "sigma_c1", "sigma_pi2", "sigma_c2"),
    2: ("sigma_pi", "sigma_c"),
    4: (),
}
FACTORS = {0: (), 2: ("pi", "c"), 4: ("pi1", "c1", "pi2", "c2")}


def names(factors: int) -> tuple[str, ...]:
    """Return the names of the entries of `theta`, in a model with so many volatility factors."""
    volatility = (f"{p}_h_{name}" for name in FACTORS[factors] for p in ("mean", "phi", "sigma"))
    return (*TREND, *SCALES[factors], *volatility)
