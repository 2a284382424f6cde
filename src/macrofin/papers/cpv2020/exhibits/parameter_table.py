"""Table 1, and Table G.4 for the variant θ1 = θ2 = 0."""

from typing import Any

from macrofin.calibrations.parameters import PARAMETERS
from macrofin.exhibits.table import Cell, Number, Symbol, Table

Values = dict[str, Any]
CALIBRATED = ("g", "gamma", "r_bar", "theta0", "theta1", "theta2", "phi", "delta")
NOTE = (
    "Growth, rates and their shocks are in annual percent and the output gap in percent, and "
    "slopes are in those units. The discount factor and the persistence of surplus consumption "
    "are annual. The root left out selects the equilibrium; 'recovered' values are printed "
    "nowhere that we can see, and are the point of the authors' grid that gives their published "
    "macro moments."
)


def table(first: Values, second: Values, *estimations: Values, title: str) -> Table:
    """Both periods' parameters; with `estimations`, ours beside those of the calibration files."""
    if estimations:
        names = ["Value", "s.e.", "Authors"]
        columns = [f"Period {n}: {name}" for n in (1, 2) for name in names] + ["Equal: p"]
    else:
        columns = [f"Period {n}: {name}" for n in (1, 2) for name in ("Value", "Origin")]
    result = Table(title, ["Symbol", *columns], NOTE + _estimation_note(estimations))

    def add(name: str) -> None:
        cells: list[Cell | float] = []
        for n, period in enumerate((first, second)):
            values, origins = period["calibration"]["values"], period["calibration"]["origins"]
            value, is_input = (values | period["implied"])[name], name not in period["implied"]
            if not estimations:
                cells += [Number(value, given=is_input), origins.get(name, "implied")]
                continue
            fit = estimations[n]
            error = fit["standard_errors"].get(name, 0.0)
            cells += [
                Number(
                    value, standard_error=error, given=is_input and name not in fit["estimates"]
                ),
                Number(error, parentheses=True) if error else None,
                Number(fit["start"][name], given=True) if name in fit["start"] else None,
            ]
        if estimations:
            cells.append(estimations[1]["p_values"].get(name))
        result.add(PARAMETERS[name].label, Symbol(PARAMETERS[name].symbol), *cells)

    estimated = [name for name in first["calibration"]["values"] if name not in CALIBRATED]
    sections = {
        "A. Calibrated": CALIBRATED,
        "B. Estimated": estimated,
        "C. Implied": first["implied"],
    }
    for heading, section in sections.items():
        result.section(heading)
        for name in section:
            add(name)
    if estimations:
        result.section("Fit")
        values = [(fit["objective"], None, fit["start_objective"]) for fit in estimations]
        result.add("Objective", None, *values[0], *values[1])
    return result


def _estimation_note(estimations: tuple[Values, ...]) -> str:
    if not estimations:
        return ""
    one, two = estimations
    note = (
        f" Value is the best point of the two-stage search of Appendix F, on {one['points']:,} "
        f"points a stage, over {one['sample']} and {two['sample']}. Of the first stage's "
        f"{one['equilibria']:,} equilibria, {one['dropped']:,} had no finite price. Authors is "
        "their point, published except for period 2 of the baseline, which is recovered. The "
        "search fixes the shocks while it picks the slopes, so it can end above that point's "
        "objective."
    )
    if one["standard_errors"] and two["standard_errors"]:
        return f"{note} Standard errors are sandwich ones; p tests equality across the periods."
    return f"{note} Standard errors are left out where the moments do not identify the parameters."
