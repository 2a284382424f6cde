"""Table A1, the table of parameters, and the decomposition of the means by shock."""

from collections.abc import Mapping

from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.hkm2021.moments import MOMENTS
from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS
from macrofin.papers.hkm2021.results import DataMoments, FittedModel, MeansByShock, ModelMoments

ROUNDING_ERROR = 6e-4  # in standard errors: how far rounding may move a weakly identified optimum
EQUITY_NOTES = {
    "shiller": "Stock returns are Shiller's, as in Appendix E, between the quarters' mean prices. "
    "Averaging smooths them, so the last rows, which are not targets, give the market's return "
    "between quarter ends.",
    "market": "Stock returns are the market's between quarter ends, not Shiller's of Appendix E.",
}
MEANS = {
    "inflation": "Inflation",
    "short_rate": "Short rate",
    "real_rate": "Real riskless rate",
    "term_premium": "Term premium",
    "equity": "Equity premium",
}


def table_a1(
    data: DataMoments, models: dict[str, ModelMoments], published: Mapping[str, str]
) -> Table:
    """Tabulate our moments beside the published ones, for the data and for each debt case."""
    groups = {"data": "US data"}
    simulated: dict[str, dict[str, float]] = {}
    for case, label in DEBT_CASES.items():
        groups |= {case: label, f"{case}_no_costs": f"{label}*"}
        simulated |= {case: models[case].with_costs, f"{case}_no_costs": models[case].no_costs}
    columns: dict[str, str] = {}
    for group, label in groups.items():
        columns |= {f"{group}_paper": f"{label}: Paper", f"{group}_ours": f"{label}: Ours"}
    quarters = next(iter(models.values())).quarters
    start = data.sample.split()[0]
    late = {name: first for name, first in data.first.items() if first != start}
    table = Table(
        "Moments of the data and of the extended model",
        columns | {"first": "Our data from"},
        "The model is our reconstruction from the paper's appendix, at our own estimates: the "
        "authors' are not available, so their model columns are for comparison only. A star marks "
        "the same parameters without capital adjustment costs. Model moments are those of "
        f"{quarters:,} quarters, and the antithetic path, of the pruned third-order solution. "
        "Rates, growth and returns are 400 times their quarterly values, in standard deviations "
        "too; investment, hours and the wage are percent deviations from a Hodrick-Prescott "
        "trend. The real rate is ex post. Tax revenue is on labour, over steady-state output. Our "
        f"data cover {data.sample}, except where a row names a later start; the ten-year yield "
        f"and term premium are Adrian, Crump and Moench's. {EQUITY_NOTES[data.equity]} n.a.: the "
        "paper's labour tax rate is not a public series.",
    )
    for name, moment in MOMENTS.items():
        cells: list[Cell | float] = []
        for group in groups:
            cells.append(Number.printed(published[f"{name}/{group}_ours"], digits=2))
            cells.append(
                _data_moment(data, name) if group == "data" else simulated[group].get(name)
            )
        table.add(name, moment.label, *cells, late.get(name))
    if data.equity != "market":
        table.section("market", "With the market's return")
        for name, value in data.market.items():
            table.add(name, MOMENTS[name].label, None, value)
    return table


def _data_moment(data: DataMoments, name: str) -> Cell:
    if name not in data.moments:
        return "n.a."
    return Number(data.moments[name], standard_error=data.standard_error(name))


def table_parameters(fits: dict[str, FittedModel]) -> Table:
    """List each debt case's parameters with standard errors and origins, and how well it fits."""
    first, cases = next(iter(fits.values())), [fits[case] for case in DEBT_CASES]
    columns = {"symbol": "Symbol"}
    for case, label in DEBT_CASES.items():
        columns |= {case: f"{label}: Value", f"{case}_se": f"{label}: s.e."}
    table = Table(
        "Parameters of the extended model",
        columns | {"origin": "Origin"},
        f"Quarterly, in natural units. Estimates match {first.moments} moments for "
        f"{first.sample}, each weighted by the inverse of its block-bootstrap variance, on "
        f"{first.quarters:,} simulated quarters. The distance is the weighted sum of squared "
        "errors. Standard errors use the sandwich formula. They treat a parameter at a bound of "
        f"the search, and mean inflation at its limit, as fixed. {_restriction_note(fits)}The "
        "size of higher orders is their volatility relative to the first order's, in output, "
        "inflation or the short rate, whichever is largest. The tax rule plays no part under "
        f"constant debt. {_searches_note(fits)}",
    )
    for key, heading, estimated in (("estimated", "Estimated", True), ("fixed", "Fixed", False)):
        table.section(key, heading)
        for name, entry in PARAMETERS.items():
            if (name in first.estimated) == estimated:
                cells = [cell for fit in cases for cell in _value_and_error(fit, name)]
                origin = "Set by the scenario" if name in first.overridden else entry.origin
                table.add(name, entry.label, Symbol(entry.symbol), *cells, origin)
    table.section("fit", "Fit")
    distances = (cell for fit in cases for cell in (fit.distance, None))
    table.add("distance", "Distance", None, *distances)
    distances = (cell for fit in cases for cell in (fit.long_distance, None))
    table.add("long_distance", "Distance on the longer simulation", None, *distances)
    ratios = (cell for fit in cases for cell in (fit.nonlinearity, None))
    table.add("nonlinearity", "Size of higher orders", None, *ratios)
    return table


def table_means(fits: dict[str, FittedModel], models: dict[str, ModelMoments]) -> Table:
    """Split mean inflation, rates and premia into the steady state and what each shock adds."""
    means = {case: models[case].means for case in DEBT_CASES}
    shocks = [
        shock
        for shock in next(iter(means.values())).shocks
        if shock != "tax" or any(fit.parameters.sigma_tau for fit in fits.values())
    ]
    drivers = " ".join(_drivers_note(case, fits[case], means[case]) for case in DEBT_CASES)
    table = Table(
        "Mean inflation, rates and premia, by shock",
        {
            "steady_state": "Steady state",
            **{shock: f"Added by the shock to: {shock.capitalize()}" for shock in shocks},
            "total": "Mean",
        },
        "Annual percent, at our estimates. Means are exact at second order, where each shock adds "
        "a term in its variance, so every row adds up. The payout shock is not priced, and adds "
        "nothing. The premia are defined as in the table of moments, whose simulated values "
        f"differ by sampling error and higher-order terms. {_restriction_note(fits)}Appendix D "
        f"attributes the term premium to technology shocks. {drivers}",
    )
    for case, label in DEBT_CASES.items():
        table.section(case, label)
        found = means[case]
        columns = [found.steady_state, *(found.shocks[shock] for shock in shocks), found.total]
        for name, row in MEANS.items():
            table.add(name, row, *(getattr(column, name) for column in columns))
    return table


def _drivers_note(case: str, fit: FittedModel, means: MeansByShock) -> str:
    """Name the shock that drives each premium, and give the fit of optima driven by others."""
    bond, stock = means.driver("term_premium"), means.driver("equity")
    parts = "both premia"
    if stock != bond:
        parts = f"the term premium, and the {stock} shock in the equity premium"
    note = f"{DEBT_CASES[case]}: the {bond} shock has the largest part in {parts}."
    for shock, distance in fit.best_by_driver.items():
        if shock != bond:
            note += (
                f" A search in which {shock} drives the term premium reached a distance of "
                f"{distance:.1f} on {fit.long_quarters:,} quarters, "
                f"against {fit.long_distance:.1f}."
            )
    return note


def _restriction_note(fits: Mapping[str, FittedModel]) -> str:
    """Describe our limit on mean inflation, and where it binds. The text ends in a space."""
    if (limit := next(iter(fits.values())).inflation_limit) is None:
        return ""
    binding = [label.lower() for case, label in DEBT_CASES.items() if fits[case].binding]
    return (
        f"A restriction of ours, not the paper's, limits mean inflation to {limit:g}% a year "
        "either side of its steady state. The estimates are at that limit "
        f"{'under ' + ' and '.join(binding) if binding else 'in neither case'}. "
    )


def _searches_note(fits: Mapping[str, FittedModel]) -> str:
    """Describe the local searches, and whether the best one started from a stored optimum."""
    first, shown = next(iter(fits.values())), "One local search"
    if (count := len(first.distances)) > 1:
        shown = (
            f"Of {count} local searches, the best on a longer simulation of "
            f"{first.long_quarters:,} quarters"
        )
    sentences = [f"{shown} is shown, after final Newton steps, and a better fit may exist."]
    for case, label in DEBT_CASES.items():
        fit = fits[case]
        if not any(fit.from_stored_optimum):
            continue
        ends: dict[bool, list[float]] = {True: [], False: []}
        for stored, distance in zip(fit.from_stored_optimum, fit.distances, strict=True):
            ends[stored].append(distance)
        outcome = "gave" if fit.from_stored_optimum[fit.best_search] else "did not give"
        sentence = (
            f"{label}: starting from stored optima of our earlier searches {outcome} the result "
            f"shown, with distances of {' and '.join(f'{x:.2f}' for x in ends[True])}"
        )
        if len(others := ends[False]) == 1:
            sentence += f"; the other start reached {others[0]:.2f}"
        elif others:
            sentence += f"; the other starts reached {min(others):.2f} to {max(others):.2f}"
        sentences.append(f"{sentence}.")
    return " ".join(sentences)


def _value_and_error(fit: FittedModel, name: str) -> tuple[Cell, Cell]:
    digits = 4 if name.startswith("sigma_") else 1 if name == "ez" else 3
    value, error = getattr(fit.parameters, name), fit.standard_errors.get(name)
    if error is None:
        fixed = name not in fit.estimated
        return Number(value, digits, given=fixed), "bound" if name in fit.at_bound else None
    rounding = ROUNDING_ERROR * error
    return (
        Number(value, digits, standard_error=error, rounding_error=rounding),
        Number(error, digits, parentheses=True, rounding_error=rounding),
    )
