"""Bond-stock betas and correlations within each quarter, and the Kalman filter of Appendix F.6."""

import pandas as pd

from macrofin.data.samples import date_range_label, select, years
from macrofin.empirics.daily_betas import filter_noisy_ar1, quarterly_comovement
from macrofin.papers.cpv2020.results import (
    FilteredBetas,
    FilteredSeries,
    FilterParameters,
    NoisyAr1,
)


def filter_betas(
    daily: pd.DataFrame, start: str, end: str | None
) -> tuple[FilterParameters, FilteredBetas]:
    """Measure each quarter's beta and correlation of bonds with stocks, and filter out the noise.

    Parameters
    ----------
    daily
        The panel of daily `bond` and `stock` returns.
    start, end
        The sample. With no end it stops before the data's last quarter, which may be incomplete.

    Returns
    -------
    FilterParameters
        The maximum-likelihood estimates, for Table F.6.
    FilteredBetas
        The observed and the filtered series, for Figure 1.
    """
    days = select(daily, ["bond", "stock"], start, end, name="daily returns")
    quarters = quarterly_comovement(days)
    if not end:
        quarters = quarters[quarters.index < days.index[-1].to_period("Q")]
    beta_parameters, beta = _filter(quarters["beta"])
    correlation_parameters, correlation = _filter(quarters["correlation"])
    sample, year = date_range_label(quarters), list(years(quarters.index))
    return (
        FilterParameters(sample=sample, beta=beta_parameters, correlation=correlation_parameters),
        FilteredBetas(sample=sample, year=year, beta=beta, correlation=correlation),
    )


def _filter(observed: pd.Series) -> tuple[NoisyAr1, FilteredSeries]:
    parameters, filtered = filter_noisy_ar1(observed)
    columns = filtered.assign(observed=observed).to_dict(orient="list")
    return NoisyAr1(**parameters), FilteredSeries(**columns)
