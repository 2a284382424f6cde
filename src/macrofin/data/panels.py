"""Build the tidy panels from the published files. docs/data.md gives the recipes in words.

A panel covers every date that any of its columns does, with NaN where a value is unknown.
`samples.select` takes a sample from it, and refuses one with missing values.
"""

from collections.abc import Callable, Mapping
from pathlib import Path

import pandas as pd

from macrofin.data.catalogue import BENCHMARKS, EVENT_RETURNS, panel_sources
from macrofin.data.recipes import companions, comparison, habit, journal
from macrofin.data.recipes.inputs import Inputs
from macrofin.errors import DataError

_RECIPES: dict[str, Callable[[Inputs], pd.DataFrame]] = {
    "macro": habit.macro,
    "returns_10y": habit.returns_10y,
    "returns_5y": habit.returns_5y,
    "consumption": habit.consumption,
    "daily": habit.daily,
    "fomc": habit.fomc,
    "recessions": habit.recessions,
    "journal": journal.journal,
    "futures": journal.futures,
    "quarterly": journal.quarterly,
    "events": journal.events,
    "comparison": comparison.comparison,
    "cw_macro": companions.cw_macro,
    "cw_yields": companions.cw_yields,
    "hkm": companions.hkm,
    "at": companions.at,
}


def build_panel(
    panel: str,
    files: Mapping[str, Path],
    *,
    vintage: str = "2012",
    surprises: str = "usmpd",
    stocks: str = "french",
    days: dict[str, pd.Index] | None = None,
) -> pd.DataFrame:
    """Build a panel from `files`, which has a path for each role in `panel_sources`, such as "gdp".

    `files` may also have paths for the roles in `BENCHMARKS` and `EVENT_RETURNS`.

    Quarterly panels have a PeriodIndex named `quarter`, the others a DatetimeIndex named `date`.
    If the dictionary `days` is given, the dates of each file read are stored in it, by role.
    """
    sources = panel_sources(panel, vintage=vintage, surprises=surprises, stocks=stocks)
    extras = {role: s for role, s in (BENCHMARKS | EVENT_RETURNS).items() if role in files}
    inputs = Inputs(sources | extras, files, surprises, {} if days is None else days)
    frame = _RECIPES[panel](inputs).sort_index().astype(float)
    known = frame.dropna(how="all").index
    if known.empty:
        names = ", ".join(str(files[role]) for role in sources)
        raise DataError(f"The panel '{panel}' would be empty: there are too few data in {names}.")
    if isinstance(frame.index, pd.PeriodIndex):
        return frame.reindex(pd.period_range(known[0], known[-1], name="quarter"))
    frame = frame.loc[known[0] : known[-1]]
    return frame.set_axis(pd.DatetimeIndex(frame.index.to_numpy(), name="date").as_unit("us"))
