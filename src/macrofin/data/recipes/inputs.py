"""What a recipe is given: its files, read and checked on demand."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from macrofin.data import aggregate, closed_days, dates
from macrofin.data.catalogue import Source
from macrofin.data.checks import read_source


@dataclass(frozen=True)
class Inputs:
    """A panel's files, by role."""

    sources: Mapping[str, Source]
    files: Mapping[str, Path]
    surprises: str
    days: dict[str, pd.Index] = field(default_factory=dict)  # of the files read so far

    def table(self, role: str, sheet: str | None = None) -> pd.DataFrame:
        return self._read(role, self.sources[role], sheet)

    def columns(self, role: str, names: Iterable[str]) -> pd.DataFrame:
        """Read other columns than the catalogue's, which only one panel needs of a shared file."""
        return self._read(role, replace(self.sources[role], columns=tuple(names)))

    def series(self, role: str) -> pd.Series:
        return self.table(role).iloc[:, 0]

    def quarterly(self, role: str) -> pd.Series:
        return aggregate.by_quarter(self.series(role))

    def _read(self, role: str, source: Source, sheet: str | None = None) -> pd.DataFrame:
        frame = read_source(source, Path(self.files[role]), sheet=sheet)
        self.days[role] = frame.index
        if source.format in ("stocks", "french", "gsw") and dates.frequency(frame.index) == "daily":
            return closed_days.left_out(frame, are_returns=source.format != "gsw")
        return frame
