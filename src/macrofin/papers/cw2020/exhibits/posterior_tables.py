"""Tables S1 and S2, and their counterpart for the Gaussian model."""

import math
from typing import Any

from macrofin.exhibits.published import published_numbers
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.cw2020.inputs import CALIBRATIONS, MODEL_LABELS, PRIORS, RESCALING
from macrofin.papers.cw2020.labels import layout

Values = dict[str, Any]


def posterior(values: Values, model: str, exhibit: str) -> Table:
    """`exhibit` names the block of published.yaml to show, if there is one."""
    printed = {n.quantity: n.printed for n in published_numbers("cw2020") if n.exhibit == exhibit}
    columns = ["Symbol", "Unit", "Prior: Mean", "Prior: s.d.", "Prior: Origin"]
    if printed:
        columns += ["Published: Mean", "Published: s.d."]
    columns += ["Our estimate: Mean", "Our estimate: s.d.", "Chains: R-hat", "Chains: ESS"]
    title = f"Inflation and consumption growth: the {MODEL_LABELS[model]} model"
    table = Table(title, columns, _note(values, model))

    for name, ours in values["parameters"].items():
        section, label, symbol, power = layout(name)
        if (model, name) == ("gaussian", "sigma_c_pi"):
            power = -3
        unit = 10.0**power
        cells: list[Cell] = [Symbol(symbol), Symbol(f"10^{{{power}}}") if power else None]
        if prior := PRIORS[model].get(name):
            cells += [
                *(_number(x / unit, given=True) for x in (prior.mean, prior.sd)),
                prior.origin,
            ]
        else:
            cells += [None] * 3
        for column in ("Mean", "s.d.") if printed else ():
            text = printed.get(f"{section}: {label} | Our estimate: {column}")
            cells.append(_as_printed(text) if text else None)
        mean, sd = ours["mean"] / unit, ours["sd"] / unit
        cells += [_number(mean, standard_error=sd), _number(sd)]
        cells += [Number(ours["r_hat"], 3), Number(ours["ess_bulk"], 0)]
        table.section(section)
        table.add(label, *cells)

    table.section("At our posterior mean")
    likelihood = Number(values["likelihood"]["log"], 1)
    table.add("Log likelihood", *[None] * columns.index("Our estimate: Mean"), likelihood)
    return table


def _as_printed(text: str) -> Number:
    return Number(float(text), len(text.partition(".")[2]), given=True)


def _number(value: float, *, standard_error: float = 0.0, given: bool = False) -> Number:
    """Three significant digits, within four decimals."""
    digits = 2 - math.floor(math.log10(abs(value))) if value else 0
    return Number(value, min(max(digits, 0), 4), standard_error=standard_error, given=given)


def _note(values: Values, model: str) -> str:
    run, summaries = values["run"], values["parameters"].values()
    if model == "gaussian":
        sampler, likelihood = "Metropolis steps", "Kalman filter"
    else:
        sampler = f"particle Gibbs with {run['particles']} particles"
        if run["path_steps"]:
            sampler += " and extra Metropolis steps on the variance of expected inflation"
        likelihood = (
            f"mixture Kalman filter with {run['filter_particles']:,} particles (simulation error "
            f"{values['likelihood']['error']:.2f})"
        )
    loading = f"{CALIBRATIONS['two_factor']['sigma_c_pi'].mean:g}".replace("-", "−")
    origins = {
        "gaussian": "Substitute priors are ours, as are all the families.",
        "two_factor": "A recovered prior is the printed one with the authors' rescaling undone; a "
        "substitute is ours, as are the families. The published loading of growth on the inflation "
        f"shock is shown as printed; over the square root of {RESCALING} it is {loading}.",
        "four_factor": "The priors' families are ours.",
    }
    return (
        "Monthly decimals. CPI inflation and real consumption growth per head, "
        f"{values['sample']}; "
        f"the authors' data are not known. {run['chains']} chains of {run['draws']:,} sweeps after "
        f"a warm-up of {run['warm_up']:,}, by {sampler}. The largest R-hat is "
        f"{max(s['r_hat'] for s in summaries):.3f}, and the smallest effective sample size (ESS) "
        f"{min(s['ess_bulk'] for s in summaries):,.0f} in the bulk and "
        f"{min(s['ess_tail'] for s in summaries):,.0f} in the tails. The likelihood is from the "
        f"{likelihood}. {origins[model]}"
    )
