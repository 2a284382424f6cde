"""A table's content, and the same table as booktabs LaTeX, as CSV and as HTML."""

import csv
import html
import io
import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from macrofin.errors import NumericsError
from macrofin.exhibits.floats import table_float
from macrofin.exhibits.records import RecordedNumber, RecordedRow, TableRecord, recorded_text
from macrofin.exhibits.status import Status
from macrofin.exhibits.text import (
    csv_text,
    prose_as_html,
    prose_as_latex,
    symbol_as_html,
    symbol_as_text,
)
from macrofin.exhibits.wording import replace_terms

STAR_LEVELS = (0.1, 0.05, 0.01)  # the p-values below which a number earns each star


@dataclass(frozen=True)
class Number:
    """A number in a table, with its format and the errors that the check and the scorecard use."""

    value: float
    digits: int = 2  # decimal places
    parentheses: bool = False
    p_value: float = 1.0  # sets the significance stars
    standard_error: float = 0.0  # of an estimate; for a posterior mean, the posterior s.d.
    sampling_error: float = 0.0  # s.e. of a simulated number minus the published one
    rounding_error: float = 0.0  # how far floating-point differences may move an optimum
    given: bool = False  # an input or a published number, which nothing here computes

    @classmethod
    def printed(cls, text: str | None, digits: int | None = None) -> "Number | None":
        """Parse a published number, by default keeping its decimal places. None stays None."""
        if text is None:
            return None
        return cls(
            float(text), len(text.partition(".")[2]) if digits is None else digits, given=True
        )

    def formatted(self) -> tuple[str, str]:
        """Return the number as text, with an ASCII minus sign, and its significance stars."""
        text = f"{self.value:z.{self.digits}f}"
        stars = "*" * sum(self.p_value < level for level in STAR_LEVELS)
        return f"({text})" if self.parentheses else text, stars


@dataclass(frozen=True)
class Symbol:
    """A cell of LaTeX mathematics, which is not escaped as a plain string would be."""

    latex: str


Cell = Number | Symbol | str | None


@dataclass(frozen=True)
class Row:
    """One row. Without `show_label`, its label appears in the CSV but not in LaTeX or HTML."""

    key: str
    section: str
    label: str
    cells: tuple[Cell, ...]
    show_label: bool


@dataclass
class Table:
    """A table, built by calling `section` and `add`.

    Sections, rows and columns have keys, which do not change when their labels do. The scorecard,
    the archive and the macros refer to a number by "section/row/column".

    `columns` maps each column's key to its header. Adjacent headers of the form "Group: name" share
    a spanning header, and a name may contain a symbol such as σ_ST or ρ^a. The columns `csv_only`
    are left out of LaTeX and HTML, where they would make the table too wide.
    """

    title: str
    columns: Mapping[str, str]
    note: str
    rows: list[Row] = field(default_factory=list)
    status: Status = field(default_factory=Status)
    csv_only: tuple[str, ...] = ()
    _section: str = ""
    _section_key: str = ""

    def section(self, key: str, heading: str) -> None:
        """Start a section of rows. An empty heading only leaves a gap. The key may be empty too."""
        self._section_key, self._section = key, heading

    def add(self, key: str, label: str, *cells: Cell | float, show_label: bool = True) -> None:
        """Add a row. A bare number gets two decimals, and missing cells at the end are empty."""
        key = f"{self._section_key}/{key}".removeprefix("/")
        if not re.fullmatch(r"[a-z0-9_/]+", key) or key in (row.key for row in self.rows):
            raise ValueError(f"A row's key must be unique and use only a-z, 0-9 and _: '{key}'.")
        row = tuple(Number(c) if isinstance(c, int | float) else c for c in cells)
        if any(isinstance(cell, Number) and not math.isfinite(cell.value) for cell in row):
            raise NumericsError(f"'{label}' in the table '{self.title}' is not a finite number.")
        row += (None,) * (len(self.columns) - len(row))
        self.rows.append(Row(key, self._section, label, row, show_label))

    def without(self, *columns: str) -> "Table":
        """Return a copy without these columns, and without any row left with no number."""
        keep = [key not in columns for key in self.columns]
        rows = [replace(row, cells=(*itertools.compress(row.cells, keep),)) for row in self.rows]
        return replace(
            self,
            columns=dict(itertools.compress(self.columns.items(), keep)),
            rows=[row for row in rows if any(isinstance(cell, Number) for cell in row.cells)],
            csv_only=(),
        )

    def reword(self, terms: Mapping[str, str]) -> None:
        """Replace `terms` in the title, the note, the headers and the rows' labels."""
        self.title, self.note = (replace_terms(x, terms) for x in (self.title, self.note))
        self.columns = {key: replace_terms(head, terms) for key, head in self.columns.items()}
        self.rows = [
            replace(x, section=replace_terms(x.section, terms), label=replace_terms(x.label, terms))
            for x in self.rows
        ]

    def record(self) -> TableRecord:
        """Return the table's text, HTML and numbers, for the scorecard, check and report."""
        numbers = {
            f"{row.key}/{column}": RecordedNumber(
                label=f"{row.section}: {row.label} | {header}".removeprefix(": "),
                value=cell.value,
                digits=cell.digits,
                given=cell.given,
                standard_error=cell.standard_error,
                sampling_error=cell.sampling_error,
                rounding_error=cell.rounding_error,
                p_value=cell.p_value,
                parentheses=cell.parentheses,
            )
            for row in self.rows
            for (column, header), cell in zip(self.columns.items(), row.cells, strict=True)
            if isinstance(cell, Number)
        }
        text = recorded_text(self.title, self.note, self.status)
        return TableRecord(
            **text,
            html=self.to_html(),
            numbers=numbers,
            columns=dict(self.columns),
            rows=tuple(map(self._recorded_row, self.rows)),
            csv_only=self.csv_only,
        )

    def to_csv(self) -> str:
        """Return the table as CSV, with numbers to six significant digits."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["section", "row", *map(csv_text, self.columns.values())])
        for row in self.rows:
            writer.writerow(map(_csv_cell, (row.section, row.label, *row.cells)))
        return text.getvalue()

    def to_latex(self, scenario: str = "scenario", name: str = "table") -> str:
        """Return a LaTeX float with the caption, the note and the label tab:SCENARIO:NAME."""
        return table_float(scenario, name, self.title, self.to_tabular(), self.note, self.status)

    def to_tabular(self) -> str:
        """Return only the tabular environment, which needs the package booktabs."""
        if self.csv_only:
            return self.without(*self.csv_only).to_tabular()
        groups, names = self._headings()
        alignment = "".join(_alignment([r.cells[i] for r in self.rows]) for i in range(len(names)))
        lines = [rf"\begin{{tabular}}{{l{alignment}}}", r"\toprule"]
        if any(group for group, _ in groups):
            spans = [
                rf"\multicolumn{{{width}}}{{c}}{{{prose_as_latex(group)}}}"
                for group, width in groups
            ]
            ends = itertools.accumulate(width for _, width in groups)
            rules = [
                rf"\cmidrule(lr){{{end - width + 2}-{end + 1}}}"
                for (group, width), end in zip(groups, ends, strict=True)
                if group
            ]
            lines += [" & ".join(["", *spans]) + r" \\", "".join(rules)]
        lines += [" & ".join(["", *map(prose_as_latex, names)]) + r" \\", r"\midrule"]
        for position, (section, rows) in enumerate(self._sections()):
            if position:
                lines.append(r"\addlinespace")
            if section:
                heading = rf"\textit{{{prose_as_latex(section)}}}"
                lines.append(rf"\multicolumn{{{len(names) + 1}}}{{l}}{{{heading}}} \\")
            for row in rows:
                label = (r"\quad " if section else "") + (
                    prose_as_latex(row.label) if row.show_label else ""
                )
                lines.append(" & ".join([label, *map(_latex_cell, row.cells)]) + r" \\")
        return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])

    def to_html(self) -> str:
        """Return a <table> element, without the title and the note."""
        if self.csv_only:
            return self.without(*self.csv_only).to_html()
        groups, names = self._headings()
        lines = ["<table><thead>"]
        if any(group for group, _ in groups):
            spans = [f'<th colspan="{n}" class="group">{prose_as_html(g)}</th>' for g, n in groups]
            lines.append(f"<tr><th></th>{''.join(spans)}</tr>")
        headers = "".join(f"<th>{prose_as_html(name)}</th>" for name in names)
        lines.append(f"<tr><th></th>{headers}</tr></thead><tbody>")
        for section, rows in self._sections():
            heading = f'<th colspan="{len(names) + 1}">{prose_as_html(section)}</th>'
            lines += [f'<tr class="section">{heading}</tr>'] if section else []
            for row in rows:
                keys = (html.escape(f"{row.key}/{column}") for column in self.columns)
                cells = "".join(
                    f'<td data-key="{key}">{_html_cell(cell)}</td>'
                    for key, cell in zip(keys, row.cells, strict=True)
                )
                label = prose_as_html(row.label) if row.show_label else ""
                lines.append(f"<tr><th>{label}</th>{cells}</tr>")
        return "\n".join([*lines, "</tbody></table>"])

    def _recorded_row(self, row: Row) -> RecordedRow:
        cells = dict(zip(self.columns, row.cells, strict=True))
        return RecordedRow(
            key=row.key,
            section=row.section,
            label=row.label,
            show_label=row.show_label,
            texts={key: cell for key, cell in cells.items() if isinstance(cell, str)},
            symbols={
                key: symbol_as_text(cell.latex)
                for key, cell in cells.items()
                if isinstance(cell, Symbol)
            },
        )

    def _headings(self) -> tuple[list[tuple[str, int]], list[str]]:
        """Return the spanning headers, each with its number of columns, and the column names."""
        headers = (header.rpartition(": ") for header in self.columns.values())
        groups, _, names = zip(*headers, strict=True)
        return [(group, len(list(run))) for group, run in itertools.groupby(groups)], list(names)

    def _sections(self) -> Iterator[tuple[str, Iterator[Row]]]:
        return itertools.groupby(self.rows, key=lambda row: row.section)


def _alignment(column: list[Cell]) -> str:
    """Return a column's LaTeX specifier. Numbers align right, with space after for their stars."""
    if not (numbers := [cell for cell in column if isinstance(cell, Number)]):
        return "l"
    stars = max(len(number.formatted()[1]) for number in numbers)
    return rf"r@{{\hspace{{{1 + 0.35 * stars:.2f}em}}}}" if stars else "r"


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, Number):
        return f"{cell.value:z.6g}"
    return csv_text(symbol_as_text(cell.latex) if isinstance(cell, Symbol) else cell or "")


def _latex_cell(cell: Cell) -> str:
    if isinstance(cell, Number):
        digits, stars = cell.formatted()
        return f"${digits}$" + (rf"\rlap{{$^{{{stars}}}$}}" if stars else "")
    return f"${cell.latex}$" if isinstance(cell, Symbol) else prose_as_latex(cell or "")


def _html_cell(cell: Cell) -> str:
    if isinstance(cell, Number):
        digits, stars = cell.formatted()
        return digits.replace("-", "−") + (f'<span class="stars">{stars}</span>' if stars else "")
    return symbol_as_html(cell.latex) if isinstance(cell, Symbol) else prose_as_html(cell or "")
