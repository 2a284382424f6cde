"""Tables of the parameters, the moments, the announcement regressions and the decomposition.

Each takes the model's results by the name of their variant. The tables of an estimation are
imported, so that the workflow finds them here.
"""

from collections.abc import Mapping, Sequence

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.calibrations.ties import PREFERENCES, PREFIX
from macrofin.empirics.moment_names import MOMENTS, SECTIONS
from macrofin.exhibits.cells import STARS_NOTE, coefficient, significant, symbol_or_name
from macrofin.exhibits.table import Cell, Number, Table
from macrofin.papers.habit_shared.exhibits.cells import (
    PARTS,
    measured,
    meetings_note,
    simulated,
    simulation_note,
)
from macrofin.papers.habit_shared.exhibits.numerics_table import table_numerics as table_numerics
from macrofin.papers.habit_shared.results import (
    DataMoments,
    MeetingRegressions,
    Parameters,
    PricedMoments,
    term_of,
)
from macrofin.papers.own_model.choices import column_key, row_key, slope_section
from macrofin.papers.own_model.exhibits.estimation_tables import coverage_note
from macrofin.papers.own_model.exhibits.estimation_tables import table_estimates as table_estimates
from macrofin.papers.own_model.exhibits.estimation_tables import table_fit as table_fit
from macrofin.papers.own_model.exhibits.labels import ASSET_LABELS, news_note
from macrofin.papers.own_model.results import AnnouncementSlopes, Decomposition, slope_name

MAX_PARAMETERS, MAX_ROWS = 28, 35  # of a Dynare file, without and with its shocks, to fit a page
PARTS_OF_RETURNS = {
    "equity_variance": "Variance: Stocks",
    "nominal_bond_variance": "Variance: Nominal",
    "real_bond_variance": "Variance: Real",
    "equity_premium": "Premium: Stocks",
    "nominal_bond_premium": "Premium: Nominal",
    "real_bond_premium": "Premium: Real",
    "nominal_bond_beta": "Stock beta: Nominal",
    "real_bond_beta": "Stock beta: Real",
}
PARTS_BY_VARIANT = {  # with a column for each variant, only these fit on a page
    "equity_variance": "Variance of stock returns",
    "equity_premium": "Equity premium",
    "nominal_bond_beta": "Stock beta of the nominal bond",
    "real_bond_beta": "Stock beta of the real bond",
}


def table_calibration(variants: dict[str, Parameters], labels: dict[str, list[str]]) -> Table:
    """List the preferences, the macro model's parameters and the sizes of its shocks.

    `labels` has each parameter's label and symbol. Parameters that were changed come first.
    """
    first, *_ = cases = list(variants.values())
    given = [
        {**x.calibration.values, **{f"stderr.{s}": size for s, size in x.shock_sizes.items()}}
        for x in cases
    ]
    origins = first.calibration.origins
    names = [name for name in labels if any(name in values for values in given)]
    preferences = [
        x for x in names if x in (PREFERENCES.values() if not _is_file(first) else PREFERENCES)
    ]
    changed = {x for x in names if len({values.get(x) for values in given}) > 1}
    others = sorted(
        (name for name in names if name not in preferences),
        key=lambda x: x not in changed and origins.get(x, "model file") == "model file",
    )
    parameters = [name for name in others if not name.startswith("stderr.")][:MAX_PARAMETERS]
    shocks = [name for name in others if name.startswith("stderr.")][: MAX_ROWS - len(parameters)]
    more = len(others) - len(parameters) - len(shocks)
    units = "its own units" if _is_file(first) else "the units of its paper"
    table = Table(
        "Model parameters",
        {"name": "Name", **_columns("value", variants, alone="Value"), "origin": "Origin"},
        "Among the preferences, growth and the rate are in annual percent, the surprise in "
        "consumption is in percent, and the discount factor and persistence are annual. "
        + "Published values are Pflueger and Rinaldi's (2020). " * _is_file(first)
        + f"The model's parameters are in {units}."
        + f" It has {more} more." * (more > 0),
    )

    def add(
        key: str, name: str, label: str, symbol: str, values: Sequence[Mapping[str, float]]
    ) -> None:
        origin = origins.get(name, "model file") if name in labels else "implied"
        cells = [significant(x[name], given=name in labels) if name in x else None for x in values]
        origin = "variant" if name in changed else origin
        table.add(key, label[:50], symbol_or_name(symbol, name), *cells, origin)

    table.section("preferences", "A. Preferences")
    for name in preferences:
        add(name.removeprefix(PREFIX), name, labels[name][0], labels[name][1], given)
    implied = [{name.removeprefix(PREFIX): x for name, x in case.implied.items()} for case in cases]
    for name in ("beta", "surplus_ratio", "max_surplus_ratio", "sigma_c"):
        if name not in labels and any(name in values for values in implied):
            label = "Std. of the surprise in consumption" * (name == "sigma_c")
            add(name, name, label or PARAMETERS[name].label, PARAMETERS[name].symbol, implied)
    for key, heading, rows in (
        ("model", "B. Macro model", parameters),
        ("shocks", "C. Shocks", shocks),
    ):
        table.section(key, heading)
        for position, name in enumerate(rows):
            label, symbol = labels[name]
            add(row_key(name.removeprefix("stderr."), position), name, label, symbol, given)
    return table


def table_moments(
    variants: dict[str, PricedMoments],
    rows: dict[str, str],
    source: str,
    data: DataMoments | None = None,
) -> Table:
    """Compare the model's quarterly moments with the data's.

    `rows` has the moments' labels by name, and `source` is the sentence that names the data.
    """
    sample = f"The sample is {data.sample}. {coverage_note(data.partial)}" if data else ""
    table = Table(
        "Stocks, bonds and the macroeconomy",
        {**_columns("model", variants), "data": "Data"},
        "Log excess returns, yields and rates are in annual percent; premia add half the variance. "
        f"The spread is the 10-year yield less the funds rate. {source} {sample}"
        f"{simulation_note(next(iter(variants.values())))}",
    )
    for section, heading in SECTIONS.items():
        table.section(section, heading)
        for position, (name, label) in enumerate(rows.items()):
            if (MOMENTS[name].section if name in MOMENTS else "macro") == section:
                in_models = [_simulated(model, name) for model in variants.values()]
                in_data = measured(data.moments, data.valid_errors(), name) if data else None
                table.add(row_key(name, position), label, *in_models, in_data)
    return table


def table_announcements(
    variants: dict[str, AnnouncementSlopes],
    regressors: dict[str, str],
    shocks: dict[str, str],
    source: str,
    data: MeetingRegressions | None = None,
) -> Table:
    """Tabulate the slopes of stock returns and 10-year yields on the measures of the surprise.

    A single model has a column for each part of a slope. With several variants, each has one
    column, and the stock return's risk-premium part has a row of its own.
    """
    first, *others = models = list(variants.values())
    columns = (
        _columns("overall", variants) if others else {x: f"Model: {y}" for x, y in PARTS.items()}
    )
    joint = "jointly " * (len(regressors) > 1)
    sample = (
        f"They are scheduled meetings, {data.sample}, with robust (HC1) standard errors. "
        f"{meetings_note(data)} {STARS_NOTE} "
        if data
        else ""
    )
    table = Table(
        "Stocks and bonds on FOMC dates",
        {"data": "Data", **columns, "meetings": "Meetings"},
        f"Slopes of the stock return in percent, and of yields in percentage points, {joint}on "
        f"{' and '.join(regressors.values())}, in percentage points. {source} {sample}"
        f"{news_note(first.study, shocks)} {simulation_note(first)}",
    )
    fits = data.by_outcome() if data else {}
    for regressor, heading in regressors.items():
        table.section(slope_section(regressor), f"On {heading}" if joint else "")
        for asset, label in ASSET_LABELS.items():
            parts = ["overall"] if others else PARTS
            cells = [_simulated(x, slope_name(asset, y, regressor)) for x in models for y in parts]
            if asset in fits:
                estimate, error = coefficient(fits[asset], term_of(regressor))
                table.add(asset, label, estimate, *cells, Number(fits[asset].observations, 0))
                table.add(f"{asset}_se", f"{label}, s.e.", error, show_label=False)
            else:
                table.add(asset, label, None, *cells)
            if others and asset == "stock":
                name = slope_name(asset, "risk_premium", regressor)
                cells = [_simulated(model, name) for model in models]
                table.add("stock_risk_premium", "Its risk-premium part", None, *cells)
    return table


def table_decomposition(
    variants: dict[str, Decomposition], shocks: dict[str, str], chosen: list[str]
) -> Table:
    """Split the variances, premia and betas by shock.

    The shocks are the `chosen` ones, or else those that add most to the variances. All the others
    share one row.
    """
    first, *others = models = list(variants.values())
    priced = [model for model in models if model.shocks]
    names = [name for name in shocks if any(name in model.shocks for model in priced)]
    ranked = sorted(names, key=lambda name: -sum(_variance_shares(x, name) for x in priced))
    shown = chosen or [name for name in names if name in ranked[: 5 if others else 20]]
    rows = {row_key(name, n) + "_shock": (shocks[name], [name]) for n, name in enumerate(shown)}
    if rest := [name for name in names if name not in shown]:
        rows["others"] = "Other shocks", rest
    order = (
        " Correlated shocks are orthogonalised in the model's order, so what two have in common "
        "counts for the first."
    )
    table = Table(
        "Which shocks drive returns",
        _columns("model", variants) if others else PARTS_OF_RETURNS,
        "Each shock's part of a return is the return on a fairly priced claim to that shock alone, "
        "with the model's prices held fixed. The remainder comes from nonlinear interactions. "
        "Bonds have ten years to maturity. Premia are in annual percent, and variances in its "
        "square."
        f"{order * any(model.correlated for model in models)} {simulation_note(first)}",
    )
    sections = PARTS_BY_VARIANT if others else {"": ""}
    for section, heading in sections.items():
        table.section(section, heading)
        cells = [
            (model, name)
            for model in models
            for name in ([section] if others else PARTS_OF_RETURNS)
        ]
        for key, (label, members) in rows.items():
            table.add(key, label, *(_part(x, name, _positions(x, members)) for x, name in cells))
        for offset, label in enumerate(("Nonlinear remainder", "Total")):
            numbers = (_part(x, name, [len(x.shocks) + offset]) for x, name in cells)
            table.add(label.split()[-1].lower(), label, *numbers)
    return table


def _is_file(parameters: Parameters) -> bool:
    return bool(parameters.calibration.source)


def _columns(first: str, variants: Mapping[str, object], alone: str = "Model") -> dict[str, str]:
    """Return a column for each variant. A scenario that has none names its model "Model"."""
    names = [alone] if list(variants) == ["Model"] else variants
    return {column_key(first, position): name for position, name in enumerate(names)}


def _simulated(model: PricedMoments, name: str) -> Number | None:
    return simulated(model, name) if name in model.mean else None


def _positions(model: Decomposition, shocks: Sequence[str]) -> list[int]:
    return [model.shocks.index(name) for name in shocks if name in model.shocks]


def _part(model: Decomposition, quantity: str, rows: Sequence[int]) -> Cell:
    """Return the sum of these rows of a decomposition, if the model has that quantity."""
    if f"0/{quantity}" not in model.mean:
        return None
    return Number(sum(model.mean[f"{row}/{quantity}"] for row in rows))


def _variance_shares(model: Decomposition, shock: str) -> float:
    """Return a shock's share of each asset's variance, summed over the assets."""
    total = len(model.shocks) + 1
    return sum(
        model.mean[f"{row}/{name}"] / model.mean[f"{total}/{name}"]
        for row in _positions(model, [shock])
        for name in PARTS_OF_RETURNS
        if name.endswith("variance") and model.mean.get(f"{total}/{name}")
    )
