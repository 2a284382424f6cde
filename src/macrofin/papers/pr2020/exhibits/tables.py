"""Tables 1 to 4 and A1 to A3."""

from typing import Any

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.empirics.asset_moments import return_standard_errors
from macrofin.exhibits.cells import (
    STARS_NOTE,
    add_regressions,
    coefficient,
    measured,
    simulated,
    simulation_note,
)
from macrofin.exhibits.table import Number, Symbol, Table
from macrofin.exhibits.text import symbol_as_text

Values = dict[str, Any]
ESTIMATED = ("sigma_x", "sigma_pi", "sigma_st", "sigma_lt")
FOMC_TERMS = {"funds_surprise": "Funds surprise", "breakeven_change": "10-year breakeven"}


def table_1(parameters: Values, estimation: Values | None = None) -> Table:
    values, origins = parameters["calibration"]["values"], parameters["calibration"]["origins"]
    note = (
        "Growth, rates and their shocks are in annual percent, the output gap and its shock in "
        "percent. The discount factor and the persistence of surplus consumption are annual. "
        "Slopes are in those units."
    )
    if estimation:
        note += (
            f" Panel B matches {estimation['responses']} impulse responses over "
            f"{estimation['sample']} and the volatility of the 10-on-10-year breakeven. Grid is "
            "the best point of the search in Appendix E, "
            f"which dropped {estimation['dropped']} of {estimation['points']:,} points for "
            "infinite prices. Value refines it off the grid, with sandwich standard errors."
        )
    columns = ["Symbol", "Value", *(["s.e.", "Grid"] if estimation else []), "Origin"]
    table = Table("Model parameters", columns, note)

    def add(name: str, value: float, origin: str) -> None:
        cells: list[Number | None] = [Number(value, given=name in values)]
        if estimation and name in ESTIMATED:
            error, grid = estimation["standard_errors"][name], estimation["grid"][name]
            cells = [
                Number(value, standard_error=error),
                Number(error, parentheses=True),
                Number(grid, standard_error=error),
            ]
        elif estimation:
            cells += [None, None]
        table.add(PARAMETERS[name].label, Symbol(PARAMETERS[name].symbol), *cells, origin)

    table.section("A. Calibrated")
    implied = dict(parameters["implied"])
    for name in (name for name in values if name not in ESTIMATED):
        if name == "theta2":
            add("theta1", implied.pop("theta1"), "implied")
        add(name, values[name], origins[name])
    table.section("B. Estimated")
    for name in ESTIMATED:
        add(name, values[name], origins[name])
    table.section("C. Implied")
    for name, value in implied.items():
        add(name, value, "implied")
    if estimation:
        table.section(f"Objective over the {estimation['responses']} responses")
        table.add(
            "At the estimates", None, estimation["objective"], None, estimation["grid_objective"]
        )
        table.add("At the calibration's volatilities", None, estimation["start_objective"])
    return table


def table_2(model: Values, data: Values) -> Table:
    table = Table(
        "Asset prices",
        ["Model", "Data"],
        "Log excess returns, in annual percent; premia add half the variance. Breakeven returns "
        "are nominal less real bond returns. The data are quarterly returns on French's market "
        f"index over {data['stock_sample']} and on Gürkaynak-Sack-Wright zero-coupon bonds over "
        f"{data['bond_sample']}, in excess of the three-month bill. {simulation_note(model)}",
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
    errors = _standard_errors(data)
    for asset, heading in assets.items():
        table.section(heading)
        for moment, label in rows.items():
            if (name := f"{asset}_{moment}") in data:
                table.add(label, simulated(model, name), measured(data, errors, name))
    table.section("10-on-10-year breakeven")
    name = "forward_breakeven_volatility"
    table.add("Std. of quarterly changes", simulated(model, name), measured(data, errors, name))
    return table


def table_3(fomc: Values, window: str) -> Table:
    columns = [*(f"Stock return: ({n})" for n in (1, 2, 3)), "Breakeven: (4)"]
    return _fomc_table("Stock returns on FOMC dates", columns, fomc, window)


def table_a3(crisis: Values, window: str) -> Table:
    columns = [f"Stock return: ({n})" for n in (1, 2, 3)]
    return _fomc_table(
        "Stock returns on FOMC dates in the financial crisis", columns, crisis, window
    )


def _fomc_table(title: str, columns: list[str], fomc: Values, window: str) -> Table:
    table = Table(
        title,
        columns,
        f"Scheduled meetings, {fomc['sample']}. The stock return (percent) and the funds surprise "
        f"(percentage points) are measured in {window}. The breakeven is "
        "the day's change in the Gürkaynak-Sack-Wright 10-year rate. Heteroskedasticity-robust "
        f"(HC1) standard errors are in parentheses. {STARS_NOTE}",
    )
    names = ("stocks_on_funds", "stocks_on_breakeven", "stocks_on_both", "breakeven_on_funds")
    add_regressions(table, [fomc[name] for name in names[: len(columns)]], FOMC_TERMS)
    table.section("Standard deviations")
    table.add("Stock return (%)", fomc["sd"]["stock_return"])
    for name, label in FOMC_TERMS.items():
        table.add(f"{label} (bp)", Number(100 * fomc["sd"][name], 1))
    return table


def table_4(model: Values, fomc: Values) -> Table:
    table = Table(
        "Stock returns around monetary policy news, in the data and the model",
        ["Data: (1)", "Overall: (2)", "Overall: (3)", "Risk premium: (4)", "Risk premium: (5)"],
        "Slopes of the stock return, in percent, on changes in percentage points. Column (1) "
        "repeats column (3) of Table 3. The risk-premium return is the overall return less that "
        f"of a risk-neutral investor. {_news_note(model)} {simulation_note(model)} {STARS_NOTE}",
    )

    def slopes(regressor: str, *kept: int) -> list[Number | None]:
        names = [
            f"{part}_on_{regressor}{suffix}"
            for part in ("overall", "risk_premium")
            for suffix in ("", "_given_risk_neutral_breakeven")
        ]
        return [simulated(model, name) if i in kept else None for i, name in enumerate(names)]

    rows = slopes("funds", 0, 1, 2, 3), slopes("breakeven", 0, 2)
    for (term, label), cells in zip(FOMC_TERMS.items(), rows, strict=True):
        estimate, error = coefficient(fomc["stocks_on_both"], term)
        table.add(label, estimate, *cells)
        table.add(f"{label}, s.e.", error, show_label=False)
    table.add("Risk-neutral breakeven", None, *slopes("breakeven", 1, 3))
    return table


def table_a1(*variants: Values, switched_off: list[str]) -> Table:
    symbols = [symbol_as_text(PARAMETERS[name].symbol) for name in switched_off]
    table = Table(
        "Switching off parts of the model",
        ["Baseline", *(f"Set to zero: {symbol}" for symbol in symbols)],
        "Slopes as in columns (2) and (4) of Table 4, and betas as in Table 2. Where a policy "
        "shock is switched off, its news on FOMC dates is unanticipated. Where the consumption "
        "claim has no finite price, converged numerics give no result, and the paper's grid an "
        f"artefact. {simulation_note(variants[0])}",
    )
    slopes = {"on_funds": "On the funds surprise", "on_breakeven": "On the 10-year breakeven"}
    for heading, rows in {
        "A. Stock return": {f"overall_{name}": label for name, label in slopes.items()},
        "B. Its risk-premium part": {
            f"risk_premium_{name}": label for name, label in slopes.items()
        },
        "C. Stock betas": {"real_bond_beta": "Real bond", "breakeven_beta": "Breakeven"},
    }.items():
        table.section(heading)
        for name, label in rows.items():
            table.add(label, *(_if_solved(variant, name) for variant in variants))
    table.section("")
    table.add("Finite price", *("yes" if variant["finite_price"] else "no" for variant in variants))
    return table


def table_a2(fomc: Values, baseline: Values, no_growth_news: Values) -> Table:
    table = Table(
        "Real bond yields around FOMC announcements",
        ["Data", "Model", "Model, ρ^a = 0"],
        "Slopes of yield changes on the funds surprise. The data are one-day changes in "
        f"zero-coupon TIPS yields at scheduled meetings, {fomc['sample']}, with robust (HC1) "
        f"standard errors. {_news_note(baseline)} {simulation_note(baseline)} {STARS_NOTE}",
    )
    for years in (5, 10):
        table.section(f"{years}-year real yield")
        estimate, error = coefficient(fomc[f"real_{years}y_on_funds"], "funds_surprise")
        overall, neutral = (
            [
                _if_solved(model, f"real_{years}y_{part}_on_funds")
                for model in (baseline, no_growth_news)
            ]
            for part in ("overall", "risk_neutral")
        )
        table.add("Overall", estimate, *overall)
        table.add("Overall, s.e.", error, show_label=False)
        table.add("Risk-neutral", None, *neutral)
    return table


def _standard_errors(returns: Values) -> dict[str, float]:
    """Of Table 2's data column, in which stocks can have a longer sample than bonds."""
    stocks = {name: value for name, value in returns.items() if name.startswith("equity_")}
    return {
        **return_standard_errors(returns, returns["bond_sample"]),
        **return_standard_errors(stocks, returns["stock_sample"]),
        "forward_breakeven_volatility": returns["forward_breakeven_volatility_se"],
    }


def _if_solved(variant: Values, name: str) -> Number | None:
    return simulated(variant, name) if "mean" in variant else None


def _news_note(model: Values) -> str:
    short, long = model["news_bp"]
    return f"Short- and long-term policy news have standard deviations {short:g} and {long:g} bp."
