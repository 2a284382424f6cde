"""The calibration, and Tables 3, 4, 6 and 7."""

from macrofin.empirics.results import Regression
from macrofin.exhibits.cells import STARS_NOTE, coefficient
from macrofin.exhibits.table import Number, Table
from macrofin.papers.habit_shared.exhibits.cells import (
    PARTS,
    measured,
    meetings_note,
    simulation_note,
    stock_source,
)
from macrofin.papers.habit_shared.exhibits.journal_tables import (
    MOMENTS,
    MOMENTS_NOTE,
    one_run,
    parameter_table,
)
from macrofin.papers.habit_shared.exhibits.numerics_table import table_numerics as table_numerics
from macrofin.papers.habit_shared.results import DataMoments, Parameters
from macrofin.papers.pr2022.results import (
    INDUSTRY_BETAS,
    SURPRISES,
    Calibrated,
    ModelRegressions,
    SurpriseRegressions,
)

SURPRISE_NAMES = ("Funds rate", "Three-month futures", "Nakamura-Steinsson")
INDUSTRIES = (
    *("Utilities", "Nondurables", "Health", "Energy", "Shops", "Telecommunications"),
    *("Manufacturing", "Other", "Durables", "High technology"),
)
OUR_DATA = "We chose the sample and the definitions of the series."


def table_calibration(parameters: Parameters) -> Table:
    """List the parameters, and those that they imply."""
    note = "Published values are those of the authors' public code."
    return parameter_table({"value": parameters}, {"value": "Value"}, note)


def table_3(model: Calibrated, data: DataMoments, stocks: str) -> Table:
    """Compare the model's quarterly moments with the data's."""
    table = Table(
        "Stocks, bonds and the macroeconomy",
        {"model": "Model", "data": "Data"},
        f"{MOMENTS_NOTE} The trough is in percent, for a policy shock that lifts the funds rate by "
        f"one point, and the impact is quarter 1. The data cover {data.sample}, with "
        f"{stock_source(stocks)} and Shiller's dividends. {OUR_DATA} {simulation_note(model)}",
    )
    sections = {
        ("stocks", "Stocks"): (
            *("equity_premium", "equity_volatility", "equity_sharpe"),
            "price_dividend_autocorrelation",
            *("stock_on_price_dividend_slope", "stock_on_price_dividend_r2"),
        ),
        ("bonds", "10-year nominal bonds"): (
            *("spread_mean", "nominal_bond_volatility"),
            *("bond_on_spread_slope", "bond_on_spread_r2"),
        ),
        ("macro", "Macroeconomy"): (
            "annual_consumption_change_volatility",
            "annual_funds_rate_change_volatility",
        ),
    }
    for section, names in sections.items():
        table.section(*section)
        for name in names:
            in_data = measured(data.moments, data.valid_errors(), name)
            table.add(name, MOMENTS[name], one_run(model, name), in_data)
    table.add("trough", "Trough in consumption", model.trough)
    table.add("trough_quarter", "Its quarter", Number(model.trough_quarter, 0))
    return table


def table_4(model: ModelRegressions, data: SurpriseRegressions) -> Table:
    """Tabulate the slope of stock returns on the funds surprise, overall and by its sign."""
    table = Table(
        "Stock returns on FOMC dates",
        {"data": "Data"} | {part: f"Model: {name}" for part, name in PARTS.items()},
        "Slopes of the stock return, in percent, on the funds surprise, in percentage points. The "
        "second regression adds a dummy for positive surprises, and its product with the surprise. "
        f"{_notes(model, data)}",
    )
    cells = [one_run(model, f"stock_{part}") for part in PARTS]
    _add_coefficient_rows(table, "funds_surprise", "Funds surprise", data.stocks, "surprise", cells)
    table.section("by_sign", "By the sign of the surprise")
    for term, label in {"surprise": "Funds surprise", "product": "Surprise × positive"}.items():
        cells = [one_run(model, f"by_sign_{part}_{term}") for part in PARTS]
        _add_coefficient_rows(table, term, label, data.stocks_by_sign, term, cells)
    return table


def table_6(model: ModelRegressions, data: SurpriseRegressions) -> Table:
    """Tabulate the slopes of the market and of ten industries, in good and in bad times."""
    table = Table(
        "Stock returns on FOMC dates, in good and bad times",
        {"beta": "Market beta", "surprise": "Funds surprise", "product": "Surprise × bad times"},
        "Each regression has the funds surprise, a dummy for bad times, and their product. In the "
        "model, bad times are those with surplus consumption below its median. In the data, they "
        "are those with Shiller's price-dividend ratio below its median a quarter earlier. An "
        "industry is the market with its leverage multiplied by the paper's beta. "
        f"{_notes(model, data)}",
    )
    terms = ("surprise", "product")
    estimates, errors = zip(*(coefficient(data.stocks_by_state, x) for x in terms), strict=True)
    table.section("data", "Data")
    table.add("market", "Market", None, *estimates)
    table.add("market_se", "Market, s.e.", None, *errors, show_label=False)
    table.section("model", "Model")
    betas = {"market": 1.0, **INDUSTRY_BETAS}
    for (name, beta), label in zip(betas.items(), ("Market", *INDUSTRIES), strict=True):
        cells = (one_run(model, f"by_state_{name}_{term}") for term in terms)
        table.add(name, label, Number(beta, given=True), *cells)
    return table


def table_7(model: ModelRegressions, data: SurpriseRegressions) -> Table:
    """Tabulate the slopes of 10-year yield changes on three measures of the policy surprise."""
    parts = ("overall", "risk_neutral")
    table = Table(
        "Bond yields on FOMC dates",
        {"data": "Data"}
        | {part: f"Model: {PARTS[part]}" for part in parts}
        | {"meetings": "Meetings"},
        "Slopes of the day's change in the yield, each from a separate regression. In the model "
        "the surprises are the jumps in the funds rate, in its forecast a quarter ahead, and in "
        "the one-year yield. In the data the last two are USMPD's fourth funds future, and the "
        f"first principal component of five of its futures. {meetings_note(data)} "
        f"{_notes(model, data)}",
    )
    for bond, fits in data.yields.items():
        table.section(bond, f"10-year {bond} yield")
        for name, label in zip(SURPRISES, SURPRISE_NAMES, strict=True):
            cells = [one_run(model, f"{bond}_{part}_on_{name}") for part in parts]
            cells.append(Number(fits[name].observations, 0))
            _add_coefficient_rows(table, name, label, fits[name], "surprise", cells)
    return table


def _add_coefficient_rows(
    table: Table, key: str, label: str, fit: Regression, term: str, cells: list[Number]
) -> None:
    """Add a row with the data's coefficient and further `cells`, and one with its error."""
    estimate, error = coefficient(fit, term)
    table.add(key, label, estimate, *cells)
    table.add(f"{key}_se", f"{label}, s.e.", error, show_label=False)


def _notes(model: ModelRegressions, data: SurpriseRegressions) -> str:
    return (
        f"The data are scheduled meetings, {data.sample}, with robust (HC1) standard errors. "
        f"{OUR_DATA} The model's policy news has a standard deviation of {model.news_bp:g} bp. "
        f"{simulation_note(model)} {STARS_NOTE}"
    )
