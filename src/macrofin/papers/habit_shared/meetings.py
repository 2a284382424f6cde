"""Regressions of stock returns and 10-year yields on policy surprises, at FOMC meetings."""

from collections.abc import Sequence

import pandas as pd

from macrofin.data.samples import EVENT_INDEX, date_range_label, select, select_any, warn_if_short
from macrofin.empirics.constants import MIN_MEETINGS
from macrofin.empirics.moment_names import FOMC_OUTCOMES
from macrofin.empirics.regression import influence, regress
from macrofin.empirics.results import Regression
from macrofin.empirics.surprises import FUTURES, path_factor, policy_news_shock
from macrofin.errors import DataError
from macrofin.papers.habit_shared.results import FUNDS_TERM, MeetingRegressions, term_of

_OUTCOMES = {
    "stock": "stock_return",
    "nominal": "nominal_yield_10y_change",
    "real": "real_yield_10y_change",
}


def select_meetings(
    events: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> pd.DataFrame:
    """Return the rows of the panel "events" from `start` to `end`, one for each meeting.

    The funds surprise and the stock return must be known at every FOMC meeting. The other columns,
    and any column of the user's own events, may be missing.
    """
    if events.index.name == EVENT_INDEX:
        days = select_any(events, start, end, name="events", leave_out=leave_out)
    else:
        required = ["funds_surprise", "stock_return"]
        known = select(events, required, start, end, name="FOMC meetings", leave_out=leave_out)
        days = events.loc[known.index]
    warn_if_short(len(days), MIN_MEETINGS, "meetings", "a regression's standard errors")
    return days


def surprise(days: pd.DataFrame, name: str) -> pd.Series:
    """Return a measure of the surprise at each meeting, in percentage points.

    `name` is a further column of `days`, or else one of `habit.news.MEASURES`. A factor of the
    futures is estimated on these meetings.
    """
    column = {"funds": "funds_surprise", "breakeven": "breakeven_change"}.get(name, name)
    if column in days:
        return days[column]
    known = days[[*FUTURES, *([] if name == "path" else ["nominal_yield_1y_change"])]].dropna()
    if len(known) < len(FUTURES):
        raise DataError(f"The regressor {name} needs USMPD's futures, which these meetings lack.")
    futures = known[list(FUTURES)].to_numpy()
    if name == "path":
        return pd.Series(path_factor(futures), known.index)
    return pd.Series(policy_news_shock(futures, known.iloc[:, -1].to_numpy()), known.index)


def regress_meetings(
    days: pd.DataFrame, regressors: Sequence[str] = ("funds",), leave_out: Sequence[str] = ()
) -> MeetingRegressions:
    """Regress the stock return and each yield on all `regressors`, with robust (HC1) errors.

    `days` comes from `select_meetings`. Each regression uses the meetings at which its series are
    known, and is left out if they are too few.
    """
    surprises = pd.DataFrame(
        {term_of(name): surprise(days, name) for name in regressors}, days.index
    )
    terms, fits, samples, influences = list(surprises), {}, {}, {}
    for outcome, column in _OUTCOMES.items():
        rows = surprises.assign(**{column: days[column]}).dropna()
        if len(rows) > len(terms) + 1:
            fits[outcome] = regress(rows, column, terms)
            samples[outcome] = date_range_label(rows, leave_out)
            by_term = influence(rows, column, terms).items()
            for name, (_, values) in zip(regressors, by_term, strict=True):
                influences[f"fomc_{FOMC_OUTCOMES[outcome]}_on_{name}"] = values
    by_meeting = pd.DataFrame(influences).fillna(0)
    return MeetingRegressions(
        sample=date_range_label(days, leave_out),
        nominal_sample=samples.get("nominal", ""),
        real_sample=samples.get("real", ""),
        stocks=fits.pop("stock", None),
        yields={bond: {"funds": fit} for bond, fit in fits.items()},
        covariance=(by_meeting.T @ by_meeting).to_dict(),
    )


def on_surprise(
    outcome: pd.Series, surprise: pd.Series, dummy: pd.Series | None = None
) -> Regression:
    """Regress on the surprise, and on any `dummy` and their product, where all are observed."""
    terms = {FUNDS_TERM: surprise}
    if dummy is not None:
        terms |= {"dummy": dummy.astype(float), "product": surprise * dummy}
    rows = pd.DataFrame({outcome.name: outcome, **terms}).dropna()
    return regress(rows, str(outcome.name), list(terms))
