"""Tables S1 and S2, and their counterpart for the Gaussian model."""

import math
from collections.abc import Mapping

from macrofin.estimation.mcmc.diagnostics import diagnostics_sentence
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.cw2020.inputs import CALIBRATIONS, MODEL_LABELS, PRIORS, RESCALING
from macrofin.papers.cw2020.labels import layout
from macrofin.papers.cw2020.results import Posterior


def posterior_table(posterior: Posterior, model: str, published: Mapping[str, str]) -> Table:
    """Tabulate one model's priors and our posterior, beside the `published` posterior if any."""
    columns = {
        "symbol": "Symbol",
        "unit": "Unit",
        "prior_mean": "Prior: Mean",
        "prior_sd": "Prior: s.d.",
        "prior_origin": "Prior: Origin",
    }
    if published:
        columns |= {"published_mean": "Published: Mean", "published_sd": "Published: s.d."}
    columns |= {
        "mean": "Our estimate: Mean",
        "sd": "Our estimate: s.d.",
        "r_hat": "Chains: R-hat",
        "ess": "Chains: ESS",
    }
    title = f"Inflation and consumption growth: the {MODEL_LABELS[model]} model"
    table = Table(title, columns, _note(posterior, model))

    for name, ours in posterior.parameters.items():
        section, label, symbol, power = layout(name)
        if (model, name) == ("gaussian", "sigma_c_pi"):
            power = -3
        unit = 10.0**power
        cells: list[Cell] = [Symbol(symbol), Symbol(f"10^{{{power}}}") if power else None]
        if prior := PRIORS[model].get(name):
            cells += [_number(x / unit, given=True) for x in (prior.mean, prior.sd)]
            cells.append(prior.origin)
        else:
            cells += [None, None, None]
        if published:
            cells += [Number.printed(published.get(f"{name}/{x}")) for x in ("mean", "sd")]
        mean, sd = ours.mean / unit, ours.sd / unit
        cells += [_number(mean, standard_error=sd), _number(sd)]
        cells += [Number(ours.r_hat, 3), Number(ours.ess_bulk, 0)]
        table.section("", section)  # no section key: the parameters' names are unique
        table.add(name, label, *cells)

    table.section("", "At our posterior mean")
    empty = [None] * list(columns).index("mean")
    table.add("log_likelihood", "Log likelihood", *empty, Number(posterior.likelihood.log, 1))
    return table


def _number(value: float, *, standard_error: float = 0.0, given: bool = False) -> Number:
    """Format a number with three significant digits, and at most four decimals."""
    digits = 2 - math.floor(math.log10(abs(value))) if value else 0
    return Number(value, min(max(digits, 0), 4), standard_error=standard_error, given=given)


def _note(posterior: Posterior, model: str) -> str:
    run = posterior.run
    if model == "gaussian":
        sampler, likelihood = "Metropolis steps", "Kalman filter"
    else:
        sampler = f"particle Gibbs with {run.particles} particles"
        if run.path_steps:
            sampler += " and extra Metropolis steps on the variance of expected inflation"
        likelihood = (
            f"mixture Kalman filter with {run.filter_particles:,} particles (simulation error "
            f"{posterior.likelihood.error:.2f})"
        )
    loading = f"{CALIBRATIONS['two_factor']['sigma_c_pi'].mean:g}".replace("-", "−")
    origins = {
        "gaussian": "We chose the substitute priors, and all the distribution families.",
        "two_factor": "A recovered prior is the printed one with the authors' rescaling undone. "
        "We chose the substitute priors and the distribution families. The published loading of "
        "growth on the inflation shock is shown as printed; divided by the square root of "
        f"{RESCALING} it is {loading}.",
        "four_factor": "We chose the priors' distribution families.",
    }
    return (
        "Monthly decimals. CPI inflation and real consumption growth per head, "
        f"{posterior.sample}; "
        f"the authors' data are not known. {run.chains} chains of {run.draws:,} sweeps after "
        f"a warm-up of {run.warm_up:,}, by {sampler}. "
        f"{diagnostics_sentence(posterior.parameters)} "
        f"The likelihood is from the {likelihood}. {origins[model]}"
    )
