"""The input files of a recipe, which are read and validated when it asks for them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from macrofin.data import aggregate, closed_days, dates
from macrofin.data.catalogue import Source
from macrofin.data.checks import read_source


@dataclass(frozen=True)
class Inputs:
    """A panel's sources and files, by their role in it, such as "gdp" or "nominal_yields"."""

    sources: Mapping[str, Source]
    files: Mapping[str, Path]
    surprises: str  # the setting that chooses the source of FOMC surprises
    days: dict[str, pd.Index] = field(default_factory=dict)  # dates of the files read, by role

    def table(self, role: str, sheet: str | None = None) -> pd.DataFrame:
        """Return the columns that the catalogue lists for this source, indexed by date."""
        return self._read(role, self.sources[role], sheet)

    def columns(self, role: str, names: Iterable[str]) -> pd.DataFrame:
        """Return the named columns of a source, in place of those that the catalogue lists."""
        return self._read(role, replace(self.sources[role], columns=tuple(names)))

    def series(self, role: str) -> pd.Series:
        """Return the single series of a source, indexed by date."""
        return self.table(role).iloc[:, 0]

    def quarterly(self, role: str) -> pd.Series:
        """Return the single series of a quarterly source, indexed by quarter."""
        return aggregate.by_quarter(self.series(role))

    def _read(self, role: str, source: Source, sheet: str | None = None) -> pd.DataFrame:
        frame = read_source(source, Path(self.files[role]), sheet=sheet)
        self.days[role] = frame.index
        if source.format in ("stocks", "french", "gsw") and dates.frequency(frame.index) == "daily":
            return closed_days.drop_closed_days(frame, are_returns=source.format != "gsw")
        return frame
