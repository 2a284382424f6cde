"""Table S3, and the tables of preferences, risk premia, model yields, simulations and existence."""

from typing import Any

from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.nested import flatten
from macrofin.papers.cw2020 import inputs
from macrofin.papers.cw2020.inputs import CALIBRATIONS, MATURITIES, MODEL_LABELS, VARIANTS

Values = dict[str, Any]
CASES = {
    "gaussian": "Gaussian: our estimate, no preference shock",
    "published": "Stochastic volatility: published, no preference shock",
    "ours": "Stochastic volatility: our estimate, with the shock",
}
LONG_BOND = f"{MATURITIES[-1] / 12:g}-year nominal bond"
LEVEL_AND_SLOPE = (
    f"The level is the mean of {len(MATURITIES)} yields from {MATURITIES[0]} to {MATURITIES[-1]} "
    f"months, and the slope is the {MATURITIES[-1]}-month less the {MATURITIES[0]}-month yield."
)
_MONTHS = [f"Months: {n}" for n in MATURITIES]
_PSI_NOTE = "ψ = {two_factor} (two factors) or {four_factor} (four)".format(**inputs.FIGURE_PSI)
_ENTRIES = (r"\pi", r"\pi,c", r"c,\pi", "c")
_PAIRS = ("Inflation on itself", "Inflation on growth", "Growth on inflation", "Growth on itself")
_VARIANT_COLUMNS = [
    f"{'With' if shock else 'Without'} the shock: {label}" for _, shock, label in VARIANTS.values()
]


def _reader(values: Values) -> Any:
    """Return a function from a number's path to its cell."""
    numbers = dict(flatten(values))
    return lambda path, digits=2: Number(numbers[path], digits)


def _add_variants(table: Table, values: Values, paths: list[str]) -> None:
    cell = _reader(values)
    for variant, (_, shock, label) in VARIANTS.items():
        table.section(f"{'With' if shock else 'Without'} the preference shock")
        table.add(label, *(cell(f"{variant}/{path}") for path in paths))


def mean_yields(values: Values) -> Table:
    table = Table(
        "Unconditional yield curves",
        [*_MONTHS, "Level", "Slope"],
        f"Average nominal yields in percent a year, {values['sample']}: the three-month bill and "
        "Gürkaynak-Sack-Wright zero-coupon yields. Model yields are at our estimates and the "
        f"smoothed factors. {LEVEL_AND_SLOPE}",
    )
    paths = [*(f"mean_yield[{i}]" for i in range(len(MATURITIES))), "level", "slope"]
    table.add("Data", *(_reader(values)(f"data/{path}") for path in paths))
    _add_variants(table, values, paths)
    return table


def premia(values: Values) -> Table:
    columns = {
        "Term premium: Mean": "mean_term_premium",
        "Term premium: s.d.": "term_premium_volatility",
        "Excess return: Mean": "mean_excess_return",
        "Sharpe ratio: Mean": "mean_sharpe_ratio",
        "Sharpe ratio: s.d.": "sharpe_ratio_volatility",
    }
    table = Table(
        f"Risk premia of the {LONG_BOND}",
        list(columns),
        f"At our estimates and the smoothed factors, {values['sample']}. The term premium and the "
        "expected one-month log excess return are in percent a year. The conditional Sharpe ratio "
        "is that of Appendix H, times the square root of 12.",
    )
    _add_variants(table, values, [f"{key}[{len(MATURITIES) - 1}]" for key in columns.values()])
    return table


def preferences(values: Values) -> Table:
    table = Table(
        "Preferences fitted to yields",
        ["Symbol", *_VARIANT_COLUMNS],
        f"All are our estimates, by least squares on {len(MATURITIES)} yields, "
        f"{values['sample']}, at the posterior means of the time-series parameters and the "
        "factors. The appendix prints none. "
        "Yields identify them weakly: very different values fit almost as well. The search keeps "
        f"to {values['limits']}; β may exceed one. Errors are in percent a year; the unrestricted "
        "fit regresses each yield on the same factors.",
    )
    cell = _reader(values)

    def add(label: str, symbol: str, path: str, digits: int, only_shock: bool = False) -> None:
        shown = [name for name, (_, shock, _) in VARIANTS.items() if shock or not only_shock]
        cells = (cell(f"{variant}/{path}", digits) for variant in shown)
        table.add(label, Symbol(symbol) if symbol else None, *cells)

    add("Discount factor, monthly", r"\beta", "beta", 5)
    add("Risk aversion", r"\gamma", "gamma", 2)
    add("Elasticity of substitution", r"\psi", "psi", 3)
    add("Mean log price-consumption ratio", "pc", "mean_pc", 2)
    for section, symbol, key in (
        ("Preference shock", r"\lambda", "lambda_g"),
        ("Persistence under Q", r"\phi^Q", "phi_q"),
    ):
        table.section(section)
        for i, (label, entry) in enumerate(zip(_PAIRS, _ENTRIES, strict=True)):
            is_shock = key == "lambda_g"
            add(label, f"{symbol}_{{{entry}}}", f"{key}[{i}]", 6 if is_shock else 4, is_shock)
    table.section("Root mean squared error")
    add("Model", "", "rmse", 3)
    add("Unrestricted", "", "unrestricted_rmse", 3)
    table.section("At a limit of the search")
    reached = [values["limits_reached"][variant] for variant in VARIANTS]
    for limit in dict.fromkeys(limit for limits in reached for limit in limits):
        marks = ("yes" if limit in limits else "no" for limits in reached)
        table.add(limit[0].upper() + limit[1:], None, *marks)
    return table


def model_yields(solutions: Values) -> Table:
    table = Table(
        "Model yields at the mean state",
        _MONTHS,
        "Percent a year. Published parameters are the posterior means of Tables S1 and S2, with no "
        f"preference shock, a substitute γ = {inputs.SUBSTITUTE_GAMMA:g}, and the figures' β = "
        f"{inputs.FIGURE_BETA} and {_PSI_NOTE}. Table S1 is completed by {_completion()}. Our "
        f"estimates have the preference shock, and are fitted to yields of {solutions['sample']}. "
        "Those are nominal and say little about real yields. With four factors ours are left out: "
        "they do not repeat from one run of the chains to the next.",
    )
    rows = {"nominal": "Nominal yield", "real": "Real yield", "term_premium": "Term premium"}
    for model in CALIBRATIONS:
        for case, heading in (("published", "published parameters"), ("ours", "our estimates")):
            table.section(f"{MODEL_LABELS[model].capitalize()} model, {heading}")
            for key, label in rows.items():
                if (model, case, key) == ("four_factor", "ours", "real"):
                    continue
                table.add(label, *solutions[model]["yields"][case][key])
    return table


def _completion() -> str:
    symbols = {"sigma_c_pi": "σ(c, π)", "sigma_pi": "σ(π)", "sigma_c": "σ(c)"}
    given = CALIBRATIONS["two_factor"]
    values = (f"{s} = {given[name].mean} ({given[name].origin})" for name, s in symbols.items())
    return ", ".join(values).replace("-", "−")


def simulated(solutions: Values) -> Table:
    run = solutions["simulated"]
    table = Table(
        "The model on its own simulated states",
        _VARIANT_COLUMNS,
        f"At our estimates, fitted to yields of {solutions['sample']}, on {run['months']:,} months "
        "of states drawn from the estimated process. Moments are those of this one path, not of "
        "the population, and variants with the same factors share it. Rates are in percent a "
        f"year, and Sharpe ratios are annualised. {LEVEL_AND_SLOPE} The pricing error is the "
        "root of the objective by which preferences are fitted, here against a flat curve at "
        f"{run['flat_yield']:g}%. The likelihood is that of the simulated inflation and "
        f"consumption growth, by the mixture Kalman filter with {run['particles']:,} particles; "
        "it is exact in the Gaussian model. The prior is the density of the logs and logits in "
        "which the chains move, up to a constant.",
    )
    last = len(MATURITIES) - 1
    sections = {
        "Mean nominal yields": {
            **{f"{n} months": f"mean_yield[{i}]" for i, n in enumerate(MATURITIES)},
            "Level": "level",
            "Slope": "slope",
        },
        f"Risk premia of the {MATURITIES[-1]}-month bond": {
            "Term premium, mean": f"mean_term_premium[{last}]",
            "Term premium, s.d.": f"term_premium_volatility[{last}]",
            "Expected excess return, mean": f"mean_excess_return[{last}]",
            "Sharpe ratio, mean": f"mean_sharpe_ratio[{last}]",
            "Sharpe ratio, s.d.": f"sharpe_ratio_volatility[{last}]",
        },
        "Objectives of the estimation": {
            "Pricing error": "pricing_error",
            "Log likelihood": "log_likelihood",
            "Log prior": "log_prior",
        },
    }
    cell = _reader(run)
    for section, rows in sections.items():
        table.section(section)
        for label, path in rows.items():
            digits = 1 if path.startswith("log_") else 2
            table.add(label, *(cell(f"{variant}/{path}", digits) for variant in VARIANTS))
    return table


def existence(solutions: Values) -> Table:
    note = (
        "The points of Figures S1 and S2 that Appendix F discusses. Limits on γ are at β = "
        f"{inputs.FIGURE_BETA}, and those on β at {_PSI_NOTE}. We compute them all; columns name "
        "the source of the time-series parameters. Only the last has a preference shock, which in "
        "the four-factor model is too weakly identified for its limits to repeat. The critical γ "
        "is that of Corollary 1, with volatility held at its mean and no shock."
    )
    columns = ["Gaussian: Ours", *(f"Stochastic volatility: {x}" for x in ("Authors'", "Ours"))]
    table = Table("Limits of the region where a solution exists", columns, note)
    for model in CALIBRATIONS:
        table.section(f"{MODEL_LABELS[model].capitalize()} model")
        cases = solutions[model]["existence"]
        rows = {
            case: {"Critical γ": x["critical_gamma"], **x["quoted"]} for case, x in cases.items()
        }
        for label in rows["ours"]:
            table.add(label, *(_limit(label, rows[case][label]) for case in CASES))
    return table


def _limit(label: str, value: float | str) -> Cell:
    """A limit that lies off the grid of γ is stored in words."""
    return value if isinstance(value, str) else Number(value, 5 if "β" in label else 1)
