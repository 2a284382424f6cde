"""The tables of priors and of posterior estimates."""

import math
from collections.abc import Mapping
from typing import cast

from macrofin.estimation.mcmc.diagnostics import diagnostics_sentence
from macrofin.estimation.mcmc.priors import Prior
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.at2023.exhibits.labels import estimated_on
from macrofin.papers.at2023.parameters import HEADINGS, SECTIONS, Spec
from macrofin.papers.at2023.results import BAND_PERCENTILES, Fit, MarginalPosterior, Posterior

COLUMNS = {
    "symbol": "Symbol",
    "prior_family": "Prior: Family",
    "prior_mean": "Prior: Mean",
    "prior_sd": "Prior: s.d.",
    "origin": "Prior: Origin",
    "published": "Published: Mean",
    "mode": "Our estimate: Mode",
    "mean": "Our estimate: Mean",
    "centre": "Our estimate: Centre",
    "sd": "Our estimate: s.d.",
    "lower": f"Our estimate: {BAND_PERCENTILES[0]}%",
    "upper": f"Our estimate: {BAND_PERCENTILES[1]}%",
    "r_hat": "Chains: R-hat",
    "ess": "Chains: ESS",
}
PRIOR_COLUMNS = ("prior_family", "prior_mean", "prior_sd", "origin")


def table_priors(posterior: Posterior) -> Table:
    """List each parameter's prior or fixed value."""
    note = (
        "Quarterly, unless stated. A prior with a published centre takes its centre from the "
        "appendix and its dispersion from us. The recovered prior matches the appendix's 95% "
        "range. Substitute priors are our choice. The sample mean is that of GDP less personal "
        "consumption, over GDP, in 1966-2008."
    )
    table = _add_parameter_rows(Table("Priors and fixed parameters", COLUMNS, note), posterior, {})
    return table.without(*COLUMNS.keys() - {"symbol", *PRIOR_COLUMNS})


def table_posterior(posterior: Posterior, fit: Fit, published: Mapping[str, str]) -> Table:
    """List each parameter's posterior, and the chains' diagnostics."""
    table = Table("The posterior", COLUMNS, _note(posterior, fit), csv_only=PRIOR_COLUMNS)
    return _add_parameter_rows(table, posterior, published)


def _add_parameter_rows(table: Table, posterior: Posterior, published: Mapping[str, str]) -> Table:
    centre = posterior.point()
    for section, specs in SECTIONS.items():
        table.section(section, HEADINGS[section])
        for name, spec in specs.items():
            if name in posterior.fixed:
                origin = "scenario" if name in posterior.overridden else spec.origin
                value = _input_number(spec.unit * posterior.fixed[name])
                cells: list[Cell] = ["fixed", value, None, origin]
            else:
                printed = published.get(f"{section}/{name}/mean")
                cells = _estimate_cells(spec, posterior.parameters[name], centre[name], printed)
            table.add(name, spec.label, Symbol(spec.symbol), *cells)
    return table


def _estimate_cells(
    spec: Spec, ours: MarginalPosterior, centre: float, printed: str | None
) -> list[Cell]:
    """Return the cells of an estimated parameter, after its symbol."""
    prior = cast(Prior, spec.prior_or_value)
    sd = spec.unit * ours.sd
    digits = digits_for(sd)

    def estimates(*values: float) -> list[Number]:
        return [Number(spec.unit * value, digits, standard_error=sd) for value in values]

    return [
        f"{prior.floor:g} + {prior.family}" if prior.floor else prior.family,
        *(_input_number(spec.unit * value) for value in (prior.mean, prior.sd)),
        spec.origin,
        Number.printed(printed),
        *estimates(ours.mode, ours.mean, centre),
        Number(sd, digits),
        *estimates(*map(ours.percentile, BAND_PERCENTILES)),
        Number(ours.r_hat, 3),
        Number(ours.ess_bulk, 0),
    ]


def digits_for(sd: float) -> int:
    """Return the decimals that give a posterior s.d. two significant digits."""
    return max(1 - math.floor(math.log10(sd)), 0)


def _input_number(value: float) -> Number:
    """Format a prior's moment or a fixed value without trailing zeros, to six decimals at most."""
    return Number(value, len(f"{value:.6f}".rstrip("0").partition(".")[2]), given=True)


def _note(posterior: Posterior, fit: Fit) -> str:
    run, rejected = posterior.run, posterior.run.rejections
    return (
        f"{estimated_on(posterior.sample)} Quarterly, unless stated. The chains sample logs and "
        "logits of the parameters, with h as a share of the largest habit for which a steady "
        "state exists. The mode is that of the transformed parameters, and is the highest in the "
        "table of modes. The centre, which the other exhibits use, is their mean, or the mode if "
        f"the model has no solution at the mean. After {run.pilot_draws:,} pilot draws, "
        f"{run.chains} Metropolis-Hastings chains ran for {run.warm_up + run.steps:,} draws each; "
        f"{run.warm_up:,} were dropped, and one in {run.thin} kept. Of the proposals, "
        f"{run.acceptance:.0%} were accepted, {rejected['no_steady_state']:,} had no steady "
        f"state, {rejected['no_unique_solution']:,} no unique solution and "
        f"{rejected['no_likelihood']:,} no finite likelihood. "
        f"{diagnostics_sentence(posterior.parameters)} The log likelihood at the centre is "
        f"{fit.log_likelihood:,.1f}."
    )
