"""The tables of the preferences fitted to yields, freely and under restrictions."""

import math
from collections.abc import Sequence

from macrofin.exhibits.table import Number, Symbol, Table
from macrofin.papers.cw2020.exhibits.wording import (
    LONG_BOND,
    VARIANT_COLUMNS,
    range_text,
    ranges_note,
)
from macrofin.papers.cw2020.inputs import (
    MATURITIES,
    PERSISTENT_ROOT,
    RESTRICTIONS,
    VARIANTS,
    Restriction,
)
from macrofin.papers.cw2020.labels import MATRIX_ENTRIES
from macrofin.papers.cw2020.results import PreferenceEstimates, TermStructure

# The key and label of each limit of the search, by the name under which it is stored.
_SEARCH_LIMITS = {
    "consumption over wealth": ("payout", "Consumption over wealth"),
    "risk aversion": ("gamma", "Risk aversion"),
    "the elasticity": ("psi", "The elasticity"),
    "the roots under Q": ("roots", "The roots under Q"),
    "the lowest fixed point": ("fixed_point", "The lowest fixed point"),
}
_SYMBOLS = {"beta": "β", "gamma": "γ", "psi": "ψ"}


def preferences_table(preferences: PreferenceEstimates) -> Table:
    """Each variant's estimates with their ranges, its yield errors, and the limits that bind."""
    table = Table(
        "Preferences fitted to yields",
        {"symbol": "Symbol"} | VARIANT_COLUMNS,
        f"All are our estimates, by least squares on {len(MATURITIES)} yields, "
        f"{preferences.sample}, at the posterior means of the time-series parameters and the "
        "factors. The appendix prints none. Yields identify them weakly: their many digits serve "
        f"only to reproduce the prices. {ranges_note(preferences)} The search is restricted to "
        f"{preferences.limits}; β may exceed one. Errors are in percent a year; the unrestricted "
        "fit regresses each yield on the same factors.",
    )
    fits = [preferences.variant(variant) for variant in VARIANTS]
    with_shock = [preferences.variant(name) for name, (_, shock, _) in VARIANTS.items() if shock]

    def add(name: str, label: str, symbol: str, numbers: Sequence[Number], digits: int = 2) -> None:
        key = name.rpartition("/")[2]
        table.add(key, label, Symbol(symbol), *numbers)
        texts = [range_text(preferences, variant, name, digits) for variant in VARIANTS]
        if any(texts):
            table.add(f"{key}_range", f"{label}, range", None, *texts, show_label=False)

    # Many digits are printed, because prices are very sensitive to these parameters when psi or a
    # root under Q is near one.
    add("beta", "Discount factor, monthly", r"\beta", [Number(x.beta, 7) for x in fits], 4)
    add("gamma", "Risk aversion", r"\gamma", [Number(x.gamma, 6) for x in fits], 1)
    add("psi", "Elasticity of substitution", r"\psi", [Number(x.psi, 7) for x in fits])
    ratios = [Number(x.mean_pc) for x in fits]
    add("mean_pc", "Mean log price-consumption ratio", "pc", ratios, 1)
    table.section("lambda_g", "Preference shock")
    for i, (key, label, subscript) in enumerate(MATRIX_ENTRIES):
        numbers = [Number(x.lambda_g[i], _decimals(max(abs(x.lambda_g)))) for x in with_shock]
        add(f"lambda_g/{key}", label, rf"\lambda_{{{subscript}}}", numbers, 3)
    table.section("phi_q", "Persistence under Q")
    for i, (key, label, subscript) in enumerate(MATRIX_ENTRIES):
        numbers = [Number(x.phi_q[i], 4) for x in fits]
        add(f"phi_q/{key}", label, rf"\phi^Q_{{{subscript}}}", numbers)
    table.section("rmse", "Root mean squared error")
    table.add("model", "Model", None, *(Number(x.rmse, 3) for x in fits))
    table.add("unrestricted", "Unrestricted", None, *(Number(x.unrestricted_rmse, 3) for x in fits))
    table.section("limits", "At a limit of the search")
    reached = [preferences.limits_reached[variant] for variant in VARIANTS]
    for limit in dict.fromkeys(limit for limits in reached for limit in limits):
        key, label = _SEARCH_LIMITS[limit]
        table.add(key, label, None, *("yes" if limit in limits else "no" for limits in reached))
    return table


def _decimals(size: float) -> int:
    """Return the decimals that give a number of this size seven significant digits."""
    return max(6 - math.floor(math.log10(size)), 0) if size else 0


def restricted_table(preferences: PreferenceEstimates, term_structure: TermStructure) -> Table:
    """Tabulate each restricted fit beside the unrestricted fit of the same variant."""
    columns = {
        **_SYMBOLS,
        "rmse": "Yield error: RMS",
        "gap": "Yield error: Less the free fit's",
        "gap_se": "Yield error: s.e.",
        "slope": "Mean: Slope",
        "term_premium": "Mean: Term premium",
    }
    stored = "" if preferences.ranges else " These archived estimates have no restricted fits."
    table = Table(
        "Preferences fitted to yields under restrictions",
        columns,
        f"Our estimates, {preferences.sample}. Where fixed, ψ is the value that Appendix F.2 "
        "associates with the authors' estimates, and β is that of their figures on the existence "
        "of a solution. The fixed γ and the restriction to persistent trends are our choices; the "
        f"latter keeps the mean root under Q at {PERSISTENT_ROOT} or more. The standard error is "
        "that of the difference between the two errors, by Newey-West with lags of a tenth of the "
        "sample. Rates are in percent a year, and the term premium is that of the "
        f"{LONG_BOND}.{stored}",
    )
    for variant in dict.fromkeys(x.variant for x in RESTRICTIONS.values()):
        free, moments = preferences.variant(variant), term_structure.variant(variant)
        _, shock, label = VARIANTS[variant]
        table.section(variant, f"{label}, {'with' if shock else 'without'} the preference shock")
        estimates = Number(free.beta, 4), Number(free.gamma, 1), free.psi, Number(free.rmse, 3)
        table.add(
            "free", "Free", *estimates, None, None, moments.slope, moments.mean_term_premium[-1]
        )
        for name, restriction in reversed(RESTRICTIONS.items()):
            if restriction.variant != variant or not preferences.ranges:
                continue
            row = name.removeprefix(f"{variant}_"), _in_words(restriction)
            if not (fit := preferences.restricted.get(name)):
                table.add(*row, "no solution found")
                continue
            values = {"beta": (fit.beta, 4), "gamma": (fit.gamma, 1), "psi": (fit.psi, 2)}
            table.add(
                *row,
                *(Number(*value, given=key in restriction.held) for key, value in values.items()),
                Number(fit.rmse, 3),
                Number(fit.rmse - free.rmse, 3, standard_error=fit.gap_se),
                Number(fit.gap_se, 3, parentheses=True),
                fit.slope,
                fit.term_premium,
            )
    return table


def _in_words(restriction: Restriction) -> str:
    held = " and ".join(_SYMBOLS[name] for name in restriction.held)
    if not held:
        return "Persistent trends"
    return f"{held} held" + ", persistent trends" * restriction.persistent
