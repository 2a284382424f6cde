"""The posterior, Tables B.1 to B.4, the moments of the observables, and premia by regime."""

from collections.abc import Mapping

import numpy as np

from macrofin.exhibits.table import Number, Table
from macrofin.papers.at2023.exhibits import labels
from macrofin.papers.at2023.exhibits.labels import CASES, FILTERS, VARIABLES, estimated_on
from macrofin.papers.at2023.exhibits.mode_tables import table_modes as table_modes
from macrofin.papers.at2023.exhibits.mode_tables import table_restricted as table_restricted
from macrofin.papers.at2023.exhibits.posterior_table import table_posterior as table_posterior
from macrofin.papers.at2023.exhibits.posterior_table import table_priors as table_priors
from macrofin.papers.at2023.results import (
    HORIZONS,
    FilterLikelihoods,
    Fit,
    Implications,
    regime_source,
)

_SOURCES = {
    **{name: f"Shocks: {label}" for name, label in labels.SHOCKS.items()},
    **{regime_source(name): f"Regimes: {name.title()}" for name in labels.REGIMES},
    "measurement": "Errors",
}
_DECOMPOSED = [name for name in VARIABLES if name not in ("yield_3y", "consumption")]


def table_moments(solution: Implications, fit: Fit) -> Table:
    """Compare the model's moments of the six observables with the data's."""
    data, model = fit.data, solution.moments
    columns = {
        "mean_data": ("Mean: Data", data.mean),
        "mean_model": ("Mean: Model", model.mean),
        "sd_data": ("Standard deviation: Data", data.sd),
        "sd_model": ("Standard deviation: Model", model.sd),
        "sd_simulated": ("Standard deviation: Simulated", model.simulated_sd),
        "autocorrelation_data": ("Autocorrelation: Data", data.autocorrelation),
        "autocorrelation_model": ("Autocorrelation: Model", model.autocorrelation),
    }
    table = Table(
        "Moments of the observables",
        {key: head for key, (head, _) in columns.items()},
        f"{estimated_on(solution.sample)} Percent a year, at the posterior's centre, with "
        "measurement errors. The model's moments are unconditional and analytic: as in Appendix "
        "B.5, quadratic terms enter the means but not the second moments. The simulated column "
        "uses the pruned solution, including those terms.",
    )
    for name, first in fit.late_starts.items():
        table.note += f" The {VARIABLES[name].lower()} starts in {first}."
    for name in data.mean:
        table.add(name, VARIABLES[name], *(moment[name] for _, moment in columns.values()))
    return table


def table_b1(likelihoods: FilterLikelihoods, published: Mapping[str, str]) -> Table:
    """Table B.1: how closely the filters agree on the log likelihood."""
    *others, _ = FILTERS
    columns = {name: f"Correlation with: {FILTERS[name]}" for name in others}
    table = Table(
        "The filters compared: correlations of the quarters' log likelihoods",
        columns | {"log_likelihood": "Log likelihood"},
        f"{labels.filter_note(likelihoods)} Regime particles + EKF follows "
        f"{likelihoods.histories:,} histories of regimes, each with its own extended Kalman "
        "filter. EKF + SMC, as in the appendix, is the mean over SMC's particles of their "
        "linearised forecast densities.",
    )
    table.section("ours", "Ours")
    for name, label in FILTERS.items():
        found = (likelihoods.correlations.get(likelihoods.pair(other, name)) for other in others)
        correlations = (None if value is None else Number(value, 4) for value in found)
        table.add(name, label, *correlations, Number(likelihoods.totals[name], 1))
    table.section("published", "Published")
    for name, label in FILTERS.items():
        row = [published.get(f"ours/{name}/{column}") for column in table.columns]
        if any(row):
            table.add(name, label, *map(Number.printed, row))
    return table


def table_b2(solution: Implications, published: Mapping[str, str]) -> Table:
    """Table B.2: the variance decomposition one quarter ahead."""
    return _decomposition(solution, published, quarters=1)


def table_b3(solution: Implications, published: Mapping[str, str]) -> Table:
    """Table B.3: the variance decomposition 12 quarters ahead."""
    return _decomposition(solution, published, quarters=12)


def table_b4(solution: Implications, published: Mapping[str, str]) -> Table:
    """Table B.4: the variance decomposition 40 quarters ahead."""
    return _decomposition(solution, published, quarters=40)


def _decomposition(solution: Implications, published: Mapping[str, str], quarters: int) -> Table:
    table = Table(
        f"Variance decomposition {_ahead(quarters)}",
        _SOURCES,
        f"Percent of forecast variance. {estimated_on(solution.sample)} Ours are at the "
        "posterior's centre; the published ones come from other estimates. "
        f"{labels.decomposition_note(solution)}",
    )
    for name in _DECOMPOSED:
        table.section(name, VARIABLES[name])
        shares = (solution.variance_share(name, source, quarters) for source in _SOURCES)
        table.add("ours", "Ours", *(Number(share, 1) for share in shares))
        printed = (published[f"{name}/ours/{source}"] for source in _SOURCES)
        table.add("published", "Published", *map(Number.printed, printed))
    return table


def table_restricted_variances(solution: Implications) -> Table:
    """Give the shares of Tables B.2 to B.4 at the mode that has the published preferences."""
    table = Table(
        "Variance decompositions at the published preferences",
        _SOURCES,
        f"Percent of forecast variance. {estimated_on(solution.sample)} {labels.RESTRICTED} "
        f"{labels.decomposition_note(solution)}",
    )
    for quarters in HORIZONS:
        table.section(f"ahead_{quarters}", _ahead(quarters))
        for name in _DECOMPOSED:
            shares = (solution.variance_share(name, source, quarters) for source in _SOURCES)
            table.add(name, VARIABLES[name], *(Number(share, 1) for share in shares))
    return table


def _ahead(quarters: int) -> str:
    return f"{quarters} {'quarters' if quarters > 1 else 'quarter'} ahead"


def table_premia(solution: Implications) -> Table:
    """Give the risk premia by technology regime, under three kinds of preferences."""
    return _premia(solution, "Risk premia by regime", "The baseline is the posterior's centre")


def table_restricted_premia(solution: Implications) -> Table:
    """Give the risk premia by technology regime, at the mode with the published preferences."""
    title = "Risk premia by regime, at the published preferences"
    return _premia(solution, title, f"{labels.RESTRICTED} It is the baseline")


def _premia(solution: Implications, title: str, baseline: str) -> Table:
    table = Table(
        title,
        {
            "calm": "Technology shocks: Calm",
            "volatile": "Technology shocks: Volatile",
            "mean": "Mean",
            "sd": "s.d.",
        },
        f"Percent a year. {estimated_on(solution.sample)} At second order premia depend on the "
        f"regime alone. {baseline}; the variants set h to 0 or γ to ψ, and change nothing else. "
        "The term premium is the yield less its value under the expectations hypothesis; the "
        "comparison across models also deducts convexity. Equity is an unlevered claim to profits.",
    )
    for case, heading in CASES.items():
        table.section(case, heading)
        premia = solution.premia[case]
        probabilities, volatile = premia.ergodic, premia.technology
        for key, label, premium in (
            ("excess_return_3y", "Expected excess return, 3-year bond", premia.excess_return_3y),
            ("excess_return_10y", "Expected excess return, 10-year bond", premia.excess_return_10y),
            ("term_premium_10y", "Term premium, 10-year bond", premia.term_premium_10y),
            ("equity_premium", "Equity premium", premia.equity_premium),
        ):
            if_calm = np.average(premium, weights=probabilities * (1 - volatile))
            if_volatile = np.average(premium, weights=probabilities * volatile)
            mean = np.average(premium, weights=probabilities)
            sd = float(np.sqrt(probabilities @ (premium - mean) ** 2))
            table.add(key, label, if_calm, if_volatile, mean, sd)
    return table
