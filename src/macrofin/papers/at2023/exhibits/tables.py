"""Tables B.1 to B.4, the moments of the observables, and premia by regime."""

from typing import Any

import numpy as np

from macrofin.exhibits.published import published_numbers
from macrofin.exhibits.table import Number, Table
from macrofin.papers.at2023.exhibits import labels
from macrofin.papers.at2023.exhibits.labels import CASES, FILTERS, VARIABLES, estimated_on
from macrofin.papers.at2023.parameters import HORIZONS

Values = dict[str, Any]
_SOURCES = {
    **{name: f"Shocks: {label}" for name, label in labels.SHOCKS.items()},
    **{f"{name}_regime": f"Regimes: {name.title()}" for name in labels.REGIMES},
    "measurement": "Errors",
}
_DECOMPOSED = [name for name in VARIABLES if name not in ("yield_3y", "consumption")]


def moments(solution: Values, fit: Values) -> Table:
    data, model = fit["data"], solution["moments"]
    columns = {
        "Mean: Data": data["mean"],
        "Mean: Model": model["mean"],
        "Standard deviation: Data": data["sd"],
        "Standard deviation: Model": model["sd"],
        "Standard deviation: Simulated": model["simulated_sd"],
        "Autocorrelation: Data": data["autocorrelation"],
        "Autocorrelation: Model": model["autocorrelation"],
    }
    table = Table(
        "Moments of the observables",
        list(columns),
        f"{estimated_on(solution['sample'])} Percent a year, at the posterior mean, with "
        "measurement errors. The model's moments are unconditional and analytic: as in Appendix "
        "B.5, quadratic terms enter the means but not the second moments. The simulated column "
        "is of the pruned solution with those terms.",
    )
    for name, first in fit.get("late_starts", {}).items():  # older archives do not have them
        table.note += f" The {VARIABLES[name].lower()} starts in {first}."
    for name in data["mean"]:
        table.add(VARIABLES[name], *(column[name] for column in columns.values()))
    return table


def likelihoods(run: Values) -> Table:
    *others, _ = FILTERS
    table = Table(
        "The filters compared: correlations of the quarters' log likelihoods",
        [*(f"Correlation with: {FILTERS[name]}" for name in others), "Log likelihood"],
        f"{labels.filter_note(run)} Regime particles + EKF follows {run['histories']:,} histories "
        "of regimes, each with its own extended Kalman filter. EKF + SMC, as in the appendix, is "
        "the mean over SMC's particles of their linearised forecast densities.",
    )
    printed = {
        n.quantity: n.printed for n in published_numbers("at2023") if n.exhibit == "table_b1"
    }

    def number(group: str, key: str, digits: int) -> Number | None:
        return Number(run[group][key], digits) if key in run[group] else None

    table.section("Ours")
    for name, label in FILTERS.items():
        pairs = (number("correlations", f"{other}-{name}", 4) for other in others)
        table.add(label, *pairs, number("totals", name, 1))
    table.section("Published")
    for label in FILTERS.values():
        row = [printed.get(f"Ours: {label} | {column}") for column in table.columns]
        if any(row):
            table.add(label, *(Number(float(text), given=True) if text else None for text in row))
    return table


def decomposition(solution: Values, exhibit: str, quarters: int) -> Table:
    position = HORIZONS.index(quarters)
    table = Table(
        f"Variance decomposition {quarters} {'quarters' if quarters > 1 else 'quarter'} ahead",
        list(_SOURCES.values()),
        f"Percent of forecast variance. {estimated_on(solution['sample'])} Ours are exact at the "
        "posterior mean, given the state and without quadratic terms; the published ones come "
        "from other estimates. A shock counts at its low variance. A regime counts for its own "
        "switches and for the variance that it adds. Errors are those of measurement. "
        f"{labels.NATURAL_RATE}",
    )
    printed = {n.quantity: n.printed for n in published_numbers("at2023") if n.exhibit == exhibit}
    for name in _DECOMPOSED:
        label, shares = VARIABLES[name], solution["decompositions"][name]
        table.section(label)
        table.add("Ours", *(Number(shares[source][position], 1) for source in _SOURCES))
        published = (float(printed[f"{label}: Ours | {column}"]) for column in table.columns)
        table.add("Published", *(Number(share, 1, given=True) for share in published))
    return table


def premia(solution: Values) -> Table:
    rows = {
        "excess_return_3y": "Expected excess return, 3-year bond",
        "excess_return_10y": "Expected excess return, 10-year bond",
        "term_premium_10y": "Term premium, 10-year bond",
        "equity_premium": "Equity premium",
    }
    table = Table(
        "Risk premia by regime",
        ["Technology shocks: Calm", "Technology shocks: Volatile", "Mean", "s.d."],
        f"Percent a year. {estimated_on(solution['sample'])} At second order premia depend on the "
        "regime alone. The baseline is the posterior mean; the others change only h to 0, or γ "
        "to ψ. The term premium is the yield less its value under the expectations hypothesis; "
        "the comparison across models also deducts convexity. Equity is an unlevered claim to "
        "profits.",
    )
    for case, label in CASES.items():
        table.section(label)
        by_regime = {name: np.array(x) for name, x in solution["premia"][case].items()}
        chances, volatile = by_regime["ergodic"], by_regime["technology"]
        for name, row in rows.items():
            premium, weights = by_regime[name], (1 - volatile, volatile, 1)
            means = [np.average(premium, weights=chances * weight) for weight in weights]
            table.add(row, *means, np.sqrt(chances @ (premium - means[-1]) ** 2))
    return table
