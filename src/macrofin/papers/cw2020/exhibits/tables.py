"""Tables S1 to S3, and our tables of preferences, premia, yields, simulations and existence."""

from collections.abc import Iterable, Iterator, Mapping

from macrofin.exhibits.table import Number, Table
from macrofin.papers.cw2020 import inputs
from macrofin.papers.cw2020.exhibits.existence_table import existence_table
from macrofin.papers.cw2020.exhibits.posterior_tables import posterior_table
from macrofin.papers.cw2020.exhibits.preference_tables import preferences_table, restricted_table
from macrofin.papers.cw2020.exhibits.wording import (
    LEVEL_AND_SLOPE,
    LONG_BOND,
    PSI_NOTE,
    VARIANT_COLUMNS,
    filled_in_values,
    range_text,
    ranges_note,
)
from macrofin.papers.cw2020.inputs import CALIBRATIONS, MATURITIES, MODEL_LABELS, VARIANTS
from macrofin.papers.cw2020.results import (
    MeanCurve,
    Posterior,
    PreferenceEstimates,
    Solutions,
    TermStructure,
)

_MONTHS = {f"months_{n}": f"Months: {n}" for n in MATURITIES}


def table_s1(posterior: Posterior, published: Mapping[str, str]) -> Table:
    """Priors and posteriors of the model with two volatility factors."""
    return posterior_table(posterior, "two_factor", published)


def table_s2(posterior: Posterior, published: Mapping[str, str]) -> Table:
    """Priors and posteriors of the model with four volatility factors."""
    return posterior_table(posterior, "four_factor", published)


def table_gaussian(posterior: Posterior) -> Table:
    """Priors and posteriors of the Gaussian model, which the appendix does not print."""
    return posterior_table(posterior, "gaussian", published={})


def table_s3(term_structure: TermStructure, preferences: PreferenceEstimates) -> Table:
    """Mean yields, with their level and slope, in the data and in each variant."""
    table = Table(
        "Unconditional yield curves",
        _MONTHS | {"level": "Level", "slope": "Slope", "slope_range": "Its range"},
        f"Average nominal yields in percent a year, {term_structure.sample}: the three-month bill "
        "and Gürkaynak-Sack-Wright zero-coupon yields. Model yields are at our estimates and the "
        f"smoothed factors. {LEVEL_AND_SLOPE} {ranges_note(preferences)}",
    )

    def cells(curve: MeanCurve) -> list[float]:
        return [*curve.mean_yield, curve.level, curve.slope]

    table.add("data", "Data", *cells(term_structure.data))
    for variant, label in _variant_rows(table):
        slopes = range_text(preferences, variant, "slope")
        table.add(variant, label, *cells(term_structure.variant(variant)), slopes)
    return table


def table_premia(term_structure: TermStructure, preferences: PreferenceEstimates) -> Table:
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
        "Sharpe ratio is that of Appendix H, times the square root of 12. "
        f"{ranges_note(preferences)}",
    )
    for variant, label in _variant_rows(table):
        premia = term_structure.variant(variant).longest_premia()
        table.add(variant, label, *(premia[key] for key in columns))
        if any(texts := [range_text(preferences, variant, key) for key in columns]):
            table.add(f"{variant}_range", f"{label}, range", *texts, show_label=False)
    return table


def _variant_rows(table: Table) -> Iterator[tuple[str, str]]:
    """Start each variant's section of `table`, and yield its row's key and label."""
    for variant, (_, shock, label) in VARIANTS.items():
        table.section("", f"{'With' if shock else 'Without'} the preference shock")
        yield variant, label


def table_preferences(preferences: PreferenceEstimates) -> Table:
    """Each variant's fitted preferences, its yield errors, and the limits that bind."""
    return preferences_table(preferences)


def table_restricted(preferences: PreferenceEstimates, term_structure: TermStructure) -> Table:
    """The fits at the appendix's psi, and under other restrictions, beside the free ones."""
    return restricted_table(preferences, term_structure)


def table_yields(solutions: Solutions, preferences: PreferenceEstimates) -> Table:
    """Yields and term premia at the mean state, at the published parameters and at ours."""
    table = Table(
        "Model yields at the mean state",
        _MONTHS | {"range": f"Range at {MATURITIES[-1]}"},
        "Percent a year. Published parameters are the authors' posterior means, with no "
        f"preference shock, a substitute γ = {inputs.SUBSTITUTE_GAMMA:g}, and, as in the authors' "
        f"figures, β = {inputs.FIGURE_BETA} and {PSI_NOTE}. Their two-factor estimates are "
        f"completed with {filled_in_values()}. Our estimates have the preference shock, and are "
        f"fitted to yields of {solutions.sample}. Those yields are nominal, and identify real "
        "yields only weakly. With four factors our real yields are left out, because they vary "
        f"from one run of the chains to the next. {ranges_note(preferences)}",
    )
    for model in CALIBRATIONS:
        for case, heading in (("published", "published parameters"), ("ours", "our estimates")):
            yields = solutions.model(model).yields[case]
            table.section(f"{model}_{case}", f"{MODEL_LABELS[model].capitalize()} model, {heading}")
            table.add("nominal", "Nominal yield", *yields.nominal)
            real = range_text(preferences, model, "real_yield") if case == "ours" else None
            if (model, case) != ("four_factor", "ours"):
                table.add("real", "Real yield", *yields.real, real)
            elif real:
                table.add("real", "Real yield", *[None] * len(MATURITIES), real)
            table.add("term_premium", "Term premium", *yields.term_premium)
    return table


def table_simulated(solutions: Solutions) -> Table:
    """Each variant's yields, risk premia and objectives on states simulated from itself."""
    run = solutions.simulated
    table = Table(
        "The model on its own simulated states",
        VARIANT_COLUMNS,
        f"At our estimates, fitted to yields of {solutions.sample}, on {run.months:,} months of "
        "states drawn from the estimated process. Moments are those of this one path, not of the "
        "population, and variants with the same factors share it. Rates are in percent a year, "
        f"and Sharpe ratios are annualised. {LEVEL_AND_SLOPE} The pricing error is the root of "
        "the objective by which preferences are fitted, here against a flat curve at "
        f"{run.flat_yield:g}%. The likelihood is that of the simulated inflation and consumption "
        f"growth, by the mixture Kalman filter with {run.particles:,} particles; it is exact in "
        "the Gaussian model. The prior is the density of the logs and logits that the chains "
        "sample, up to a constant.",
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


def table_existence(
    solutions: Solutions, preferences: PreferenceEstimates, published: Mapping[str, str]
) -> Table:
    """The limits on gamma and beta that Appendix F quotes from Figures S1 and S2."""
    return existence_table(solutions, preferences, published)
