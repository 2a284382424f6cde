"""Priors and posteriors."""

import math
from typing import Any

from macrofin.exhibits.published import published_numbers
from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.at2023.labels import estimated_on
from macrofin.papers.at2023.parameters import PERCENTILES, SECTIONS, Entry

Values = dict[str, Any]
COLUMNS = (
    "Symbol",
    *(f"Prior: {name}" for name in ("Family", "Mean", "s.d.", "Origin")),
    "Published: Mean",
    *(f"Our estimate: {name}" for name in ("Mode", "Mean", "s.d.", "5%", "95%")),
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
                value = _number(entry.unit * posterior["fixed"][name])
                cells: list[Cell] = ["fixed", value, None, origin]
            else:
                published = printed.get(f"{section}: {entry.label} | Our estimate: Mean")
                cells = _estimated(entry, posterior["parameters"][name], published)
            table.add(entry.label, Symbol(entry.symbol), *cells)
    return table


def _estimated(entry: Entry, ours: Values, published: str | None) -> list[Cell]:
    prior: Any = entry.given
    tails = [ours["percentiles"][PERCENTILES.index(percentile)] for percentile in (5, 95)]
    digits = _number(entry.unit * ours["sd"]).digits

    def in_units(*values: float) -> list[Number]:
        return [Number(entry.unit * value, digits) for value in values]

    return [
        f"{prior.floor:g} + {prior.family}" if prior.floor else prior.family,
        *(_number(entry.unit * value) for value in (prior.mean, prior.sd)),
        entry.origin,
        Number(float(published)) if published else None,
        *in_units(ours["mode"], ours["mean"], ours["sd"], *tails),
        Number(ours["r_hat"], 3),
        Number(ours["ess_bulk"], 0),
    ]


def _number(value: float) -> Number:
    """Two significant digits, or as many as tell a discount factor from one."""
    scale = 1 - value if 0.99 < value < 1 else abs(value)
    return Number(value, max(1 - math.floor(math.log10(scale)), 0) if scale else 0)


def _note(posterior: Values, fit: Values) -> str:
    run, summaries = posterior["run"], posterior["parameters"].values()
    rejected = run["rejections"]
    return (
        f"{estimated_on(posterior['sample'])} Quarterly, unless stated. {run['chains']} "
        f"random-walk Metropolis chains of {run['steps']:,} draws after a warm-up of "
        f"{run['warm_up']:,}, one in {run['thin']} kept; {run['acceptance']:.0%} were accepted. "
        f"Of the proposals, {rejected['no_steady_state']:,} had no steady state, "
        f"{rejected['no_unique_solution']:,} no unique solution and {rejected['no_likelihood']:,} "
        f"no finite likelihood. The largest R-hat is {max(s['r_hat'] for s in summaries):.3f}, "
        "and the smallest effective sample size (ESS) "
        f"{min(s['ess_bulk'] for s in summaries):,.0f} in the bulk and "
        f"{min(s['ess_tail'] for s in summaries):,.0f} in the tails. The log likelihood at the "
        f"mean is {fit['log_likelihood']:,.1f}. A published centre is the appendix's, with our "
        "spread; the recovered prior has the appendix's 95% range; a substitute is ours."
    )
