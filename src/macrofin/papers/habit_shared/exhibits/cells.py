"""Cells and notes for moments, simulated or measured."""

import math
from collections.abc import Mapping

from macrofin.exhibits.table import Number
from macrofin.papers.habit_shared.results import MeetingRegressions, PricedMoments, SimulatedMoments

PARTS = {"overall": "Overall", "risk_neutral": "Risk-neutral", "risk_premium": "Risk premium"}
PUBLISHED_RUNS = 2  # both papers of 2020 average two runs of 10,000 quarters


def simulated(
    moments: SimulatedMoments, name: str, digits: int = 2, published_runs: int = PUBLISHED_RUNS
) -> Number:
    """Return the table cell of the simulated moment `name`, averaged over the runs.

    The cell also records the standard error of its difference from the published value, which is
    itself an average of `published_runs` simulations.
    """
    error = moments.run_sd[name] * math.sqrt(1 / published_runs + 1 / moments.runs)
    return Number(moments.mean[name], digits, sampling_error=error)


def simulation_note(moments: PricedMoments) -> str:
    """Return the sentence of a table's note that gives the simulation's size and the solver."""
    grid = "the paper's grid" if moments.numerics == "paper" else "converged numerics"
    return (
        f"Model values average {moments.runs} runs of {moments.quarters:,} quarters, priced "
        f"with {grid}."
    )


def measured(data: Mapping[str, float], errors: Mapping[str, float], name: str) -> Number | None:
    """Return the cell of a data moment, with any standard error, or None if the data lack it."""
    return Number(data[name], standard_error=errors.get(name, 0.0)) if name in data else None


def meetings_note(data: MeetingRegressions) -> str:
    """Return the sentences of a table's note that say which meetings the yields' rows use."""
    note = "A row uses the meetings at which its series are known"
    note += f"; real yields cover {data.real_sample}." if data.real_sample else "."
    if data.nominal_sample is None and data.stocks:
        used = data.yields["nominal"]["funds"].observations
        if lacking := data.stocks.observations - used:
            note += (
                f" The nominal yield's estimate was archived by release 0.2.0, which dropped the "
                f"{lacking} meetings that USMPD lacks. Build with the data to include them."
            )
    return note


def stock_source(stocks: str) -> str:
    """Name the stock returns that the scenario's key `stocks` chooses."""
    return "the user's own stock index" if stocks == "own" else "French's market index"
