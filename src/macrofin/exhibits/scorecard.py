"""Which published numbers were reproduced."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from macrofin.exhibits.published import Published
from macrofin.exhibits.text import csv_text, markdown

COLUMNS = ("paper", "exhibit", "quantity", "published", "ours", "tolerance", "status", "note")
STATUSES = ("match", "differs", "not_comparable")
STANDARD_ERRORS = 3
RULE = (
    "The tolerance is half a unit of the last printed digit, plus three standard errors of the "
    "difference where the numbers are simulated. Those errors are measured from the spread of our "
    "runs. Numbers from data cover the paper's own sample, so they get the rounding alone."
)
Line = dict[str, str]


def score(paper: str, number: Published, exhibit: Mapping[str, Any] | None) -> Line:
    """Compare one number with ours in `exhibit`, the stored record of a table, if it was built."""
    line = dict.fromkeys(COLUMNS, "") | {
        "paper": paper,
        "exhibit": number.exhibit.replace("_", " ").title(),
        "quantity": number.quantity,
        "published": number.printed,
    }
    ours = exhibit["numbers"].get(number.quantity) if exhibit else None
    if ours is not None:
        line["ours"] = f"{ours:z.6g}"
    if exhibit is None or ours is None or number.not_comparable:
        note = number.not_comparable or "Not computed with these data and settings."
        return line | {"status": "not_comparable", "note": note}
    tolerance = number.rounding + STANDARD_ERRORS * exhibit["sampling_errors"].get(
        number.quantity, 0
    )
    line["tolerance"] = f"{tolerance:.3g}"
    if abs(ours - float(number.printed)) <= tolerance * (1 + 1e-9):
        return line | {"status": "match"}
    return line | {"status": "differs", "note": number.cause or "The cause is not known."}


def tally(lines: Iterable[Line]) -> dict[str, Counter[str]]:
    """Count the statuses by paper."""
    counts: dict[str, Counter[str]] = {}
    for line in lines:
        counts.setdefault(line["paper"], Counter())[line["status"]] += 1
    return counts


def to_csv(lines: Iterable[Line]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        line | {key: csv_text(line[key]) for key in ("quantity", "note")} for line in lines
    )
    return text.getvalue()


def to_markdown(lines: list[Line]) -> str:
    """A summary, then every number by exhibit, with each note given once."""
    text = [
        "# Scorecard",
        "",
        RULE,
        "",
        "| Paper | Match | Differs | Not comparable |",
        "|---|--:|--:|--:|",
    ]
    for paper, counts in tally(lines).items():
        text.append(f"| {paper} | {' | '.join(str(counts[status]) for status in STATUSES)} |")
    for (paper, exhibit), (rows, notes) in by_exhibit(lines).items():
        text += ["", f"## {paper}, {exhibit}", ""]
        text += ["| Quantity | Published | Ours | Tolerance | Status |", "|---|--:|--:|--:|---|"]
        for row in rows:
            mark = f" ({notes.index(row['note']) + 1})" if row["note"] else ""
            cells = [markdown(row[key]) for key in ("quantity", "published", "ours", "tolerance")]
            text.append(f"| {' | '.join(cells)} | {row['status'].replace('_', ' ')}{mark} |")
        text += [""] * bool(notes) + [f"{n}. {markdown(note)}" for n, note in enumerate(notes, 1)]
    return "\n".join([*text, ""])


def by_exhibit(lines: Iterable[Line]) -> dict[tuple[str, str], tuple[list[Line], list[str]]]:
    """Group lines by paper and exhibit, with each group's distinct notes."""
    groups: dict[tuple[str, str], tuple[list[Line], list[str]]] = {}
    for line in lines:
        rows, notes = groups.setdefault((line["paper"], line["exhibit"]), ([], []))
        rows.append(line)
        if line["note"] and line["note"] not in notes:
            notes.append(line["note"])
    return groups
