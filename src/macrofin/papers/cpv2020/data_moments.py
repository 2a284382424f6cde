"""The moments of one period's returns and macroeconomic series, for the tables' data columns."""

import pandas as pd

from macrofin.data.samples import date_range_label, quarters_before, select
from macrofin.empirics import asset_moments
from macrofin.empirics.constants import LEAD_IN
from macrofin.empirics.macro_var import VARIABLES
from macrofin.papers.cpv2020.results import DataMoments


def measure_period_returns(
    macro: pd.DataFrame, returns: pd.DataFrame, start: str, end: str | None
) -> DataMoments:
    """Compute the data columns of Tables 2 to 4, and of Table G.2 if TIPS cover the sample.

    Parameters
    ----------
    macro, returns
        The quarterly panels macro and returns_5y, from a year before `start`.
    start, end
        The sample. With no end it runs as far as the data do.

    Returns
    -------
    DataMoments
        Premia, volatilities and spreads are in annual percent.
    """
    columns = ["stock", "nominal_bond", "yield_spread", "log_price_dividend", "output_gap"]
    lagged_start = quarters_before(start, LEAD_IN)
    series = select(
        returns.join(macro), columns, lagged_start, end, name="returns, with a year's lags"
    )
    sample = series.iloc[LEAD_IN:].join(returns["real_bond"]).dropna(axis="columns")
    moments = {
        **asset_moments.return_moments(sample),
        **asset_moments.price_dividend_moments(series),
        **asset_moments.spread_moments(series),
        **asset_moments.output_gap_predictability(series),
    }
    return DataMoments(sample=date_range_label(sample), moments=moments)


def measure_macro_moments(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None
) -> DataMoments:
    """Compute the data columns of Table G.1.

    Parameters
    ----------
    macro, consumption
        The quarterly panels of these names, from a year before `start`.
    start, end
        The sample. With no end it runs as far as the data do.

    Returns
    -------
    DataMoments
        AR(1) coefficients, and volatilities in annual percent; the output gap's is in percent.
    """
    columns, lagged_start = [*VARIABLES, "consumption"], quarters_before(start, LEAD_IN)
    series = select(macro.join(consumption), columns, lagged_start, end, name="macro, with lags")
    moments = {
        **asset_moments.macro_moments(series),
        **asset_moments.consumption_moments(series["consumption"].diff()),
    }
    return DataMoments(sample=date_range_label(series.iloc[LEAD_IN:]), moments=moments)
