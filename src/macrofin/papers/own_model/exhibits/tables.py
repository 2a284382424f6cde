"""Tables of the parameters, of model and data moments, and of the FOMC-day regressions."""

import math
import re

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.exhibits.cells import STARS_NOTE, coefficient
from macrofin.exhibits.table import Number, Table
from macrofin.papers.habit_shared.exhibits.cells import (
    PARTS,
    measured,
    meetings_note,
    simulated,
    simulation_note,
    stock_source,
)
from macrofin.papers.habit_shared.exhibits.journal_tables import MOMENTS
from macrofin.papers.habit_shared.exhibits.numerics_table import table_numerics as table_numerics
from macrofin.papers.habit_shared.results import (
    DataMoments,
    MeetingRegressions,
    Parameters,
    PricedMoments,
)
from macrofin.papers.own_model.exhibits.labels import ASSET_LABELS
from macrofin.papers.own_model.results import AnnouncementSlopes

MAX_PARAMETERS = 28  # as many of the Dynare file's parameters as fit on a page
PREFIX = "preferences."


def table_calibration(parameters: Parameters, labels: dict[str, str]) -> Table:
    """List the preferences and the Dynare file's parameters, the overridden ones first."""
    values, origins = parameters.calibration.values, parameters.calibration.origins
    model_parameters = [name for name in values if not name.startswith(PREFIX)]
    model_parameters.sort(key=lambda name: origins[name] == "model file")
    more = len(model_parameters) - MAX_PARAMETERS
    table = Table(
        "Model parameters",
        {"name": "Name", "value": "Value", "origin": "Origin"},
        "Among the preferences, growth and the rate are in annual percent, the surprise in "
        "consumption is in percent, and the discount factor and persistence are annual. Published "
        "values are Pflueger and Rinaldi's (2020). The model's parameters are in its own units."
        + f" It has {more} more."
        * (more > 0),
    )
    table.section("preferences", "A. Preferences")
    for name, value in {**values, **parameters.implied}.items():
        if name.startswith(PREFIX):
            short, origin = name.removeprefix(PREFIX), origins.get(name, "implied")
            label = "Std. of the surprise in consumption" * (short == "sigma_c")
            number = Number(value, 3, given=name in values)
            table.add(
                short, label or PARAMETERS[short].label, short * (name in values), number, origin
            )
    table.section("model", "B. Macro model")
    for position, name in enumerate(model_parameters[:MAX_PARAMETERS]):
        # Dynare's names are case-sensitive but row keys are lower case, so add the position.
        key = name if re.fullmatch("[a-z0-9_]+", name) else f"{position}_{name.lower()}"
        digits = min(max(3, 2 - math.floor(math.log10(abs(values[name]) or 1))), 8)
        number = Number(values[name], digits, given=True)
        table.add(key, labels[name][:50], name, number, origins[name])
    return table


def table_moments(model: PricedMoments, data: DataMoments, stocks: str) -> Table:
    """Compare the model's quarterly moments with the data's."""
    table = Table(
        "Stocks, bonds and the macroeconomy",
        {"model": "Model", "data": "Data"},
        "Log excess returns, yields and rates are in annual percent; premia add half the variance. "
        "The spread is the 10-year yield less the funds rate. The data cover "
        f"{data.sample}, with {stock_source(stocks)}; they have real bonds only if TIPS cover all "
        f"of that. {simulation_note(model)}",
    )
    bond = {"premium": "Premium", "volatility": "Volatility", "beta": "Stock beta"}
    changes = {f"annual_{x}_change_volatility" for x in ("consumption", "funds_rate")}
    sections = {
        ("stocks", "Stocks"): {x: label for x, label in MOMENTS.items() if x.startswith("equity")},
        ("nominal", "10-year nominal bonds"): {
            **{f"nominal_bond_{x}": label for x, label in bond.items()},
            "spread_mean": MOMENTS["spread_mean"],
        },
        ("real", "10-year real bonds"): {f"real_bond_{x}": label for x, label in bond.items()},
        ("macro", "Macroeconomy"): {
            **{x: label for x, label in MOMENTS.items() if x in changes},
            "annual_inflation_change_volatility": "Std. of the annual change in inflation",
        },
    }
    for section, rows in sections.items():
        table.section(*section)
        for name, label in rows.items():
            in_model = simulated(model, name) if name in model.mean else None
            in_data = measured(data.moments, data.valid_errors(), name)
            if in_model or in_data:
                table.add(name, label, in_model, in_data)
    return table


def table_announcements(model: AnnouncementSlopes, data: MeetingRegressions) -> Table:
    """Tabulate the slopes of stock returns and 10-year yields on the funds rate surprise."""
    table = Table(
        "Stocks and bonds on FOMC dates",
        {"data": "Data"}
        | {part: f"Model: {name}" for part, name in PARTS.items()}
        | {"meetings": "Meetings"},
        "Slopes on the funds surprise, in percentage points, of the stock return in percent and of "
        f"yields in percentage points. The data are scheduled meetings, {data.sample}, with "
        f"robust (HC1) standard errors. {meetings_note(data)} In the model, "
        f"part of the shock {model.shock} is announced, so that the surprise has a standard "
        f"deviation of {model.surprise_bp:g} bp. {simulation_note(model)} {STARS_NOTE}",
    )
    fits = {"stock": data.stocks} | {bond: fits["funds"] for bond, fits in data.yields.items()}
    for asset, label in ASSET_LABELS.items():
        names = [f"{asset}_{part}" for part in PARTS]
        in_model = [simulated(model, name) if name in model.mean else None for name in names]
        if asset in fits:
            estimate, error = coefficient(fits[asset], "surprise")
            table.add(asset, label, estimate, *in_model, Number(fits[asset].observations, 0))
            table.add(f"{asset}_se", f"{label}, s.e.", error, show_label=False)
        else:
            table.add(asset, label, None, *in_model)
    return table
