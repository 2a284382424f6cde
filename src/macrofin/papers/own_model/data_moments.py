"""The data's quarterly moments and announcement slopes, with their sampling covariances."""

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.data.own_files import OwnFiles
from macrofin.data.samples import (
    MIN_QUARTERS,
    date_range_label,
    select_any,
    warn_if_short,
    with_gaps,
)
from macrofin.empirics.asset_moments import Functions, sample_moments
from macrofin.empirics.constants import LEAD_IN
from macrofin.empirics.macro_var import VARIABLES, VECM
from macrofin.empirics.samples import Samples
from macrofin.errors import DataError
from macrofin.papers.habit_shared.meetings import regress_meetings, select_meetings
from macrofin.papers.habit_shared.results import MeetingRegressions
from macrofin.papers.habit_shared.var_estimate import fit_around_gaps
from macrofin.papers.habit_shared.var_results import StoredVar
from macrofin.papers.own_model.results import QuarterlyMoments, Window

BOOTSTRAP_DRAWS = 2000
FEWEST_QUARTERS = 16  # two blocks of the bootstrap


def quarterly_rows(
    panel: pd.DataFrame, start: str | None, end: str | None, leave_out: Sequence[str] = ()
) -> pd.DataFrame:
    """Return the sample's quarters of a panel, after `LEAD_IN` presample ones.

    Quarters that are left out or that precede the data are NaN.
    """
    sample = with_gaps(select_any(panel, start, end, name="quarterly moments", leave_out=leave_out))
    before = panel.reindex(pd.period_range(end=sample.index[0] - 1, periods=LEAD_IN))
    before.loc[[str(x) in leave_out or str(x.year) in leave_out for x in before.index]] = np.nan
    return pd.concat([before, sample])


def measure_targets(
    rows: pd.DataFrame,
    leave_out: Sequence[str] = (),
    series: Sequence[str] = (),
    functions: Functions | None = None,
) -> QuarterlyMoments:
    """Compute every moment that the data allow, and bootstrap their covariance.

    Parameters
    ----------
    rows
        The result of `quarterly_rows`. A series is used over the quarters in which it is known, if
        those are at least half of the sample.
    leave_out
        The years and quarters that were left out, for the sample's description.
    series
        Further columns whose volatility and AR(1) coefficient are wanted.
    functions
        Further moments by name, each a function of a sample.
    """
    sample = rows.iloc[LEAD_IN:].dropna(how="all")
    known = sample.count()
    used = known.index[known >= max(len(sample) / 2, FEWEST_QUARTERS)]
    if used.empty:
        raise DataError(
            f"The quarterly data have no series that is known in at least {FEWEST_QUARTERS} "
            "quarters, and in half of the sample. Returns also need the short rate."
        )
    warn_if_short(len(sample), MIN_QUARTERS, "quarters", "means and forecasts of returns")
    rows = rows[used]
    data = Samples.of({name: column.to_numpy() for name, column in rows.items()})
    one = Samples(data.history, data.rows[:, None])
    values = {name: x.item() for name, x in sample_moments(one, series, functions).items()}
    # The seed is fixed, so that an archived estimate serves a scenario with any seed.
    resampled = data.bootstrap(BOOTSTRAP_DRAWS, np.random.default_rng(0))
    with warnings.catch_warnings(
        action="ignore", category=RuntimeWarning
    ):  # a draw may be all gaps
        draws = pd.DataFrame(sample_moments(resampled, series, functions))
    names = [name for name, value in values.items() if np.isfinite(value)]
    draws = draws[names].dropna()
    correlations = draws.corr().fillna(0).to_numpy()
    gaps = {name: np.flatnonzero(column.isna()).tolist() for name, column in rows.items()}
    return QuarterlyMoments(
        sample=date_range_label(sample, leave_out),
        moments={name: values[name] for name in names},
        standard_errors=draws.std().to_dict(),
        correlations=[row[:i].tolist() for i, row in enumerate(correlations)],
        window=Window(length=len(data.rows), missing={x: at for x, at in gaps.items() if at}),
        quarters=len(sample),
        partial={
            name: date_range_label(sample[name].dropna())
            for name in used
            if known[name] < len(sample) - 1  # a return cannot be known in a file's first quarter
        },
        var=_fit_var(rows),
    )


def regress_events(
    events: pd.DataFrame, settings: Mapping[str, Any], own_surprises: Path | None
) -> MeetingRegressions:
    """Run the announcement regressions on the panel "events", with the `settings` of that estimate.

    Further regressors that the panel lacks are read from the file `own_surprises`.
    """
    if own_surprises and (further := settings.get("further")):
        files = OwnFiles(events=str(own_surprises), further=further)
        events = events.join(files.read("events")[further])
    leave_out = settings.get("leave_out", ())
    days = select_meetings(events, settings["start"], settings["end"], leave_out)
    return regress_meetings(days, settings.get("regressors", ["funds"]), leave_out)


def _fit_var(rows: pd.DataFrame) -> StoredVar | None:
    """Fit Pflueger and Rinaldi's VAR, or return None if the data do not allow it."""
    if not set(VARIABLES) <= set(rows):
        return None
    try:
        return StoredVar(**vars(fit_around_gaps(VECM.series(rows.iloc[LEAD_IN - 1 :]))))
    except DataError:
        return None
