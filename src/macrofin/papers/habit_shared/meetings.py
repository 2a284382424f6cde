"""Regressions of stock returns and 10-year yields on the funds surprise, at FOMC meetings."""

from pathlib import Path

import pandas as pd

from macrofin.data.aggregate import daily_change
from macrofin.data.catalogue import panel_sources
from macrofin.data.recipes.inputs import Inputs
from macrofin.data.samples import date_range_label, select, warn_if_short
from macrofin.empirics.constants import MIN_MEETINGS
from macrofin.empirics.regression import regress
from macrofin.empirics.results import Regression
from macrofin.papers.habit_shared.results import MeetingRegressions


def nominal_yield_changes(curve: Path) -> pd.Series:
    """Return each trading day's change in the 10-year nominal yield, in percentage points.

    `curve` is Gürkaynak, Sack and Wright's file. The panel "futures" has these changes only on
    USMPD's dates, which need not be those of the scenario's meetings.
    """
    inputs = Inputs(panel_sources("futures"), {"nominal_yields": curve}, surprises="usmpd")
    return daily_change(inputs.table("nominal_yields")["SVENY10"])


def select_meetings(
    fomc: pd.DataFrame, nominal_changes: pd.Series, start: str, end: str | None
) -> pd.DataFrame:
    """Return a row for each meeting of the panel "fomc" from `start` to `end`.

    The columns are `funds_surprise`, `stock_return`, and the day's changes in the `nominal` and the
    `real` 10-year yield. A change is NaN if the yield is not known, as before TIPS began.
    """
    days = select(fomc, ["funds_surprise", "stock_return"], start, end, name="FOMC meetings")
    warn_if_short(len(days), MIN_MEETINGS, "meetings", "a regression's standard errors")
    return days.assign(nominal=nominal_changes, real=fomc["real_yield_10y_change"])


def regress_meetings(days: pd.DataFrame) -> MeetingRegressions:
    """Regress the stock return and each yield on the funds surprise, with robust (HC1) errors.

    `days` comes from `select_meetings`. A yield that is known at fewer than three meetings has no
    regression.
    """
    funds = days["funds_surprise"]
    changes = {bond: days[bond].dropna() for bond in ("nominal", "real")}
    changes = {bond: change for bond, change in changes.items() if len(change) >= 3}
    samples = {bond: date_range_label(change) for bond, change in changes.items()}
    return MeetingRegressions(
        sample=date_range_label(days),
        nominal_sample=samples.get("nominal", ""),
        real_sample=samples.get("real", ""),
        stocks=on_surprise(days["stock_return"], funds),
        yields={bond: {"funds": on_surprise(change, funds)} for bond, change in changes.items()},
    )


def on_surprise(
    outcome: pd.Series, surprise: pd.Series, dummy: pd.Series | None = None
) -> Regression:
    """Regress on the surprise, and on any `dummy` and their product, where all are observed."""
    terms = {"surprise": surprise}
    if dummy is not None:
        terms |= {"dummy": dummy.astype(float), "product": surprise * dummy}
    rows = pd.DataFrame({outcome.name: outcome, **terms}).dropna()
    return regress(rows, str(outcome.name), list(terms))
