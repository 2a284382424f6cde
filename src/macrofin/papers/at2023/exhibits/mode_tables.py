"""The posterior's modes with their masses, and the mode that has the published preferences."""

from collections.abc import Sequence

import numpy as np

from macrofin.exhibits.table import Cell, Number, Symbol, Table
from macrofin.papers.at2023.exhibits.labels import RESTRICTED, estimated_on
from macrofin.papers.at2023.exhibits.posterior_table import digits_for
from macrofin.papers.at2023.parameters import HEADINGS, PARAMETERS, SECTIONS
from macrofin.papers.at2023.results import Posterior, RestrictedMode, WeighedMode

_MODE_PARAMETERS = {  # the parameters that tell the modes apart, with their headings and decimals
    "gamma": ("γ", 1),
    "psi": ("ψ", 2),
    "h": ("h", 2),
    "sigma_z": ("σ_z", 2),
    "target_gap": ("Target gap", 2),
    "psi_y": ("ψ_Y", 2),
}


def table_modes(posterior: Posterior) -> Table:
    """List the modes at which the searches ended, and the posterior's mass around each."""
    table = Table(
        "Modes of the posterior",
        {
            "searches": "Searches",
            "log_likelihood": "Log: Likelihood",
            "log_density": "Log: Posterior",
            "log_mass": "Log: Mass",
            "share": "Share of mass",
            **{name: f"Parameters: {head}" for name, (head, _) in _MODE_PARAMETERS.items()},
        },
        f"{estimated_on(posterior.sample)} Searches start from draws of the prior. A mode with no "
        "searches was found only by an additional search from the chains' centre. Posterior mass "
        "is from Laplace's approximation, in the transformed parameters; neighbouring modes "
        "overlap, so the shares, in percent, are rough. A search that did not converge gets no "
        "mass. Technology's low s.d. is in percent, and the target's gap in percent a year. No "
        "mode is the authors' estimate.",
    )
    total = np.logaddexp.reduce([mode.log_mass for mode in posterior.modes if mode.converged])
    for rank, mode in enumerate(posterior.modes, start=1):
        values = posterior.fixed | mode.values
        mass: list[Cell] = [None, None]
        if mode.converged:
            mass = [Number(mode.log_mass, 1), Number(100 * np.exp(mode.log_mass - total), 1)]
        table.add(
            f"mode_{rank}",
            f"Mode {rank}" if mode.converged else "Not converged",
            Number(mode.searches, 0),
            Number(mode.log_likelihood, 1),
            Number(mode.log_density, 1),
            *mass,
            *(
                Number(PARAMETERS[name].unit * values[name], digits, given=name in posterior.fixed)
                for name, (_, digits) in _MODE_PARAMETERS.items()
            ),
        )
    if not posterior.modes:  # release 0.1.0 stored only the log density at which each search ended
        for rank, height in enumerate(posterior.run.mode_heights, start=1):
            table.add(f"search_{rank}", f"Search {rank}", Number(1, 0), None, Number(height, 1))
    return table


def table_restricted(restricted: RestrictedMode, posterior: Posterior) -> Table:
    """Compare the mode that has the published preferences with the highest mode."""
    table = Table(
        "The mode at the published preferences",
        {"symbol": "Symbol", "highest": "Highest mode", "restricted": "Restricted mode"},
        f"{estimated_on(restricted.sample)} Quarterly, unless stated. {RESTRICTED} "
        f"{_searches_note(restricted.modes)}",
    )
    values = restricted.point()
    for section, specs in SECTIONS.items():
        if estimated := {name: s for name, s in specs.items() if name in posterior.parameters}:
            table.section(section, HEADINGS[section])
        for name, spec in estimated.items():
            marginal = posterior.parameters[name]
            digits, held = digits_for(spec.unit * marginal.sd), name in restricted.fixed
            table.add(
                name,
                spec.label,
                Symbol(spec.symbol),
                Number(spec.unit * marginal.mode, digits),
                Number(spec.unit * values[name], 2 if held else digits, given=held),
            )
    table.section("fit", "")
    highest = Number(posterior.modes[0].log_likelihood, 1) if posterior.modes else None
    ours = Number(restricted.modes[0].log_likelihood, 1)
    table.add("log_likelihood", "Log likelihood", None, highest, ours)
    return table


def _searches_note(modes: Sequence[WeighedMode]) -> str:
    """Say how many searches found the highest of `modes`, and how far below it the next lies."""
    best, *others = modes
    text = f"Of {sum(mode.searches for mode in modes)} searches, {best.searches} ended there."
    if others:
        text += (
            f" The next best ended {best.log_density - others[0].log_density:.1f} log points lower."
        )
    return text if best.converged else f"{text} THE SEARCH HAS NOT CONVERGED."
