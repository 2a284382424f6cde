"""Everything that the paper's exhibits compute from data."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import signal

from macrofin.arrays import Array
from macrofin.data.samples import quarters_before, select, span
from macrofin.empirics.var import Var, fit_samples, responses
from macrofin.errors import DataError
from macrofin.papers.hkm2021.moments import MOMENTS, cycle, table_moments
from macrofin.papers.hkm2021.parameters import BAND_QUANTILES

DRAWS = 1000
BLOCK = 16  # quarters in a block of the bootstrap, since rates and premia are persistent
FEWEST_QUARTERS = 3 * BLOCK
HORIZON = 20
PER_HEAD = ["output", "consumption", "investment", "hours"]
RATES = ["inflation", "short_rate", "real_rate"]
# The New York Fed's curve starts in 1961, so these may begin after the sample does.
LATE = {name: name for name in ("yield_10y", "term_premium", "slope")} | {
    "bond": "bond_excess_return"
}
# The funds rate reacts within the quarter to what comes before it, and only stocks react to it.
VAR_ORDER = [*PER_HEAD, "real_wage", "inflation", "commodity_inflation", "funds_rate", "equity"]


def moments(panel: pd.DataFrame, start: str, end: str | None, seed: int) -> dict[str, Any]:
    """The data column of Table A1, with its covariance from a circular block bootstrap."""
    frame = _table_series(panel, start, end)
    series = {name: column.to_numpy() for name, column in frame.items()}
    values, length = table_moments(series), len(frame)
    starts = np.random.default_rng(seed).integers(length, size=(DRAWS, -(-length // BLOCK), 1))
    samples = (starts + np.arange(BLOCK)).reshape(DRAWS, -1)[:, :length] % length
    draws = [table_moments({name: x[dates] for name, x in series.items()}) for dates in samples]
    return {
        "sample": span(frame),
        "quarters": length,
        "moments": values,
        "first": {
            name: str(frame[list(MOMENTS[name].series)].dropna().index[0]) for name in values
        },
        "covariance": pd.DataFrame(draws).cov().to_dict(),
    }


def policy_var(panel: pd.DataFrame, start: str, end: str | None, seed: int) -> dict[str, Any]:
    """Responses to a funds-rate shock of one standard deviation, with bootstrap bands."""
    levels = [*PER_HEAD, "real_wage"]
    others = ["commodity_prices", "inflation", "funds_rate", "equity_excess_return"]
    frame = _per_head(panel, [*levels, *others], start, end)
    frame["commodity_inflation"] = 4 * frame["commodity_prices"].diff()
    frame = frame.rename(columns={"equity_excess_return": "equity"}).iloc[1:][VAR_ORDER]
    frame[levels] = signal.detrend(frame[levels], axis=0)
    var, shock = Var.fit(frame.to_numpy()), VAR_ORDER.index("funds_rate")
    samples = var.draw(DRAWS, np.random.default_rng(seed))
    drawn = responses(*fit_samples(samples), np.arange(HORIZON + 1))[:, :, shock]
    lower, upper = np.quantile(drawn, BAND_QUANTILES, axis=-1)
    lines: dict[str, Array] = {
        "response": var.responses(HORIZON)[:, :, shock],
        "lower": lower,
        "upper": upper,
    }
    return {"sample": span(frame)} | {
        key: dict(zip(VAR_ORDER, line.T, strict=True)) for key, line in lines.items()
    }


def _table_series(panel: pd.DataFrame, start: str, end: str | None) -> pd.DataFrame:
    """The series of `moments.MOMENTS` that public data give, which is all but tax revenue."""
    data = _per_head(panel, [*PER_HEAD, "real_wage", *RATES, "equity_excess_return"], start, end)
    bill = np.exp(data["short_rate"].shift() / 400)
    frame = data.assign(
        dc=4 * data["consumption"].diff(),
        di=4 * data["investment"].diff(),
        equity=400 * bill * np.expm1(data["equity_excess_return"] / 100),  # simple, as in (A16)
    ).iloc[1:][["dc", "di", "equity", *RATES]]
    for name, column in LATE.items():
        first = max(frame.index[0], panel[column].first_valid_index() or frame.index[0])
        if (frame.index >= first).sum() < FEWEST_QUARTERS:
            raise DataError(
                f"The sample {span(frame)} has under {FEWEST_QUARTERS} quarters of {column}, too "
                "few for the moments' standard errors. Lengthen it."
            )
        frame[name] = select(panel, [column], first, frame.index[-1], name="hkm")[column]
    frame["bond"] *= 4
    for name in ("investment", "hours", "real_wage"):
        frame[name] = cycle(data[name].to_numpy()[1:])
    return frame


def _per_head(panel: pd.DataFrame, columns: list[str], start: str, end: str | None) -> pd.DataFrame:
    """Cut the sample, with one earlier quarter for growth rates."""
    first = quarters_before(start, 1)
    data = select(panel, [*columns, "population"], first, end, name="hkm, with its first lag")
    return data.assign(**{name: data[name] - data["population"] for name in PER_HEAD})
