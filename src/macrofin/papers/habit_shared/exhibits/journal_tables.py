"""What the tables of Pflueger and Rinaldi (2022) and Pflueger (2025) have in common."""

from collections.abc import Mapping

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.exhibits.table import Number, Symbol, Table
from macrofin.papers.habit_shared.exhibits.cells import simulated
from macrofin.papers.habit_shared.results import Parameters, SimulatedMoments

MOMENTS = {
    "equity_premium": "Equity premium",
    "equity_volatility": "Volatility",
    "equity_sharpe": "Sharpe ratio",
    "price_dividend_autocorrelation": "Autocorrelation of the log price-dividend ratio",
    "stock_on_price_dividend_slope": "A year's return on that ratio",
    "stock_on_price_dividend_r2": "Its R²",
    "spread_mean": "Yield spread",
    "bond_excess_return": "Return over the one-year yield",
    "nominal_bond_volatility": "Volatility",
    "nominal_bond_beta": "Stock beta",
    "real_bond_beta": "Stock beta of the real bond",
    "bond_on_spread_slope": "A year's return on the spread",
    "bond_on_spread_r2": "Its R²",
    "annual_consumption_change_volatility": "Std. of annual consumption growth",
    "annual_funds_rate_change_volatility": "Std. of the annual change in the funds rate",
    "annual_forecast_change_volatility": "Std. of that in the 10-year inflation forecast",
}
MOMENTS_NOTE = (
    "Log excess returns, yields and rates are in annual percent; the equity premium adds half the "
    "variance. The spread is the 10-year yield less the funds rate. The forecasts take stock "
    "returns in decimals and bond returns in percent."
)
DIGITS = {"kappa": 4, "sigma_idle": 3, "sigma_star": 3, "surplus_ratio": 3, "max_surplus_ratio": 3}


def one_run(moments: SimulatedMoments, name: str) -> Number:
    """Return the cell of a simulated moment whose published value comes from a single run."""
    return simulated(moments, name, published_runs=1)


def parameter_table(cases: Mapping[str, Parameters], heads: Mapping[str, str], note: str) -> Table:
    """List the parameters, with a column for each case."""
    units = (
        "Growth, rates and their shocks are in annual percent, the output gap and its shock in "
        "percent. The discount factor and the persistence of surplus consumption are annual. "
        "Slopes are in those units."
    )
    columns = {"symbol": "Symbol", **heads, "origin": "Origin"}
    table = Table("Model parameters", columns, f"{units} {note}")
    first = next(iter(cases.values()))

    def add(name: str, values: list[float], origin: str) -> None:
        cells = (Number(x, DIGITS.get(name, 2), given=origin != "implied") for x in values)
        table.add(name, PARAMETERS[name].label, Symbol(PARAMETERS[name].symbol), *cells, origin)

    table.section("given", "A. Given")
    for name in first.calibration.values:
        origins = [case.calibration.origins[name] for case in cases.values()]
        origin = origins[0] if len(set(origins)) == 1 else ", ".join(origins)
        add(name, [case.calibration.values[name] for case in cases.values()], origin)
    table.section("implied", "B. Implied")
    for name in first.implied:
        add(name, [case.implied[name] for case in cases.values()], "implied")
    return table
