"""Tables 1 and 2, and the numbers of Figures 2, 4 and 8."""

import itertools

from macrofin.exhibits.table import Cell, Number, Table
from macrofin.papers.habit_shared.exhibits.cells import measured, simulation_note, stock_source
from macrofin.papers.habit_shared.exhibits.journal_tables import (
    MOMENTS,
    MOMENTS_NOTE,
    one_run,
    parameter_table,
)
from macrofin.papers.habit_shared.results import Parameters, PricedMoments
from macrofin.papers.p2025.exhibits.labels import (
    GROUP_LABELS,
    PROJECTION_LABELS,
    PROJECTIONS_NOTE,
    betas_note,
)
from macrofin.papers.p2025.results import (
    CASES,
    INERTIAS,
    INFLATION_WEIGHTS,
    MOVES,
    SUPPLY_VOLATILITIES,
    Betas,
    Counterfactuals,
    ModelProjections,
    PeriodData,
    PolicyMap,
)

DATA_AND_MODELS = {
    "data_1980s": "1980s: Data",
    "1980s": "1980s: Model",
    "data_2000s": "2000s: Data",
    "2000s": "2000s: Model A",
    "2000s_b": "2000s: Model B",
}
TARGETED_HORIZONS = (1, 3, 9)  # those that the paper's estimation matches


def table_1(cases: dict[str, Parameters]) -> Table:
    """List the three calibrations."""
    note = (
        "Published values are those of the author's public code, which has two calibrations for "
        "the 2000s. Recovered values reproduce the macro moments that are saved with that code."
    )
    return parameter_table(cases, CASES, note)


def table_2(models: dict[str, PricedMoments], data: dict[str, PeriodData], stocks: str) -> Table:
    """Compare the model's moments with the data's, in each period."""
    table = Table(
        "Stocks, bonds and the macroeconomy in two periods",
        DATA_AND_MODELS,
        f"{MOMENTS_NOTE} The data cover {_samples(data)}, with {stock_source(stocks)} and "
        "Shiller's dividends. They include no survey forecasts, and include real bonds only where "
        f"TIPS cover the sample. {simulation_note(models['1980s'])}",
    )
    sections = {
        ("stocks", "Stocks"): (
            *("equity_premium", "equity_volatility", "price_dividend_autocorrelation"),
            *("stock_on_price_dividend_slope", "stock_on_price_dividend_r2"),
        ),
        ("bonds", "10-year nominal bonds"): (
            *("spread_mean", "bond_excess_return", "nominal_bond_volatility"),
            *("nominal_bond_beta", "real_bond_beta", "bond_on_spread_slope"),
        ),
        ("macro", "Macroeconomy"): tuple(name for name in MOMENTS if name.startswith("annual_")),
    }

    def cell(column: str, name: str) -> Cell:
        if column in models:
            return one_run(models[column], name)
        period = data[column.removeprefix("data_")]
        return measured(period.moments, period.valid_errors(), name)

    for section, names in sections.items():
        table.section(*section)
        for name in names:
            table.add(name, MOMENTS[name], *(cell(column, name) for column in DATA_AND_MODELS))
    return table


def table_projections(models: dict[str, ModelProjections], data: dict[str, PeriodData]) -> Table:
    """Tabulate the local projections at the horizons that the paper's estimation matches."""
    first = models["1980s"]
    table = Table(
        "Local projections at the targeted horizons",
        DATA_AND_MODELS,
        f"{PROJECTIONS_NOTE} The data cover {_samples(data)}. Model values average {first.runs} "
        f"samples of {first.quarters:,} quarters.",
    )

    def cells(column: str, name: str, h: int) -> tuple[Cell, Cell]:
        if column in models:
            return one_run(models[column], f"{name}_{h}"), None
        fit = data[column.removeprefix("data_")].projections[name]
        error = fit.standard_errors[h]
        return Number(fit.slopes[h], standard_error=error), Number(error, parentheses=True)

    for name, heading in PROJECTION_LABELS.items():
        table.section(name, heading)
        for h in TARGETED_HORIZONS:
            slopes, errors = zip(*(cells(x, name, h) for x in DATA_AND_MODELS), strict=True)
            table.add(f"h{h}", f"h = {h}", *slopes)
            table.add(f"h{h}_se", f"h = {h}, s.e.", *errors, show_label=False)
    return table


def table_counterfactuals(betas: Counterfactuals) -> Table:
    """Tabulate the bond betas when one period takes on some of the other's parameters."""
    bonds = ("nominal", "real")
    points = [x for case in betas.changed.values() for row in case.values() for x in row.values()]
    table = Table(
        "Bond betas with the other period's shocks or policy",
        {f"{move}_{bond}": f"{move.title()}: {bond.title()}" for move in MOVES for bond in bonds},
        "Each row moves one group of parameters halfway to the other period's values, as in the "
        f"paper, or all the way. {betas_note(points)}",
    )
    for case, groups in betas.changed.items():
        table.section(case, f"Starting from {CASES[case]}")
        table.add("unchanged", "Unchanged", *(_beta(betas.unchanged[case], x) for x in 2 * bonds))
        for group, moves in groups.items():
            cells = (_beta(moves[move], bond) for move in MOVES for bond in bonds)
            table.add(group, GROUP_LABELS[group], *cells)
    return table


def table_policy(policy: PolicyMap) -> Table:
    """Tabulate the nominal bond's beta by the policy rule and the size of supply shocks."""
    rules = itertools.product(enumerate(INERTIAS), enumerate(INFLATION_WEIGHTS))
    columns = {
        f"rho_{i}_gamma_{j}": f"Inertia ρ^i = {rho:g}: γ^π = {gamma:g}"
        for (i, rho), (j, gamma) in rules
    }
    lines = [line for panel in policy.betas for line in panel]
    table = Table(
        "The nominal bond's beta, by the policy rule and the size of supply shocks",
        columns,
        "The supply shock's standard deviation σ_π is in annual percent, and γ^π is the rule's "
        "weight on inflation. The other parameters are those of 2000s A. "
        f"{betas_note(itertools.chain(*lines))}",
    )
    for k, sigma in enumerate(SUPPLY_VOLATILITIES):
        table.add(f"sigma_{k}", f"σ_π = {sigma:.2f}", *(_beta(x[k], "nominal") for x in lines))
    return table


def _beta(point: Betas, bond: str) -> Cell:
    return "n.a." if point.failure else one_run(point, f"{bond}_bond_beta")


def _samples(data: dict[str, PeriodData]) -> str:
    return " and ".join(period.sample for period in data.values())
