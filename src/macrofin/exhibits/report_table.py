"""A table as the report shows it: scored cells link to their verdicts, beside published columns."""

import html
import itertools
import re
from collections.abc import Mapping, Sequence

from macrofin.exhibits.records import TableRecord
from macrofin.exhibits.scorecard import Line
from macrofin.exhibits.text import prose_as_html

CELL = re.compile(r'<td data-key="([^"]*)">(.*?)</td>')


def annotated(table: TableRecord, printed: Mapping[str, str], scores: Mapping[str, Line]) -> str:
    """Return the table's HTML, with a column after each of ours that has `printed` numbers.

    `scores` holds the rows of `report_scores.page_lines`. Both mappings are by the cell's key.
    """
    head, _, body = table.html.partition("</thead>")
    columns = [key for key in table.columns if key not in table.csv_only]
    paired = [any(f"{row.key}/{key}" in printed for row in table.rows) for key in columns]
    is_paired = itertools.cycle(paired)  # every row has a cell for each column

    def cell(match: re.Match[str]) -> str:
        key, text = html.unescape(match[1]), match[2]
        ours = _linked(text, scores[key]) if key in scores else f"<td>{text}</td>"
        number = html.escape(printed.get(key, "")).replace("-", "−")
        if number and text.startswith("("):
            number = f"({number})"
        return ours + (f'<td class="published">{number}</td>' if next(is_paired, False) else "")

    if any(paired):
        head = head.replace("<tr>", '<tr class="plain">')
        head += _paired_head([table.columns[key] for key in columns], paired)
    # The span keeps a section's heading in view while the table scrolls sideways.
    body = re.sub(r'(<tr class="section"><th[^>]*>)(.*?)</th>', r"\1<span>\2</span></th>", body)
    return f"{head}</thead>{CELL.sub(cell, body)}"


def _linked(text: str, line: Line) -> str:
    # The keyboard reaches the verdicts by the link above the table, and not by each number.
    anchor = html.escape(line["id"])
    hint = html.escape(f"Published {line['published']}: {line['verdict']}")
    link = f'<a href="#score-{anchor}" title="{hint}" tabindex="-1">{text}</a>'
    return f'<td id="cell-{anchor}" class="{line["status"]}">{link}</td>'


def _paired_head(headers: Sequence[str], paired: Sequence[bool]) -> str:
    """Return header rows in which each paired column spans "Ours" and "Published"."""
    groups, _, names = zip(*(header.rpartition(": ") for header in headers), strict=True)
    widths = [1 + pair for pair in paired]
    runs = itertools.groupby(zip(groups, widths, strict=True), key=lambda column: column[0])
    spans = [(group, sum(width for _, width in run)) for group, run in runs]
    rows = [
        "".join(f'<th colspan="{n}" class="group">{prose_as_html(text)}</th>' for text, n in row)
        for row in (spans, list(zip(names, widths, strict=True)))
        if any(text for text, _ in row)
    ]
    pair = '<th>Ours</th><th class="published">Published</th>'
    rows.append("".join(pair if is_paired else "<th></th>" for is_paired in paired))
    return "".join(f'<tr class="paired"><th></th>{row}</tr>' for row in rows)
