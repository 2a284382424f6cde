"""Tables S1 to S3, and our tables of preferences, premia, yields, simulations and existence."""

from collections.abc import Callable, Iterable, Mapping

from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.cw2020 import inputs
from macrofin.papers.cw2020.exhibits.posterior_tables import posterior_table
from macrofin.papers.cw2020.exhibits.wording import LEVEL_AND_SLOPE, LONG_BOND
from macrofin.papers.cw2020.inputs import CALIBRATIONS, MATURITIES, MODEL_LABELS, VARIANTS
from macrofin.papers.cw2020.results import (
    MeanCurve,
    Posterior,
    PreferenceEstimates,
    Solutions,
    TermStructure,
    YieldMoments,
)

_MONTHS = {f"months_{n}": f"Months: {n}" for n in MATURITIES}
_PSI_NOTE = "ψ = {two_factor} (two factors) or {four_factor} (four)".format(**inputs.FIGURE_PSI)
_VARIANT_COLUMNS = {
    variant: f"{'With' if shock else 'Without'} the shock: {label}"
    for variant, (_, shock, label) in VARIANTS.items()
}
# The key, label and subscript of each entry of a matrix over the two trends, by rows.
_MATRIX_ENTRIES = (
    ("pi", "Inflation on itself", r"\pi"),
    ("pi_c", "Inflation on growth", r"\pi,c"),
    ("c_pi", "Growth on inflation", r"c,\pi"),
    ("c", "Growth on itself", "c"),
)
# The key and label of each limit of the search, by the name under which it is stored.
_SEARCH_LIMITS = {
    "consumption over wealth": ("payout", "Consumption over wealth"),
    "risk aversion": ("gamma", "Risk aversion"),
    "the elasticity": ("psi", "The elasticity"),
    "the roots under Q": ("roots", "The roots under Q"),
}


def table_s1(posterior: Posterior, published: Mapping[str, str]) -> Table:
    """Priors and posteriors of the model with two volatility factors."""
    return posterior_table(posterior, "two_factor", published)


def table_s2(posterior: Posterior, published: Mapping[str, str]) -> Table:
    """Priors and posteriors of the model with four volatility factors."""
    return posterior_table(posterior, "four_factor", published)


def table_gaussian(posterior: Posterior) -> Table:
    """Priors and posteriors of the Gaussian model, which the appendix does not print."""
    return posterior_table(posterior, "gaussian", published={})


def table_s3(term_structure: TermStructure) -> Table:
    """Mean yields, with their level and slope, in the data and in each variant."""
    table = Table(
        "Unconditional yield curves",
        _MONTHS | {"level": "Level", "slope": "Slope"},
        f"Average nominal yields in percent a year, {term_structure.sample}: the three-month bill "
        "and Gürkaynak-Sack-Wright zero-coupon yields. Model yields are at our estimates and the "
        f"smoothed factors. {LEVEL_AND_SLOPE}",
    )

    def cells(curve: MeanCurve) -> list[float]:
        return [*curve.mean_yield, curve.level, curve.slope]

    table.add("data", "Data", *cells(term_structure.data))
    _add_variants(table, term_structure, cells)
    return table


def table_premia(term_structure: TermStructure) -> Table:
    """The longest bond's term premium, expected excess return and Sharpe ratio in each variant."""
    columns = {
        "term_premium": "Term premium: Mean",
        "term_premium_sd": "Term premium: s.d.",
        "excess_return": "Excess return: Mean",
        "sharpe_ratio": "Sharpe ratio: Mean",
        "sharpe_ratio_sd": "Sharpe ratio: s.d.",
    }
    table = Table(
        f"Risk premia of the {LONG_BOND}",
        columns,
        f"At our estimates and the smoothed factors, {term_structure.sample}. The term premium "
        "and the expected one-month log excess return are in percent a year. The conditional "
        "Sharpe ratio is that of Appendix H, times the square root of 12.",
    )

    def cells(moments: YieldMoments) -> list[float]:
        return [
            moments.mean_term_premium[-1],
            moments.term_premium_volatility[-1],
            moments.mean_excess_return[-1],
            moments.mean_sharpe_ratio[-1],
            moments.sharpe_ratio_volatility[-1],
        ]

    _add_variants(table, term_structure, cells)
    return table


def _add_variants(
    table: Table, term_structure: TermStructure, cells: Callable[[YieldMoments], list[float]]
) -> None:
    """Add a row for each variant, whose name is the row's whole key."""
    for variant, (_, shock, label) in VARIANTS.items():
        table.section("", f"{'With' if shock else 'Without'} the preference shock")
        table.add(variant, label, *cells(term_structure.variant(variant)))


def table_preferences(preferences: PreferenceEstimates) -> Table:
    """Each variant's fitted preferences, its yield errors, and the limits that bind."""
    table = Table(
        "Preferences fitted to yields",
        {"symbol": "Symbol"} | _VARIANT_COLUMNS,
        f"All are our estimates, by least squares on {len(MATURITIES)} yields, "
        f"{preferences.sample}, at the posterior means of the time-series parameters and the "
        "factors. The appendix prints none. "
        "Yields identify them weakly: very different values fit almost as well. The search keeps "
        f"to {preferences.limits}; β may exceed one. Errors are in percent a year; the "
        "unrestricted fit regresses each yield on the same factors.",
    )
    fits = [preferences.variant(variant) for variant in VARIANTS]
    with_shock = [preferences.variant(name) for name, (_, shock, _) in VARIANTS.items() if shock]

    def add(key: str, label: str, symbol: str, digits: int, values: Iterable[float]) -> None:
        cells = (Number(value, digits) for value in values)
        table.add(key, label, Symbol(symbol) if symbol else None, *cells)

    add("beta", "Discount factor, monthly", r"\beta", 5, (fit.beta for fit in fits))
    add("gamma", "Risk aversion", r"\gamma", 2, (fit.gamma for fit in fits))
    add("psi", "Elasticity of substitution", r"\psi", 3, (fit.psi for fit in fits))
    add("mean_pc", "Mean log price-consumption ratio", "pc", 2, (fit.mean_pc for fit in fits))
    table.section("lambda_g", "Preference shock")
    for i, (key, label, subscript) in enumerate(_MATRIX_ENTRIES):
        add(key, label, rf"\lambda_{{{subscript}}}", 6, (fit.lambda_g[i] for fit in with_shock))
    table.section("phi_q", "Persistence under Q")
    for i, (key, label, subscript) in enumerate(_MATRIX_ENTRIES):
        add(key, label, rf"\phi^Q_{{{subscript}}}", 4, (fit.phi_q[i] for fit in fits))
    table.section("rmse", "Root mean squared error")
    add("model", "Model", "", 3, (fit.rmse for fit in fits))
    add("unrestricted", "Unrestricted", "", 3, (fit.unrestricted_rmse for fit in fits))
    table.section("limits", "At a limit of the search")
    reached = [preferences.limits_reached[variant] for variant in VARIANTS]
    for limit in dict.fromkeys(limit for limits in reached for limit in limits):
        key, label = _SEARCH_LIMITS[limit]
        table.add(key, label, None, *("yes" if limit in limits else "no" for limits in reached))
    return table


def table_yields(solutions: Solutions) -> Table:
    """Yields and term premia at the mean state, at the published parameters and at ours."""
    table = Table(
        "Model yields at the mean state",
        _MONTHS,
        "Percent a year. Published parameters are the posterior means of Tables S1 and S2, with no "
        f"preference shock, a substitute γ = {inputs.SUBSTITUTE_GAMMA:g}, and the figures' β = "
        f"{inputs.FIGURE_BETA} and {_PSI_NOTE}. Table S1 is completed by {_completion()}. Our "
        f"estimates have the preference shock, and are fitted to yields of {solutions.sample}. "
        "Those are nominal and say little about real yields. With four factors ours are left out: "
        "they do not repeat from one run of the chains to the next.",
    )
    for model in CALIBRATIONS:
        for case, heading in (("published", "published parameters"), ("ours", "our estimates")):
            yields = solutions.model(model).yields[case]
            table.section(f"{model}_{case}", f"{MODEL_LABELS[model].capitalize()} model, {heading}")
            table.add("nominal", "Nominal yield", *yields.nominal)
            if (model, case) != ("four_factor", "ours"):
                table.add("real", "Real yield", *yields.real)
            table.add("term_premium", "Term premium", *yields.term_premium)
    return table


def _completion() -> str:
    """List the values that Table S1 lacks or prints rescaled, each with its origin."""
    symbols = {"sigma_c_pi": "σ(c, π)", "sigma_pi": "σ(π)", "sigma_c": "σ(c)"}
    given = CALIBRATIONS["two_factor"]
    values = (f"{s} = {given[name].mean} ({given[name].origin})" for name, s in symbols.items())
    return ", ".join(values).replace("-", "−")


def table_simulated(solutions: Solutions) -> Table:
    """Each variant's yields, risk premia and objectives on states simulated from itself."""
    run = solutions.simulated
    table = Table(
        "The model on its own simulated states",
        _VARIANT_COLUMNS,
        f"At our estimates, fitted to yields of {solutions.sample}, on {run.months:,} months "
        "of states drawn from the estimated process. Moments are those of this one path, not of "
        "the population, and variants with the same factors share it. Rates are in percent a "
        f"year, and Sharpe ratios are annualised. {LEVEL_AND_SLOPE} The pricing error is the "
        "root of the objective by which preferences are fitted, here against a flat curve at "
        f"{run.flat_yield:g}%. The likelihood is that of the simulated inflation and "
        f"consumption growth, by the mixture Kalman filter with {run.particles:,} particles; "
        "it is exact in the Gaussian model. The prior is the density of the logs and logits in "
        "which the chains move, up to a constant.",
    )
    variants = [run.variant(name) for name in VARIANTS]

    def add(key: str, label: str, values: Iterable[float], digits: int = 2) -> None:
        table.add(key, label, *(Number(value, digits) for value in values))

    table.section("yields", "Mean nominal yields")
    for i, months in enumerate(MATURITIES):
        add(f"months_{months}", f"{months} months", (x.mean_yield[i] for x in variants))
    add("level", "Level", (x.level for x in variants))
    add("slope", "Slope", (x.slope for x in variants))
    table.section("premia", f"Risk premia of the {MATURITIES[-1]}-month bond")
    add("term_premium", "Term premium, mean", (x.mean_term_premium[-1] for x in variants))
    add("term_premium_sd", "Term premium, s.d.", (x.term_premium_volatility[-1] for x in variants))
    excess_returns = (x.mean_excess_return[-1] for x in variants)
    add("excess_return", "Expected excess return, mean", excess_returns)
    add("sharpe_ratio", "Sharpe ratio, mean", (x.mean_sharpe_ratio[-1] for x in variants))
    add("sharpe_ratio_sd", "Sharpe ratio, s.d.", (x.sharpe_ratio_volatility[-1] for x in variants))
    table.section("objectives", "Objectives of the estimation")
    add("pricing_error", "Pricing error", (x.pricing_error for x in variants))
    add("log_likelihood", "Log likelihood", (x.log_likelihood for x in variants), digits=1)
    add("log_prior", "Log prior", (x.log_prior for x in variants), digits=1)
    return table


def table_existence(solutions: Solutions) -> Table:
    """The limits on gamma and beta that Appendix F quotes from Figures S1 and S2."""
    note = (
        "The points of Figures S1 and S2 that Appendix F discusses. Limits on γ are at β = "
        f"{inputs.FIGURE_BETA}, and those on β at {_PSI_NOTE}. We compute them all; columns name "
        "the source of the time-series parameters. Only the last has a preference shock, which in "
        "the four-factor model is too weakly identified for its limits to repeat. The critical γ "
        "is that of Corollary 1, with volatility held at its mean and no shock."
    )
    columns = {
        "gaussian": "Gaussian: Ours",
        "published": "Stochastic volatility: Authors'",
        "ours": "Stochastic volatility: Ours",
    }
    table = Table("Limits of the region where a solution exists", columns, note)
    for model in CALIBRATIONS:
        regions = [solutions.model(model).existence[case] for case in columns]
        table.section(model, f"{MODEL_LABELS[model].capitalize()} model")
        table.add("critical_gamma", "Critical γ", *(_limit(x.critical_gamma, 1) for x in regions))
        for level, psi in inputs.QUOTED_PSIS.items():
            gammas = (_limit(x.quoted_gamma(psi), 1) for x in regions)
            table.add(f"gamma_at_{level}_psi", f"Largest γ at ψ = {psi}", *gammas)
        betas = (_limit(x.quoted_beta, 5) for x in regions)
        table.add("beta", f"Largest β at γ = {inputs.QUOTED_GAMMA:.0f}", *betas)
    return table


def _limit(value: float | str, digits: int) -> Cell:
    """A limit that lies off the grid of γ is stored in words."""
    return value if isinstance(value, str) else Number(value, digits)
