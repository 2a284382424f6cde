"""Stored starting points for the estimation: rounded optima found with the default settings.

The objective has many local minima, and a search from a distant point seldom finds the lowest.
"""

# For each debt case, "best" is the lowest minimum found, and "rival" is the lowest in which a
# different shock drives the premia.
_COLUMNS = (
    ("varying_debt", "best"),
    ("varying_debt", "rival"),
    ("constant_debt", "best"),
    ("constant_debt", "rival"),
)
_POINTS = {
    "share": (0, 0, 0, 0.5439),
    "ez": (-22.43, -17.78, -12.25, -11.1),
    "habit_o": (0.4214, 0.2072, 0.2078, 0.4075),
    "adjustment": (0.03801, 0.06855, 0.09596, 0.3988),
    "calvo": (0.8935, 0.7097, 0.883, 0.8668),
    "rho_i": (0, 0, 0.4285, 0),
    "g_pi": (0.868, 0.08179, 0.2231, 2.5),
    "g_y": (0.5, 0.008148, 0.08574, 0.4366),
    "rho_a": (0.9586, 0.6539, 0.5, 0.9275),
    "sigma_a": (0.008965, 0.01513, 0.001, 0.01578),
    "sigma_i": (0.0001, 0.0001, 0.003114, 0.0001),
    "sigma_g": (0.01308, 0.05, 0.05, 0.03692),
    "sigma_d": (0.05287, 0.05559, 0.0548, 0.03939),
}
STORED: dict[tuple[str, str], dict[str, float]] = {
    key: {name: row[column] for name, row in _POINTS.items()} for column, key in enumerate(_COLUMNS)
}
