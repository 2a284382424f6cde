"""Priors and posteriors."""

import math
from typing import Any

from macrofin.exhibits.published import published_numbers
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.at2023.exhibits.labels import estimated_on
from macrofin.papers.at2023.parameters import BAND_PERCENTILES, PERCENTILES, SECTIONS, Entry

Values = dict[str, Any]
COLUMNS = (
    "Symbol",
    *(f"Prior: {name}" for name in ("Family", "Mean", "s.d.", "Origin")),
    "Published: Mean",
    *(f"Our estimate: {name}" for name in ("Mode", "Mean", "s.d.")),
    *(f"Our estimate: {percentile}%" for percentile in BAND_PERCENTILES),
    *(f"Chains: {name}" for name in ("R-hat", "ESS")),
)


def posterior_table(posterior: Values, fit: Values) -> Table:
    printed = {n.quantity: n.printed for n in published_numbers("at2023")}
    table = Table("Priors and posteriors", COLUMNS, _note(posterior, fit))
    for section, entries in SECTIONS.items():
        table.section(section)
        for name, entry in entries.items():
            if name in posterior["fixed"]:
                origin = "scenario" if name in posterior["overridden"] else entry.origin
                value = _given(entry.unit * posterior["fixed"][name])
                cells: list[Cell] = ["fixed", value, None, origin]
            else:
                published = printed.get(f"{section}: {entry.label} | Our estimate: Mean")
                cells = _estimated(entry, posterior["parameters"][name], published)
            table.add(entry.label, Symbol(entry.symbol), *cells)
    return table


def _estimated(entry: Entry, ours: Values, published: str | None) -> list[Cell]:
    prior: Any = entry.given
    tails = [ours["percentiles"][PERCENTILES.index(percentile)] for percentile in BAND_PERCENTILES]
    sd = entry.unit * ours["sd"]
    digits = max(1 - math.floor(math.log10(sd)), 0)  # two of the s.d.'s

    def located(*values: float) -> list[Number]:
        return [Number(entry.unit * value, digits, standard_error=sd) for value in values]

    return [
        f"{prior.floor:g} + {prior.family}" if prior.floor else prior.family,
        *(_given(entry.unit * value) for value in (prior.mean, prior.sd)),
        entry.origin,
        Number(float(published), given=True) if published else None,
        *located(ours["mode"], ours["mean"]),
        Number(sd, digits),
        *located(*tails),
        Number(ours["r_hat"], 3),
        Number(ours["ess_bulk"], 0),
    ]


def _given(value: float) -> Number:
    """With the decimals that it was given, up to six."""
    return Number(value, len(f"{value:.6f}".rstrip("0").partition(".")[2]), given=True)


def _note(posterior: Values, fit: Values) -> str:
    run, summaries = posterior["run"], posterior["parameters"].values()
    rejected, heights = run["rejections"], run["mode_heights"]
    return (
        f"{estimated_on(posterior['sample'])} Quarterly, unless stated. The mode is that of the "
        f"logs and logits in which the chains move. It is the best of {len(heights)} searches, of "
        f"which the worst ended {heights[0] - heights[-1]:.1f} log points lower. After "
        f"{run['pilot_draws']:,} pilot draws, {run['chains']} random-walk Metropolis chains ran "
        f"for {run['warm_up'] + run['steps']:,} draws each; {run['warm_up']:,} were dropped, and "
        f"one in {run['thin']} kept. Of the proposals, {run['acceptance']:.0%} were accepted, "
        f"{rejected['no_steady_state']:,} had no steady state, {rejected['no_unique_solution']:,} "
        f"no unique solution and {rejected['no_likelihood']:,} no finite likelihood. The largest "
        f"R-hat is {max(s['r_hat'] for s in summaries):.3f}, and the smallest effective sample "
        f"size (ESS) {min(s['ess_bulk'] for s in summaries):,.0f} in the bulk and "
        f"{min(s['ess_tail'] for s in summaries):,.0f} in the tails. The log likelihood at the "
        f"mean is {fit['log_likelihood']:,.1f}. A published centre is the appendix's, with our "
        "spread; the recovered prior has the appendix's 95% range; a substitute is ours."
    )
