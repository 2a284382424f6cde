"""Estimates from the data: the moments of Table A1, and a VAR's responses to monetary policy."""

import numpy as np
import pandas as pd
from statsmodels.tsa.tsatools import detrend

from macrofin.data.samples import date_range_label, quarters_before, select
from macrofin.empirics.bands import corrected_draws
from macrofin.empirics.var import Var
from macrofin.errors import DataError
from macrofin.papers.hkm2021.moments import MOMENTS, hp_cycle, table_moments
from macrofin.papers.hkm2021.parameters import BAND_QUANTILES, Equity
from macrofin.papers.hkm2021.results import DataMoments, PolicyVar

DRAWS = 1000  # bootstrap replications
BLOCK_LENGTH = 16  # quarters in a block of the bootstrap, since rates and premia are persistent
MIN_QUARTERS = 3 * BLOCK_LENGTH
HORIZON = 20  # quarters of impulse responses
PER_HEAD = ["output", "consumption", "investment", "hours"]
RATES = ["inflation", "short_rate", "real_rate"]
# The New York Fed's curve starts in 1961, so these may begin after the sample does.
LATE_SERIES = {name: name for name in ("yield_10y", "term_premium", "slope")} | {
    "bond": "bond_excess_return"
}
EQUITY = {"shiller": "shiller_excess_return", "market": "equity_excess_return"}
# The Cholesky ordering: within the quarter, the funds rate responds to the variables before it, and
# only stocks respond to the funds rate.
VAR_ORDER = [*PER_HEAD, "real_wage", "inflation", "commodity_inflation", "funds_rate", "equity"]


def bootstrap_moments(
    panel: pd.DataFrame, start: str, end: str | None, seed: int, equity: Equity = "shiller"
) -> DataMoments:
    """Compute the data column of Table A1, with its covariance from a circular block bootstrap.

    Parameters
    ----------
    panel
        The quarterly panel `hkm`: 100 times the logs of levels, and rates in annual percent.
    start, end
        Dates such as 1960Q1. With no end, the sample runs as far as the data do.
    seed
        The bootstrap's random seed.
    equity
        Which return on stocks to use. The market return's moments are always stored too.

    Returns
    -------
    DataMoments
        The moments and their covariance, in the units that the module `moments` states.
    """
    frame = _table_series(panel, start, end, equity)
    series = {name: column.to_numpy() for name, column in frame.items()}
    values, length = table_moments(series), len(frame)
    starts = np.random.default_rng(seed).integers(
        length, size=(DRAWS, -(-length // BLOCK_LENGTH), 1)
    )
    samples = (starts + np.arange(BLOCK_LENGTH)).reshape(DRAWS, -1)[:, :length] % length
    draws = [table_moments({name: x[dates] for name, x in series.items()}) for dates in samples]
    covariance = pd.DataFrame(draws).cov()
    market = table_moments({"dc": series["dc"], "equity": series["market"]})
    return DataMoments(
        sample=date_range_label(frame),
        quarters=length,
        moments=values,
        first={name: str(frame[list(MOMENTS[name].series)].dropna().index[0]) for name in values},
        covariance={name: covariance[name].to_dict() for name in values},
        equity=equity,
        market={name: x for name, x in market.items() if "equity" in MOMENTS[name].series},
    )


def estimate_policy_var(panel: pd.DataFrame, start: str, end: str | None, seed: int) -> PolicyVar:
    """Fit a VAR(1), and return its responses to a funds-rate shock of one standard deviation.

    Series in levels are linearly detrended. The shock is identified recursively, in `VAR_ORDER`,
    and the bands come from Kilian's (1998) bias-corrected bootstrap. The arguments are those of
    `bootstrap_moments`. The stock return is the market's, between quarter ends: a return between
    quarterly average prices would shift part of the response into the next quarter.
    """
    levels = [*PER_HEAD, "real_wage"]
    others = ["commodity_prices", "inflation", "funds_rate", "equity_excess_return"]
    frame = _per_head(panel, [*levels, *others], start, end)
    frame["commodity_inflation"] = 4 * frame["commodity_prices"].diff()
    frame = frame.rename(columns={"equity_excess_return": "equity"}).iloc[1:][VAR_ORDER]
    frame[levels] = detrend(frame[levels].to_numpy(), order=1)
    var, shock = Var.fit(frame.to_numpy()), VAR_ORDER.index("funds_rate")
    drawn = corrected_draws(var, HORIZON, DRAWS, np.random.default_rng(seed))[:, :, shock]
    lower, upper = np.quantile(drawn, BAND_QUANTILES, axis=-1)
    response = var.responses(HORIZON)[:, :, shock]
    return PolicyVar(
        sample=date_range_label(frame),
        response=dict(zip(VAR_ORDER, response.T, strict=True)),
        lower=dict(zip(VAR_ORDER, lower.T, strict=True)),
        upper=dict(zip(VAR_ORDER, upper.T, strict=True)),
    )


def _table_series(panel: pd.DataFrame, start: str, end: str | None, equity: Equity) -> pd.DataFrame:
    """Return the series of `moments.MOMENTS`, except tax revenue, which is not public.

    The extra column `market` is the market's excess return, in the same units as `equity`.
    """
    returns = {"equity": EQUITY[equity], "market": EQUITY["market"]}
    data = _per_head(
        panel, [*PER_HEAD, "real_wage", *RATES, *sorted({*returns.values()})], start, end
    )
    bill = np.exp(data["short_rate"].shift() / 400)
    frame = data.assign(
        dc=4 * data["consumption"].diff(),
        di=4 * data["investment"].diff(),
        # Simple returns, as in (A16).
        **{name: 400 * bill * np.expm1(data[column] / 100) for name, column in returns.items()},
    ).iloc[1:][["dc", "di", *returns, *RATES]]
    for name, column in LATE_SERIES.items():
        first = max(frame.index[0], panel[column].first_valid_index() or frame.index[0])
        if (frame.index >= first).sum() < MIN_QUARTERS:
            raise DataError(
                f"The sample {date_range_label(frame)} has under {MIN_QUARTERS} quarters of "
                f"{column}, too few for the moments' standard errors. Choose a longer sample."
            )
        frame[name] = select(panel, [column], first, frame.index[-1], name="hkm")[column]
    frame["bond"] *= 4
    for name in ("investment", "hours", "real_wage"):
        frame[name] = hp_cycle(data[name].to_numpy()[1:])
    return frame


def _per_head(panel: pd.DataFrame, columns: list[str], start: str, end: str | None) -> pd.DataFrame:
    """Select the sample, and one earlier quarter for growth rates, with quantities per head."""
    first = quarters_before(start, 1)
    data = select(panel, [*columns, "population"], first, end, name="hkm, with its first lag")
    return data.assign(**{name: data[name] - data["population"] for name in PER_HEAD})
