"""A table's content, and the same table as booktabs LaTeX, as CSV and as HTML."""

import csv
import html
import io
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from macrofin.errors import NumericsError
from macrofin.exhibits.text import (
    csv_text,
    head_as_html,
    head_as_latex,
    latex,
    symbol_as_html,
    symbol_as_text,
)

STAR_LEVELS = (0.1, 0.05, 0.01)  # the p-values below which a number earns each star


@dataclass(frozen=True)
class Number:
    """A number, how to print it, and what the check and the scorecard must know of it."""

    value: float
    digits: int = 2
    parentheses: bool = False
    p_value: float = 1.0
    standard_error: float = 0.0  # of an estimate; for a posterior mean, the posterior s.d.
    sampling_error: float = 0.0  # of a simulated number's difference from the published one
    rounding_error: float = 0.0  # how far another processor's rounding may move an optimum
    given: bool = False  # an input or a published number, which nothing here computes

    def formatted(self) -> tuple[str, str]:
        """Return the digits, with an ASCII minus sign, and the stars."""
        text = f"{self.value:z.{self.digits}f}"
        stars = "*" * sum(self.p_value < level for level in STAR_LEVELS)
        return f"({text})" if self.parentheses else text, stars


@dataclass(frozen=True)
class Symbol:
    """Mathematics that we wrote, in LaTeX. Anything given as a plain string is escaped."""

    latex: str


Cell = Number | Symbol | str | None


@dataclass(frozen=True)
class Row:
    section: str
    label: str
    cells: tuple[Cell, ...]
    show_label: bool


@dataclass
class Table:
    """Neighbouring columns named "Group: name" share a heading. A name may hold σ_ST or ρ^a."""

    title: str
    columns: Sequence[str]
    note: str
    rows: list[Row] = field(default_factory=list)
    _section: str = ""

    def section(self, heading: str) -> None:
        """Start a panel; an empty heading only leaves a gap."""
        self._section = heading

    def add(self, label: str, *cells: Cell | float, show_label: bool = True) -> None:
        """Add a row. A bare number gets two decimals, and missing cells at the end are empty."""
        row = tuple(Number(c) if isinstance(c, int | float) else c for c in cells)
        if any(isinstance(cell, Number) and not math.isfinite(cell.value) for cell in row):
            raise NumericsError(f"'{label}' in the table '{self.title}' is not a finite number.")
        row += (None,) * (len(self.columns) - len(row))
        self.rows.append(Row(self._section, label, row, show_label))

    def numbers(self) -> Iterator[tuple[str, Number]]:
        """Yield each number with its name, "Section: row | column"."""
        for row in self.rows:
            for column, cell in zip(self.columns, row.cells, strict=True):
                if isinstance(cell, Number):
                    yield f"{row.section}: {row.label} | {column}".removeprefix(": "), cell

    def record(self) -> dict[str, Any]:
        """What the scorecard, the check and the report need to know of the table."""
        numbers = dict(self.numbers())
        return {
            "title": self.title,
            "note": self.note,
            "html": self.to_html(),
            "numbers": {name: n.value for name, n in numbers.items()},
            "digits": {name: n.digits for name, n in numbers.items()},
            "given": [name for name, n in numbers.items() if n.given],
            "standard_errors": {
                name: n.standard_error for name, n in numbers.items() if n.standard_error
            },
            "sampling_errors": {
                name: n.sampling_error for name, n in numbers.items() if n.sampling_error
            },
            "rounding_errors": {
                name: n.rounding_error for name, n in numbers.items() if n.rounding_error
            },
        }

    def to_csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["section", "row", *map(csv_text, self.columns)])
        for row in self.rows:
            writer.writerow(map(_csv_cell, (row.section, row.label, *row.cells)))
        return text.getvalue()

    def to_latex(self) -> str:
        """A float that needs only the booktabs and graphicx packages, and fits the text's width."""
        groups, names = self._headings()
        alignment = "".join(
            "r" if any(isinstance(row.cells[i], Number) for row in self.rows) else "l"
            for i in range(len(names))
        )
        lines = [rf"\begin{{tabular}}{{l{alignment}}}", r"\toprule"]
        if any(group for group, _ in groups):
            spans = [rf"\multicolumn{{{width}}}{{c}}{{{latex(group)}}}" for group, width in groups]
            ends = itertools.accumulate(width for _, width in groups)
            rules = [
                rf"\cmidrule(lr){{{end - width + 2}-{end + 1}}}"
                for (group, width), end in zip(groups, ends, strict=True)
                if group
            ]
            lines += [" & ".join(["", *spans]) + r" \\", "".join(rules)]
        lines += [" & ".join(["", *map(head_as_latex, names)]) + r" \\", r"\midrule"]
        for position, (section, rows) in enumerate(self._sections()):
            lines += [r"\addlinespace"] if position else []
            if section:
                lines.append(
                    rf"\multicolumn{{{len(names) + 1}}}{{l}}{{\textit{{{latex(section)}}}}} \\"
                )
            for row in rows:
                label = r"\quad " * bool(section) + latex(row.label) * row.show_label
                lines.append(" & ".join([label, *map(_latex_cell, row.cells)]) + r" \\")
        return "\n".join(
            [
                r"\begin{table}[htbp]",
                r"\centering\small",
                rf"\caption{{{latex(self.title)}}}\smallskip",
                r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
                *lines,
                r"\bottomrule",
                r"\end{tabular}}",
                rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {latex(self.note)}}}",
                r"\end{table}",
                "",
            ]
        )

    def to_html(self) -> str:
        groups, names = self._headings()
        lines = ["<table><thead>"]
        if any(group for group, _ in groups):
            spans = [f'<th colspan="{n}" class="group">{html.escape(g)}</th>' for g, n in groups]
            lines.append(f"<tr><th></th>{''.join(spans)}</tr>")
        heads = "".join(f"<th>{head_as_html(name)}</th>" for name in names)
        lines.append(f"<tr><th></th>{heads}</tr></thead><tbody>")
        for section, rows in self._sections():
            heading = f'<th colspan="{len(names) + 1}">{html.escape(section)}</th>'
            lines += [f'<tr class="section">{heading}</tr>'] if section else []
            for row in rows:
                cells = "".join(f"<td>{_html_cell(cell)}</td>" for cell in row.cells)
                lines.append(f"<tr><th>{html.escape(row.label) * row.show_label}</th>{cells}</tr>")
        return "\n".join([*lines, "</tbody></table>"])

    def _headings(self) -> tuple[list[tuple[str, int]], list[str]]:
        groups, _, names = zip(*(column.rpartition(": ") for column in self.columns), strict=True)
        return [(group, len(list(run))) for group, run in itertools.groupby(groups)], list(names)

    def _sections(self) -> Iterator[tuple[str, Iterator[Row]]]:
        return itertools.groupby(self.rows, key=lambda row: row.section)


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, Number):
        return f"{cell.value:z.6g}"
    return csv_text(symbol_as_text(cell.latex) if isinstance(cell, Symbol) else cell or "")


def _latex_cell(cell: Cell) -> str:
    if isinstance(cell, Number):
        digits, stars = cell.formatted()
        return f"${digits}$" + (rf"\rlap{{$^{{{stars}}}$}}" if stars else "")
    return f"${cell.latex}$" if isinstance(cell, Symbol) else latex(cell or "")


def _html_cell(cell: Cell) -> str:
    if isinstance(cell, Number):
        digits, stars = cell.formatted()
        return digits.replace("-", "−") + (f'<span class="stars">{stars}</span>' if stars else "")
    return symbol_as_html(cell.latex) if isinstance(cell, Symbol) else html.escape(cell or "")
