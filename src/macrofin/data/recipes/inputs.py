"""What a recipe is given: its files, read and checked on demand."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from macrofin.data import aggregate
from macrofin.data.catalogue import Source
from macrofin.data.checks import read_source


@dataclass(frozen=True)
class Inputs:
    """A panel's files, by role."""

    sources: Mapping[str, Source]
    files: Mapping[str, Path]
    surprises: str

    def table(self, role: str, sheet: str | None = None) -> pd.DataFrame:
        return read_source(self.sources[role], Path(self.files[role]), sheet=sheet)

    def columns(self, role: str, names: Iterable[str]) -> pd.DataFrame:
        """Read other columns than the catalogue's, which only one panel needs of a shared file."""
        source = replace(self.sources[role], columns=tuple(names))
        return read_source(source, Path(self.files[role]))

    def series(self, role: str) -> pd.Series:
        return self.table(role).iloc[:, 0]

    def quarterly(self, role: str) -> pd.Series:
        return aggregate.by_quarter(self.series(role))
