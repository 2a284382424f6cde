"""Tables 1 to 4 and A1 to A3. The others are imported, so that the workflow finds them here."""

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.empirics.results import Regression
from macrofin.empirics.return_errors import return_standard_errors
from macrofin.errors import DataError
from macrofin.exhibits.cells import STARS_NOTE, add_regressions, coefficient
from macrofin.exhibits.table import Number, Symbol, Table
from macrofin.exhibits.text import symbol_as_text
from macrofin.papers.habit_shared.exhibits.cells import (
    measured,
    simulated,
    simulation_note,
    stock_source,
)
from macrofin.papers.habit_shared.exhibits.numerics_table import table_numerics as table_numerics
from macrofin.papers.habit_shared.results import Parameters, PricedMoments
from macrofin.papers.pr2020.constants import ESTIMATED, OBJECTIVE_RANGE
from macrofin.papers.pr2020.exhibits.extension_tables import table_coverage as table_coverage
from macrofin.papers.pr2020.exhibits.extension_tables import table_subsamples as table_subsamples
from macrofin.papers.pr2020.exhibits.labels import FOMC_TERMS, SLOPES, SURPRISE_WINDOWS
from macrofin.papers.pr2020.results import (
    Announcements,
    FomcRegressions,
    ReturnMoments,
    Variant,
    VolatilityEstimates,
)

STOCK_COLUMNS = {
    "stocks_on_funds": "Stock return: (1)",
    "stocks_on_breakeven": "Stock return: (2)",
    "stocks_on_both": "Stock return: (3)",
}
FINANCIAL_CRISIS = ("2007-08-01", "2009-12-31")
FEW_MEETINGS = 30  # robust standard errors are biased down in smaller samples


def table_1(parameters: Parameters, estimation: VolatilityEstimates | None = None) -> Table:
    """List the parameters, with the SMM's standard errors and fit if they were re-estimated."""
    values, origins = parameters.calibration.values, parameters.calibration.origins
    note = (
        "Growth, rates and their shocks are in annual percent, the output gap and its shock in "
        "percent. The discount factor and the persistence of surplus consumption are annual. "
        "Slopes are in those units."
    )
    if estimation:
        horizon = "10-on-10-year" if estimation.forward_breakeven else "10-year"
        draws = ": in the paper's sample, other draws give {} to {} at the same estimates"
        note += (
            f" Panel B matches {estimation.responses} impulse responses over "
            f"{estimation.sample} and the volatility of the {horizon} breakeven. Grid is "
            "the best point of the search in the paper's appendix, "
            f"which dropped {estimation.dropped} of {estimation.points:,} points for "
            "infinite prices. Value solves its two steps together, off the grid, with sandwich "
            "standard errors. The objective depends on the simulation's draws"
            f"{draws.format(*OBJECTIVE_RANGE) * estimation.forward_breakeven}."
        )
    smm_columns = {"se": "s.e.", "grid": "Grid"} if estimation else {}
    columns = {"symbol": "Symbol", "value": "Value", **smm_columns, "origin": "Origin"}
    table = Table("Model parameters", columns, note)

    def add(name: str, value: float, origin: str) -> None:
        cells: list[Number | None] = [Number(value, given=name in values)]
        if estimation and name in ESTIMATED:
            error, grid = estimation.standard_errors[name], estimation.grid[name]
            cells = [
                Number(value, standard_error=error),
                Number(error, parentheses=True),
                Number(grid, standard_error=error),
            ]
        elif estimation:
            cells += [None, None]
        table.add(name, PARAMETERS[name].label, Symbol(PARAMETERS[name].symbol), *cells, origin)

    table.section("calibrated", "A. Calibrated")
    implied = dict(parameters.implied)
    for name in (name for name in values if name not in ESTIMATED):
        if name == "theta2":
            add("theta1", implied.pop("theta1"), "implied")
        add(name, values[name], origins[name])
    table.section("estimated", "B. Estimated")
    for name in ESTIMATED:
        add(name, values[name], origins[name])
    table.section("implied", "C. Implied")
    for name, value in implied.items():
        add(name, value, "implied")
    if estimation:
        table.section("objective", f"Objective over the {estimation.responses} responses")
        at_estimates = None, estimation.objective, None, estimation.grid_objective
        table.add("estimates", "At the estimates", *at_estimates)
        table.add("start", "At the calibration's volatilities", None, estimation.start_objective)
    return table


def table_2(
    model: PricedMoments, stocks: str, data: ReturnMoments | None = None, source: str = ""
) -> Table:
    """Compare the model's moments of stock and bond returns with the data's.

    In all these exhibits, `source` describes the user's own data, and is empty for US data.
    """
    if data and source:
        source += f" Stocks cover {data.stock_sample}, and bonds {data.bond_sample}."
    elif data:
        source = (
            f"The data are quarterly returns on {stock_source(stocks)} over {data.stock_sample} "
            f"and on Gürkaynak-Sack-Wright zero-coupon bonds over {data.bond_sample}, in excess of "
            "the three-month bill."
        )
    table = Table(
        "Asset prices",
        {"model": "Model", "data": "Data"},
        "Log excess returns, in annual percent; premia add half the variance. Breakeven returns "
        f"are nominal less real bond returns. {source} {simulation_note(model)}",
    )
    rows = {
        "volatility": "Volatility",
        "beta": "Stock beta",
        "premium": "Premium",
        "sharpe": "Sharpe ratio",
    }
    assets = {
        "equity": "Stocks",
        "breakeven": "10-year breakeven",
        "real_bond": "10-year real bonds",
    }
    moments, errors = (data.by_name(), _standard_errors(data)) if data else ({}, {})

    def add(asset: str, moment: str, label: str) -> None:
        if (name := f"{asset}_{moment}") in model.mean:  # stocks have no beta
            table.add(moment, label, simulated(model, name), measured(moments, errors, name))

    for asset, heading in assets.items():
        table.section(asset, heading)
        for moment, label in rows.items():
            add(asset, moment, label)
    table.section("forward_breakeven", "10-on-10-year breakeven")
    add("forward_breakeven", "volatility", "Std. of quarterly changes")
    return table


def table_3(fomc: FomcRegressions, surprises: str, source: str = "") -> Table:
    """Show the regressions of stock returns, and of the breakeven, on FOMC-day news."""
    columns = STOCK_COLUMNS | {"breakeven_on_funds": "Breakeven: (4)"}
    fits = [*_stock_regressions(fomc), fomc.breakeven_on_funds]
    return _fomc_table("Stock returns on FOMC dates", columns, fits, fomc, surprises, source)


def table_4(model: Announcements, fomc: FomcRegressions | None = None, source: str = "") -> Table:
    """Compare the stock response to policy news in the data and the model."""
    table = Table(
        "Stock returns around monetary policy news, in the data and the model",
        {
            "data": "Data: (1)",
            "overall": "Overall: (2)",
            "overall_given_risk_neutral": "Overall: (3)",
            "risk_premium": "Risk premium: (4)",
            "risk_premium_given_risk_neutral": "Risk premium: (5)",
        },
        "Slopes of the stock return, in percent, on changes in percentage points. Column (1) "
        "is the joint regression on the data. The risk-premium return is the overall return less "
        f"that of a risk-neutral investor. {source and source + ' '}{_news_note(model)} "
        f"{simulation_note(model)} {STARS_NOTE}",
    )

    def slopes(regressor: str) -> list[Number]:
        """Return columns (2) to (5). The regressions of (3) and (5) use risk-neutral breakevens."""
        return [
            simulated(model, model.stock_slope_name(part, regressor, risk_neutral_breakeven=flag))
            for part in ("overall", "risk_premium")
            for flag in (False, True)
        ]

    def add(term: str, *model_cells: Number | None) -> None:
        estimate, error = _coefficient(fomc.stocks_on_both if fomc else None, term)
        table.add(term, FOMC_TERMS[term], estimate, *model_cells)
        table.add(f"{term}_se", f"{FOMC_TERMS[term]}, s.e.", error, show_label=False)

    add("funds_surprise", *slopes("funds"))
    second, third, fourth, fifth = slopes("breakeven")
    add("breakeven_change", second, None, fourth)
    table.add("risk_neutral_breakeven", "Risk-neutral breakeven", None, None, third, None, fifth)
    return table


def table_a1(baseline: Announcements, switched_off: dict[str, Variant]) -> Table:
    """Show slopes and betas with one parameter at a time set to zero.

    The keys of `switched_off` are the names of those parameters.
    """
    columns = {"baseline": "Baseline"}
    for name in switched_off:
        columns[f"no_{name}"] = f"Set to zero: {symbol_as_text(PARAMETERS[name].symbol)}"
    table = Table(
        "Switching off parts of the model",
        columns,
        "Slopes come from the joint regression of announcement returns on the funds surprise and "
        "the breakeven, and betas from quarterly returns. Where a policy "
        "shock is switched off, its news on FOMC dates is unanticipated. Where the consumption "
        "claim has no finite price, converged numerics give no result, and the paper's grid an "
        f"artefact. {simulation_note(baseline)}",
    )
    variants = [Variant(baseline), *switched_off.values()]

    def add(key: str, label: str, name: str) -> None:
        table.add(key, label, *(_if_solved(variant, name) for variant in variants))

    parts = {"overall": "A. Stock return", "risk_premium": "B. Its risk-premium part"}
    for part, heading in parts.items():
        table.section(part, heading)
        for regressor, label in SLOPES.items():
            add(regressor, label, baseline.stock_slope_name(part, regressor))
    table.section("beta", "C. Stock betas")
    add("real_bond", "Real bond", "real_bond_beta")
    add("breakeven", "Breakeven", "breakeven_beta")
    table.section("", "")
    finite = ["yes" if variant.finite_price else "no" for variant in variants]
    table.add("finite_price", "Finite price", *finite)
    return table


def table_a2(
    baseline: Announcements,
    no_growth_news: Variant,
    fomc: FomcRegressions | None = None,
    source: str = "",
) -> Table:
    """Compare the response of real yields to the funds surprise in the data and the model."""
    if fomc:
        source = source or "The data are one-day changes in zero-coupon TIPS yields."
        source += f" They are scheduled meetings, {fomc.sample}, with robust (HC1) standard errors."
    table = Table(
        "Real bond yields around FOMC announcements",
        {"data": "Data", "model": "Model", "no_growth_news": "Model, ρ^a = 0"},
        f"Slopes of yield changes on the funds surprise. {source} {_news_note(baseline)} "
        f"{simulation_note(baseline)} {STARS_NOTE}",
    )

    def slopes(years: int, part: str) -> list[Number | None]:
        name = baseline.real_yield_slope_name(years, part)
        return [simulated(baseline, name), _if_solved(no_growth_news, name)]

    fits = (fomc.real_5y_on_funds, fomc.real_10y_on_funds) if fomc else (None, None)
    for years, fit in zip((5, 10), fits, strict=True):
        table.section(f"real_{years}y", f"{years}-year real yield")
        estimate, error = _coefficient(fit, "funds_surprise")
        table.add("overall", "Overall", estimate, *slopes(years, "overall"))
        table.add("overall_se", "Overall, s.e.", error, show_label=False)
        table.add("risk_neutral", "Risk-neutral", None, *slopes(years, "risk_neutral"))
    return table


def table_a3(crisis: FomcRegressions, surprises: str, source: str = "") -> Table:
    """Show the stock regressions of Table 3 over the financial crisis, or another episode."""
    first, _, last, *_ = crisis.sample.split()
    in_crisis = first >= FINANCIAL_CRISIS[0] and last <= FINANCIAL_CRISIS[1]
    episode = " in the financial crisis" if in_crisis else f", {first} to {last}"
    title = f"Stock returns on FOMC dates{episode}"
    return _fomc_table(title, STOCK_COLUMNS, _stock_regressions(crisis), crisis, surprises, source)


def _stock_regressions(fomc: FomcRegressions) -> list[Regression | None]:
    return [fomc.stocks_on_funds, fomc.stocks_on_breakeven, fomc.stocks_on_both]


def _fomc_table(
    title: str,
    columns: dict[str, str],
    fits: list[Regression | None],
    fomc: FomcRegressions,
    surprises: str,
    source: str,
) -> Table:
    if not any(fits):
        raise DataError(f"'{title}' needs stock_return or breakeven_change. {source}")
    meetings = min(fit.observations for fit in fits if fit)
    caution = f" With only {meetings} meetings they overstate the precision."
    measurement = (
        f"The stock return is in percent, and the regressors in percentage points. {source}"
        if source
        else "The stock return (percent) and the funds surprise (percentage points) are measured "
        f"in {SURPRISE_WINDOWS[surprises]}. The breakeven is the day's change in the "
        "Gürkaynak-Sack-Wright 10-year rate."
    )
    table = Table(
        title,
        columns,
        f"Scheduled meetings, {fomc.sample}. {measurement} Heteroskedasticity-robust (HC1) "
        f"standard errors are in parentheses.{caution if meetings < FEW_MEETINGS else ''} "
        f"{STARS_NOTE}",
    )
    add_regressions(table, fits, FOMC_TERMS)
    table.section("sd", "Standard deviations")
    table.add("stock_return", "Stock return (%)", fomc.sd.get("stock_return"))
    for name, label in FOMC_TERMS.items():
        table.add(
            name, f"{label} (bp)", Number(100 * fomc.sd[name], 1) if name in fomc.sd else None
        )
    return table


def _coefficient(fit: Regression | None, term: str) -> tuple[Number | None, Number | None]:
    return coefficient(fit, term) if fit else (None, None)


def _standard_errors(returns: ReturnMoments) -> dict[str, float]:
    """Return the standard errors of Table 2's data. Stocks and bonds each use their own sample."""
    moments = returns.by_name()
    stocks = {name: value for name, value in moments.items() if name.startswith("equity_")}
    return {
        **return_standard_errors(moments, returns.bond_sample),
        **return_standard_errors(stocks, returns.stock_sample),
        "forward_breakeven_volatility": returns.forward_breakeven_error(),
    }


def _if_solved(variant: Variant, name: str) -> Number | None:
    return simulated(variant.announcements, name) if variant.announcements else None


def _news_note(model: Announcements) -> str:
    short, long = model.news_bp
    return f"Short- and long-term policy news have standard deviations {short:g} and {long:g} bp."
