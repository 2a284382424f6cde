"""The tables of an estimation: the estimates, and the fit."""

from collections.abc import Mapping

from macrofin.empirics.moment_names import VAR_MOMENTS
from macrofin.exhibits.cells import significant, symbol_or_name
from macrofin.exhibits.table import Number, Table
from macrofin.papers.own_model.choices import row_key
from macrofin.papers.own_model.results import AGREEMENT, EstimationRecord, MomentFit


def table_estimates(
    estimation: EstimationRecord, labels: dict[str, list[str]], source: str
) -> Table:
    """List the estimates, their standard errors, and the moment that drives each.

    `labels` has each parameter's label and symbol. A moment is cited by its number in `table_fit`.
    """
    has_bounds = any(entry.on_bound for entry in estimation.parameters.values())
    columns = {"name": "Name", "estimate": "Estimate", "se": "s.e."}
    columns |= {"se_unconstrained": "All free"} if has_bounds else {}
    has_remarks = any(entry.remark for entry in estimation.parameters.values())
    columns |= {"drivers": "Driven by"} | ({"remark": "Remark"} if has_remarks else {})
    rejected = " The model is rejected, so the errors describe a misspecified model."
    bounds = (
        " The column s.e. holds the parameters on a bound fixed, and the next column frees them."
    )
    table = Table(
        "Estimated parameters",
        columns,
        f"The simulated method of moments, with {len(estimation.moments)} moments weighted by "
        f"their inverse variances, and {estimation.samples:,} simulated samples of "
        f"{estimation.quarters} quarters. {_data_note(estimation, source)}A standard error is the "
        "larger of two, from the moments' covariance in the data and in the model."
        f"{bounds * has_bounds} A parameter is not identified if, with all free, its 95% interval "
        "is wider than its bounds. Driven by gives the two targeted moments, by their numbers in "
        "the table of fit, to which the estimate is most sensitive (Andrews, Gentzkow and Shapiro, "
        f"2017). Starts agree if their objectives are within {AGREEMENT:g} of the best."
        f"{rejected * estimation.is_rejected}",
    )
    numbers = {name: n for n, name in enumerate(_as_rows(estimation.moments), start=1)}
    for position, (name, entry) in enumerate(estimation.parameters.items()):
        estimate = significant(entry.estimate, scale=entry.bounds[1] - entry.bounds[0])
        errors = [entry.se, entry.se_unconstrained] if has_bounds else [entry.se]
        drivers = (numbers.get(x, len(numbers)) for x in estimation.drivers(name))
        table.add(
            row_key(name, position),
            labels[name][0][:40],
            symbol_or_name(labels[name][1], name),
            Number(estimate.value, estimate.digits, standard_error=entry.se or 0.0),
            *(None if x is None else Number(x, estimate.digits, parentheses=True) for x in errors),
            ", ".join(map(str, dict.fromkeys(drivers))),
            *([entry.remark] if has_remarks else []),
        )
    table.section("fit", "Fit")
    if estimation.start_objective is not None:
        table.add("start_objective", "Objective at the start", None, estimation.start_objective)
    table.add("objective", "Objective at the estimates", None, estimation.objective)
    counts = f"{estimation.agreeing} of {len(estimation.searches)}"
    table.add("starts", "Starts that agree", None, counts)
    if test := estimation.j_test:
        table.add("j", f"J statistic, {test.degrees_of_freedom} d.f.", None, test.statistic)
        table.add("j_p", "Its p-value", None, Number(test.p_value, 3))
    return table


def table_fit(estimation: EstimationRecord, labels: dict[str, str], source: str) -> Table:
    """Compare the model at the estimates with the targets, and with untargeted moments."""
    given = any(fit.given for fit in estimation.moments.values())
    table = Table(
        "Fit of the estimated model",
        {"target": "Target", "se": "s.e.", "model": "Model", "gap": "Gap in s.e."},
        f"Model values average {estimation.samples:,} simulated samples of {estimation.quarters} "
        "quarters, so they share the data's small-sample bias. Returns and rates are in annual "
        f"percent, and the output gap in percent. {_data_note(estimation, source)}"
        + "Standard errors come from a block bootstrap of the quarters, and are robust (HC1) for "
        "announcement slopes. "
        * any(not fit.given for fit in estimation.moments.values())
        + "A target marked (given) was not measured here. " * given
        + "The gap is the model less the target.",
    )
    sections = {"targeted": estimation.moments, "untargeted": estimation.untargeted}
    for section, moments in sections.items():
        table.section(section, section.capitalize())
        for position, (name, fits) in enumerate(_as_rows(moments).items()):
            number = f"{position + 1}. " if section == "targeted" else ""
            if name not in moments:
                gaps = [fit.gap**2 for fit in fits if fit.gap is not None]
                label = f"{number}Root mean square of {len(gaps)} VAR responses"
                if gaps:
                    table.add(name, label, None, None, None, (sum(gaps) / len(gaps)) ** 0.5)
                continue
            (fit,) = fits
            digits = significant(fit.model, scale=10 * (fit.se or abs(fit.model) / 10)).digits
            target, se = (
                None if x is None else Number(x, digits, given=fit.given, parentheses=parentheses)
                for x, parentheses in ((fit.target, False), (fit.se, True))
            )
            label = f"{number}{labels[name]}{' (given)' * fit.given}"
            table.add(
                row_key(name, position), label, target, se, Number(fit.model, digits), fit.gap
            )
    return table


def coverage_note(partial: Mapping[str, str]) -> str:
    """Return the sentence on the series that cover only part of the sample, with a final space."""
    spans = (f"{name.replace('_', ' ')}, {dates}" for name, dates in partial.items())
    return f"Some series are shorter or have gaps: {'; '.join(spans)}. " if partial else ""


def _as_rows(moments: Mapping[str, MomentFit]) -> dict[str, list[MomentFit]]:
    """Give each moment a row. If there are many of the VAR's responses, they share the last one."""
    responses = [name for name in moments if name in VAR_MOMENTS]
    shared = responses if len(responses) > 9 else []
    rows = {name: [fit] for name, fit in moments.items() if name not in shared}
    return rows | ({"var_responses": [moments[name] for name in shared]} if shared else {})


def _data_note(estimation: EstimationRecord, source: str) -> str:
    if all(fit.given for fit in estimation.moments.values()):
        return ""
    sample = f"The sample is {estimation.sample}. " if estimation.sample else ""
    return f"{source} {sample}{coverage_note(estimation.partial)}"
