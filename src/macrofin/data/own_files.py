"""The user's own quarterly series and policy events, for any country. See docs/own-data.md.

Nothing here assumes a US calendar, a number of meetings or a level of interest rates.
"""

import re
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import pandas as pd

from macrofin.data import dates, meetings, units
from macrofin.data.catalogue import OWN_COLUMNS
from macrofin.data.readers import LAYOUTS, read_layout
from macrofin.data.table import normalise_name
from macrofin.errors import DataError, MacrofinWarning

Kind = Literal["quarterly", "events"]


@dataclass(frozen=True, kw_only=True)
class OwnFiles:
    """The paths of the two files, either of which may be None, and how their columns are named."""

    quarterly: str | None = None
    events: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # our name, then the file's
    further: Collection[str] = ()  # the further surprises to read from `events`

    def path(self, kind: Kind) -> Path | None:
        given = self.quarterly if kind == "quarterly" else self.events
        return None if given is None else Path(given)

    def read(self, kind: Kind) -> pd.DataFrame:
        """Return the columns that one file has, under our names, after checking their units.

        The frame is indexed by date, and is empty if there is no such file. Events that are marked
        as unscheduled are dropped.
        """
        if (path := self.path(kind)) is None:
            return pd.DataFrame(index=pd.DatetimeIndex([], name="date"))
        frame = self._renamed(kind, path)
        for name in self._names(kind):
            if name in frame or name not in (*self.columns, *self.further):
                continue
            other: Kind = "events" if kind == "quarterly" else "quarterly"
            other_path = self.path(other) if name in OWN_COLUMNS[other] else None
            if not (other_path and name in self._renamed(other, other_path)):
                raise DataError(f"{path}: there is no column {self.columns.get(name, name)}.")
        return validated(kind, path, frame)

    def _names(self, kind: Kind) -> tuple[str, ...]:
        return (*OWN_COLUMNS[kind], *(self.further if kind == "events" else ()))

    def _renamed(self, kind: Kind, path: Path) -> pd.DataFrame:
        """Read a file. Both may have a stock_return, so our name serves if theirs is absent."""
        headings = {name: (self.columns.get(name, name), name) for name in self._names(kind)}
        frame = read_columns(kind, path, [x for pair in headings.values() for x in pair])
        found = {normalise_name(name): name for name in frame if frame[name].notna().any()}
        renamed = frame[[flag for flag in meetings.FLAGS if flag in frame]]
        for name, (theirs, ours) in headings.items():
            choices = (theirs, ours) if name == "stock_return" else (theirs,)
            if heading := next(
                (found[x] for x in map(normalise_name, choices) if x in found), None
            ):
                renamed = renamed.assign(**{name: frame[heading]})
        return renamed


def read_columns(kind: Kind, path: Path, names: Collection[str]) -> pd.DataFrame:
    """Read those of the columns `names` that a file has, and any flag of scheduled events."""
    if not path.is_file():
        raise DataError(f"There is no file {path}. Paths start from the project's folder.")
    layout = LAYOUTS[kind]
    distinct = {normalise_name(name): name for name in names}
    pattern, names = "|".join(map(re.escape, distinct)), (*distinct.values(), *layout.flags)
    header = f"a date and any of {', '.join(distinct.values())}"
    return read_layout(path, replace(layout, header=header, column_pattern=pattern, names=names))


def validated(kind: Kind, path: Path, frame: pd.DataFrame) -> pd.DataFrame:
    """Drop unscheduled events, and raise DataError for a wrong frequency or unit."""
    if kind == "events":
        for flag in frame.columns.intersection(meetings.FLAGS):
            units.check_flags(f"{path}: {flag}", frame[flag])
        frame = meetings.scheduled(frame).drop(columns=list(meetings.FLAGS), errors="ignore")
    elif (found := dates.frequency(frame.index)) not in ("quarterly", None):
        raise DataError(f"{path}: the data are {found}, but must have one row for each quarter.")
    if frame.dropna(how="all").empty:
        raise DataError(f"{path}: none of the columns {', '.join(OWN_COLUMNS[kind])} has values.")
    for name, column in frame.items():
        values = column.dropna()
        units.check_own_units(f"{path}: {name}", values, are_events=kind == "events")
        if kind == "quarterly" and len(values):
            _warn_of_holes(f"{path}: {name}", values)
    return frame


def _warn_of_holes(label: str, values: pd.Series) -> None:
    quarters = values.index.to_period("Q")
    if len(holes := pd.period_range(quarters[0], quarters[-1]).difference(quarters)):
        message = f"{label} has no value in {len(holes)} of its quarters, first in {holes[0]}."
        warnings.warn(message, MacrofinWarning, stacklevel=2)
