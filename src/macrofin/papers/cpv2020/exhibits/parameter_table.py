"""Table 1, and Table G.4 for the variant θ1 = θ2 = 0."""

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.cpv2020.constants import AGREEMENT, LARGEST_ROOT, PERIODS
from macrofin.papers.cpv2020.exhibits.columns import period_columns
from macrofin.papers.cpv2020.results import Estimations, PeriodEstimation
from macrofin.papers.cpv2020.uncertainty import other_draws_note
from macrofin.papers.habit_shared.results import Parameters

CALIBRATED = ("g", "gamma", "r_bar", "theta0", "theta1", "theta2", "phi", "delta")
# Tolerance of the reproducibility check for an estimate. Searches that take different paths end
# about 1e-5 apart where the objective is flattest.
ROUNDING = 1e-4
NOTE = (
    "Growth, rates and their shocks are in annual percent and the output gap in percent, and "
    "slopes are in those units. The discount factor and the persistence of surplus consumption "
    "are annual. The root left out selects the equilibrium. We found no published source for the "
    "'recovered' values; they are the point of the authors' grid that reproduces their published "
    "macro moments."
)


def table_1(parameters: dict[str, Parameters], estimations: Estimations | None = None) -> Table:
    """List each period's parameters. With `estimations`, show our estimates and the authors'."""
    return _parameter_table("Parameters", parameters, estimations, restricted=False)


def table_g4(parameters: dict[str, Parameters], estimations: Estimations | None = None) -> Table:
    """List the parameters of the model in which habit does not depend on the output gap."""
    return _parameter_table(
        "Parameters with θ_1 = θ_2 = 0", parameters, estimations, restricted=True
    )


def _parameter_table(
    title: str,
    parameters: dict[str, Parameters],
    estimations: Estimations | None,
    *,
    restricted: bool,
) -> Table:
    first, second = parameters["period1"], parameters["period2"]
    if estimations is None:
        columns, note = period_columns({"value": "Value", "origin": "Origin"}), NOTE
    else:
        columns = period_columns({"value": "Value", "se": "s.e.", "authors": "Authors"})
        columns["p_value"] = "Equal: p"
        note = f"{NOTE} {_estimation_note(estimations)} {other_draws_note(restricted=restricted)}"
    table = Table(title, {"symbol": "Symbol", **columns}, note)

    def add(name: str) -> None:
        cells: list[Cell | float]
        if estimations is None:
            cells = [*_value_and_origin(first, name), *_value_and_origin(second, name)]
        else:
            cells = [
                *_estimate_cells(first, estimations.period1, name),
                *_estimate_cells(second, estimations.period2, name),
                estimations.period2.p_values.get(name),
            ]
        table.add(name, PARAMETERS[name].label, Symbol(PARAMETERS[name].symbol), *cells)

    table.section("calibrated", "A. Calibrated")
    for name in CALIBRATED:
        add(name)
    table.section("estimated", "B. Estimated")
    for name in first.calibration.values:
        if name not in CALIBRATED:
            add(name)
    table.section("implied", "C. Implied")
    for name in first.implied:
        add(name)
    if estimations is not None:
        table.section("fit", "Fit")
        table.add(
            "objective",
            "Objective",
            None,
            *(estimations.period1.objective, None, estimations.period1.start_objective),
            *(estimations.period2.objective, None, estimations.period2.start_objective),
        )
        table.add(
            "grid_objective",
            "Objective after the two grids",
            None,
            *(estimations.period1.grid_objective, None, None),
            estimations.period2.grid_objective,
        )
    return table


def _value(parameters: Parameters, name: str) -> float:
    return (parameters.calibration.values | parameters.implied)[name]


def _value_and_origin(parameters: Parameters, name: str) -> list[Cell]:
    value = Number(_value(parameters, name), given=name not in parameters.implied)
    return [value, parameters.calibration.origins.get(name, "implied")]


def _estimate_cells(parameters: Parameters, fit: PeriodEstimation, name: str) -> list[Cell]:
    """Return our value, its standard error and the authors' value."""
    error = fit.standard_errors.get(name, 0.0)
    is_input = name not in parameters.implied and name not in fit.estimates
    rounding = ROUNDING if name in fit.estimates else 0.0
    value = _value(parameters, name)
    return [
        Number(value, standard_error=error, rounding_error=rounding, given=is_input),
        Number(error, parentheses=True) if error else None,
        Number(fit.start[name], given=True) if name in fit.start else None,
    ]


def _estimation_note(estimations: Estimations) -> str:
    first, second = estimations.period1, estimations.period2
    searches = " ".join(
        _search_note(label, getattr(estimations, period)) for period, label in PERIODS.items()
    )
    return (
        "The column Value gives the best point of a global search after Appendix F's two grids of "
        f"{first.points:,} points (the first has {first.equilibria:,} equilibria, "
        f"{first.dropped:,} without a finite price), with no root above {LARGEST_ROOT} by our own "
        f"restriction. The samples are {first.sample} and {second.sample}. {searches} The column "
        "Authors gives the authors' values, regardless of the scenario's settings; period 2 of "
        "the baseline is recovered. Sandwich standard errors, and tests of equality across "
        "periods, are left out where a parameter lies on a bound or is barely identified."
    )


def _search_note(label: str, fit: PeriodEstimation) -> str:
    """Describe one period's global search: how many starts agree, and which constraints bind.

    The counts are in the note and not in cells, which the reproducibility check compares, because
    rounding on another processor can change them.
    """
    bounds = [f"the {side} bound of '{PARAMETERS[n].label}'" for n, side in fit.on_bounds.items()]
    where = "lies on " + (" and on ".join(bounds + fit.on_limits) or "no bound")
    return (
        f"In {label.lower()}, {fit.agreeing} of {fit.starts} starts end within {AGREEMENT:g} of "
        f"the best objective, and the best point {where}."
    )
