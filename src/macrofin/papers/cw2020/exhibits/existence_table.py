"""The table of the limits on gamma and beta that Appendix F quotes."""

from collections.abc import Mapping

from macrofin.exhibits.table import Cell, Number, Table
from macrofin.papers.cw2020 import inputs
from macrofin.papers.cw2020.exhibits.wording import (
    PSI_NOTE,
    filled_in_values,
    range_text,
    ranges_note,
)
from macrofin.papers.cw2020.results import ExistenceLimits, PreferenceEstimates, Solutions

_COMPUTED = {
    "gaussian": "Gaussian: Ours",
    "published": "Stochastic volatility: Authors'",
    "ours": "Stochastic volatility: Ours",
    "recovered": "Gaussian: Recovered",
}
_PRINTED = {"printed_gaussian": "Published: Gaussian", "printed_ours": "Published: With the shock"}
_ROWS = {
    "critical_gamma": "Critical γ",
    **{f"gamma_at_{x}_psi": f"Largest γ at ψ = {psi}" for x, psi in inputs.QUOTED_PSIS.items()},
    "beta": f"Largest β at γ = {inputs.QUOTED_GAMMA:.0f}",
}


def existence_table(
    solutions: Solutions, preferences: PreferenceEstimates, published: Mapping[str, str]
) -> Table:
    """Tabulate our limits on gamma and beta in each model, beside the `published` ones."""
    note = f"{_note()} {ranges_note(preferences)}"
    table = Table("Limits of the region where a solution exists", _COMPUTED | _PRINTED, note)
    for model in inputs.CALIBRATIONS:
        regions = solutions.model(model).existence
        columns = [_cells(regions[case], recovered=case == "recovered") for case in _COMPUTED]
        table.section(model, f"{inputs.MODEL_LABELS[model].capitalize()} model")
        for (key, label), *cells in zip(_ROWS.items(), *columns, strict=True):
            printed = (published.get(f"{model}/{key}/{case}") for case in ("gaussian", "ours"))
            table.add(key, label, *cells, *map(Number.printed, printed))
            if key == "critical_gamma" and (text := range_text(preferences, model, key, 1)):
                table.add(f"{key}_range", f"{label}, range", None, None, text, show_label=False)
    if solutions.persistent:
        table.section("persistent", "Two-factor model, fitted with trends that persist under Q")
        for (key, label), cell in zip(_ROWS.items(), _cells(solutions.persistent), strict=True):
            table.add(key, label, None, None, cell)
    table.section("other_sigma_c", f"Two-factor model, with σ(c) = {inputs.OTHER_SIGMA_C:.3f}")
    for (key, label), cell in zip(_ROWS.items(), _cells(solutions.other_sigma_c), strict=True):
        table.add(key, label, None, cell)
    return table


def _cells(limits: ExistenceLimits, recovered: bool = False) -> list[Cell]:
    """Return a cell for each of `_ROWS`. A limit outside the grid of γ is stored as text."""
    gammas = [limits.quoted_gamma(psi) for psi in inputs.QUOTED_PSIS.values()]
    quoted = [*((gamma, 1) for gamma in gammas), (limits.quoted_beta, 5)]
    return [
        Number(limits.critical_gamma, 1, given=recovered),
        *(x if isinstance(x, str) else Number(x, digits) for x, digits in quoted),
    ]


def _note() -> str:
    return (
        "The limits for the existence of a solution that Appendix F discusses. Limits on γ are at "
        f"β = {inputs.FIGURE_BETA}, and those on β at {PSI_NOTE}. The critical γ is that of "
        "Corollary 1, with volatility held at its mean. We compute the first four columns, whose "
        "headings name the source of the time-series parameters. The second has no preference "
        f"shock, and completes the authors' two-factor estimates with {filled_in_values()}; the "
        "last panel takes the σ(c) that their four-factor estimates imply as printed. The third "
        "has our preference shock, which is too weakly identified for its limits to be compared "
        "with the published ones. The fourth is recovered from the published critical γ and the "
        "mean growth of the authors' two-factor model, so that γ agrees by construction."
    )
