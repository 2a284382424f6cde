"""The setting `own_data`: a scenario's own files, in place of every US source."""

import functools
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any, Self

from pydantic import Field, model_validator

from macrofin.data.catalogue import OWN_COLUMNS
from macrofin.data.own_files import Kind, OwnFiles
from macrofin.errors import MacrofinWarning
from macrofin.pipeline.settings import Settings
from macrofin.validation import unknown_name

# The file that replaces each US panel, and the columns without which that panel is of no use.
REPLACES: dict[str, tuple[Kind, tuple[str, ...]]] = {
    "quarterly": ("quarterly", ()),
    "returns_10y": ("quarterly", ()),
    "macro": ("quarterly", ("output_gap", "inflation", "policy_rate")),
    "events": ("events", ()),
    "fomc": ("events", ("policy_surprise",)),
}


class OwnData(Settings):
    """The files of another country or central bank. docs/own-data.md gives their columns."""

    quarterly: str | None = None
    events: str | None = None
    central_bank: str = Field(default="central bank", min_length=1, max_length=60)
    columns: dict[str, str] = Field(default_factory=dict)
    further: tuple[str, ...] = Field(default=(), exclude=True)  # filled in by the scenario

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not (self.quarterly or self.events):
            raise ValueError("name a file under 'quarterly', under 'events', or both.")
        return self

    def with_further(self, surprises: Collection[str]) -> "OwnData":
        """Return the settings that also read these further `surprises` from the events."""
        return self.model_copy(update={"further": tuple(surprises)})

    def check_columns(self) -> None:
        """Raise a ValueError if `columns` renames something that is not read."""
        known = [*OWN_COLUMNS["quarterly"], *OWN_COLUMNS["events"], *self.further]
        for name in self.columns:
            if name not in known:
                raise ValueError(f"own_data, columns: {unknown_name('column', name, known)}")

    def file_settings(self) -> dict[str, Any]:
        """Return the fields of `OwnFiles`."""
        return self.model_dump(exclude={"central_bank"}) | {"further": list(self.further)}

    def files(self) -> OwnFiles:
        return OwnFiles(**self.file_settings())

    def path(self, kind: Kind) -> Path | None:
        return self.files().path(kind)

    def lacking(self, kind: Kind, names: Collection[str] | None = None) -> list[str]:
        """Return those of the columns `names`, by default all, that a file does not have."""
        present = self._present[kind]
        return [x for x in (OWN_COLUMNS[kind] if names is None else names) if x not in present]

    def why_unusable(self, panel: str) -> str:
        """Say what the files lack to replace a US panel, or return an empty string."""
        kind, required = REPLACES[panel]
        if (path := self.path(kind)) is None:
            return f"own_data names no file under '{kind}'."
        lacking = self.lacking(kind, required)
        return f"{path} has no column {' and no '.join(lacking)}." if lacking else ""

    def source_note(self, kind: Kind, needed: Collection[str] | None = None) -> str:
        """Return the sentences of a note that name a file, and which `needed` columns it lacks."""
        if (path := self.path(kind)) is None:
            return f"There is no file of {kind} data, so the data's cells are empty."
        note = f"The data come from {path.name}."
        if lacking := self.lacking(kind, needed):
            note += f" It has no {', '.join(lacking)}, so some results are left empty."
        return note

    @functools.cached_property
    def _present(self) -> dict[Kind, set[str]]:
        with warnings.catch_warnings(action="ignore", category=MacrofinWarning):  # the job warns
            present = {kind: set(self.files().read(kind)) for kind in OWN_COLUMNS}
        yields = {"breakeven_change", "nominal_yield_10y_change", "real_yield_10y_change"}
        if len(yields & present["events"]) > 1:  # any two give the third
            present["events"] |= yields
        return present
