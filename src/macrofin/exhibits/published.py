"""The numbers that the papers print. Only the scorecard, tests and "published" columns read them.

Each paper's published.yaml gives its `authors`, its `coverage` and a list of `blocks`; see `_File`.
Rows and columns are named by the keys of our table. Naming one that the block lacks is an error.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from macrofin.errors import SettingsError
from macrofin.validation import read_yaml

Kind = Literal["input", "data", "estimate", "model"]
KINDS: tuple[Kind, ...] = get_args(Kind)
EMPTY = "."


@dataclass(frozen=True)
class Cause:
    """An explanation of why our number differs from the paper's, and the value it explains."""

    note: str
    ours: float


@dataclass(frozen=True, kw_only=True)
class Published:
    """One printed number."""

    scenario: str
    exhibit: str  # our file's name, such as table_2
    key: str  # of the number in our table
    quantity: str  # its name in the scorecard
    printed: str  # as text, to keep the number of digits
    kind: Kind
    by_construction: bool = False  # a zero or a one that holds at any parameters
    standard_error: float = 0.0  # the paper's own; for a posterior mean, the posterior s.d.
    cause: Cause | None = None
    not_comparable: str = ""  # if set, the reason why our number is not expected to match

    @property
    def rounding(self) -> float:
        """The largest rounding error: half a unit of the last printed digit."""
        mantissa, _, exponent = self.printed.partition("e")
        return 0.5 * 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class _Cells(_Entry):
    """The cells in these rows and columns. A list that is left out stands for all of them."""

    rows: list[str] = []
    columns: list[str] = []

    def has(self, row: str, column: str) -> bool:
        return row in (self.rows or [row]) and column in (self.columns or [column])


class _OtherKind(_Cells):
    """Cells whose kind differs from that of their block."""

    kind: Kind


class _Reason(_Cells):
    """Cells that cannot be compared with ours, and why."""

    note: str


class _Cause(_Entry):
    note: str
    ours: dict[str, str]  # by row, our values that the note explains, one for each column


class _StandardErrors(_Entry):
    """Maps each row or column of estimates to the one that holds their standard errors."""

    rows: dict[str, str] = {}
    columns: dict[str, str] = {}


class _Block(_Entry):
    """The printed numbers of one table. If several entries cover a cell, the first applies."""

    exhibit: str
    scenario: str = ""  # by default, the scenario named after the paper
    kind: Kind
    other_kinds: list[_OtherKind] = []
    columns: dict[str, str]  # each one's name in the scorecard
    rows: dict[str, tuple[str, str]]  # its name, and a value for each column; "." is an empty cell
    standard_errors: _StandardErrors = _StandardErrors()
    by_construction: list[_Cells] = []
    not_comparable: list[_Reason] = []
    causes: list[_Cause] = []

    @property
    def printed(self) -> dict[tuple[str, str], str]:
        return self.cells({row: values for row, (_, values) in self.rows.items()})

    def cells(self, rows: dict[str, str]) -> dict[tuple[str, str], str]:
        """Split each row's text into values, and return them by (row, column)."""
        cells = {}
        for row, line in rows.items():
            if len(line.split()) != len(self.columns):
                raise ValueError(f"{self.exhibit}: '{row}' needs {len(self.columns)} values")
            for column, value in zip(self.columns, line.split(), strict=True):
                if value != EMPTY:
                    cells[row, column] = value
        return cells

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        errors = self.standard_errors
        linked = _Cells(
            rows=[*errors.rows, *errors.rows.values()],
            columns=[*errors.columns, *errors.columns.values()],
        )
        for cells in (linked, *self.other_kinds, *self.by_construction, *self.not_comparable):
            unknown = (set(cells.rows) - set(self.rows)) | (set(cells.columns) - set(self.columns))
            if unknown:
                raise ValueError(f"{self.exhibit} has no row or column '{min(unknown)}'")
        without_cause = self.printed
        for cause in self.causes:
            for row, column in self.cells(cause.ours):
                if not without_cause.pop((row, column), None):
                    raise ValueError(
                        f"{self.exhibit}: '{row}', '{column}' is not printed, or has two causes"
                    )
        return self


class Coverage(_Entry):
    """Which of a paper's numbers we have. Each text ends a sentence of the report."""

    source: str = ""  # the tables that are scored, and where we saw them
    unscored: dict[str, str] = {}  # by exhibit, why a table of the paper is not scored


class _File(_Entry):
    authors: str
    coverage: Coverage = Coverage()
    blocks: list[_Block]


def authors(file: Path) -> str:
    """Return the paper's authors, as its published.yaml names them."""
    return _read(file).authors


def coverage(file: Path) -> Coverage:
    """Return what the paper's published.yaml covers, and what it leaves out."""
    return _read(file).coverage


def scored_exhibits(file: Path) -> set[tuple[str, str]]:
    """Return the (scenario, exhibit) pairs for which the paper's published.yaml has numbers."""
    return {(block.scenario or file.parent.name, block.exhibit) for block in _read(file).blocks}


def printed_in(file: Path, exhibit: str) -> dict[str, str]:
    """Return one exhibit's numbers as the paper prints them, by the keys of our table."""
    return {n.key: n.printed for n in published_numbers(file) if n.exhibit == exhibit}


def published_numbers(file: Path) -> Iterator[Published]:
    """Yield all the numbers in a paper's published.yaml."""
    for block in _read(file).blocks:
        printed, errors = block.printed, block.standard_errors
        causes = {
            cell: Cause(cause.note, float(value))
            for cause in block.causes
            for cell, value in block.cells(cause.ours).items()
        }
        for (row, column), value in printed.items():
            error_cell = errors.rows.get(row, row), errors.columns.get(column, column)
            error = printed.get(error_cell) if error_cell != (row, column) else None
            kinds = (other.kind for other in block.other_kinds if other.has(row, column))
            reasons = (reason.note for reason in block.not_comparable if reason.has(row, column))
            yield Published(
                scenario=block.scenario or file.parent.name,
                exhibit=block.exhibit,
                key=f"{row}/{column}",
                quantity=f"{block.rows[row][0]} | {block.columns[column]}",
                printed=value,
                kind=next(kinds, block.kind),
                by_construction=any(cells.has(row, column) for cells in block.by_construction),
                standard_error=float(error or 0),
                cause=causes.get((row, column)),
                not_comparable=next(reasons, ""),
            )


def _read(path: Path) -> _File:
    try:
        return _File.model_validate(read_yaml(path))
    except ValidationError as error:
        first_error = error.errors()[0]
        place, problem = ".".join(map(str, first_error["loc"])), first_error["msg"]
        raise SettingsError(f"{path}, {place}: {problem.removeprefix('Value error, ')}.") from None
