"""The stored posterior summary of a parameter, and a sentence on convergence for table notes."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Summary:
    """One parameter's posterior moments and convergence diagnostics, from several chains."""

    mean: float
    sd: float
    r_hat: float  # rank-normalised split R-hat; near 1 if the chains agree
    ess_bulk: float  # effective sample size (ESS) for the centre of the distribution
    ess_tail: float  # the smaller of the ESS for the 5% and the 95% quantile


def worst_diagnostics(summaries: Mapping[str, Summary]) -> tuple[float, float, float]:
    """Return the largest R-hat and the smallest bulk and tail ESS over the parameters."""
    return (
        max(summary.r_hat for summary in summaries.values()),
        min(summary.ess_bulk for summary in summaries.values()),
        min(summary.ess_tail for summary in summaries.values()),
    )


def diagnostics_sentence(summaries: Mapping[str, Summary]) -> str:
    """Return a sentence for a table's note on the worst diagnostics of the parameters."""
    r_hat, ess_bulk, ess_tail = worst_diagnostics(summaries)
    return (
        f"The largest R-hat is {r_hat:.3f}, and the smallest effective sample size (ESS) "
        f"{ess_bulk:,.0f} in the bulk and {ess_tail:,.0f} in the tails."
    )
