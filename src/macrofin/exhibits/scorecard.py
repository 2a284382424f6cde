"""Which published numbers were reproduced, how close the others are, and why they differ."""

import csv
import io
import math
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from macrofin.exhibits.published import KINDS, Published
from macrofin.exhibits.records import Record, RecordedNumber, TableRecord
from macrofin.exhibits.text import csv_text, markdown

TITLE = "Our numbers against the published ones"
# Users' scripts read the columns up to `note`, so new ones go at the end.
COLUMNS = (
    *("paper", "exhibit", "quantity", "published", "ours", "tolerance", "status", "note"),
    *("kind", "by_construction", "relative_gap"),
    *("gap_in_standard_errors", "standard_error", "standard_error_source"),
    *("scenario", "table", "key"),
)
STATUSES = ("match", "differs", "not_comparable")
UNEXPLAINED = "unexplained"
STANDARD_ERRORS = 3  # simulation standard errors that are added to the tolerance
# The next three set how far our number may drift from the value for which a gap was explained,
# before the explanation is withdrawn. RULES gives the formula.
DRIFT_SHARE = 0.05  # share of the explained gap, or of the standard error if that is smaller
DATA_DRIFT = 0.005  # share of the value; about the effect of revised last digits in a short sample
# In standard errors. MCMC draws differ between processors. With 400 effective draws, two runs'
# means differ by √(2/400) = 0.07 posterior standard deviations, and rarely by more than this.
ESTIMATE_DRIFT = 0.25
RULES = (
    f"The tolerance is half a unit of the last printed digit, plus {STANDARD_ERRORS} standard "
    "errors of the difference where the numbers are simulated. Those errors are measured from the "
    "spread of our runs. Numbers from data cover the paper's own sample, so they get the rounding "
    "alone.",
    "The gap is ours less the published number. It is given relative to the published number, and "
    "in standard errors: the paper's where it prints one, else ours, else the simulation's. A "
    "posterior mean's standard error is the posterior standard deviation.",
    f"A cause is stored with the value of ours that it explains. The note says '{UNEXPLAINED}' if "
    "there is none, or if ours has moved from that value by more than the sum of: half a unit of "
    f"the last printed digit; {DRIFT_SHARE:.0%} of the explained gap or of the standard error, "
    f"whichever is smaller; for a statistic of the data, {DATA_DRIFT:.1%} of its value; and for "
    f"an estimate, {ESTIMATE_DRIFT:.0%} of our own standard error.",
)
Line = dict[str, str]  # one row of the scorecard: a published number, as text keyed by COLUMNS


def score_paper(
    paper: str, numbers: Iterable[Published], records: Mapping[str, Mapping[str, Record]]
) -> list[Line]:
    """Compare each published number of a paper with ours.

    `records` holds our exhibits, keyed by scenario and then by exhibit name.
    """
    lines = []
    for number in numbers:
        table = records.get(number.scenario, {}).get(number.exhibit)
        ours = table.numbers.get(number.key) if isinstance(table, TableRecord) else None
        lines.append(score(paper, number, ours))
    return lines


def score(paper: str, number: Published, ours: RecordedNumber | None) -> Line:
    """Compare one published number with ours, which is None if it was not computed.

    The two match if they differ by at most half a unit of the last printed digit, plus
    `STANDARD_ERRORS` simulation standard errors.
    """
    line = dict.fromkeys(COLUMNS, "") | {
        "paper": paper,
        "exhibit": number.exhibit.replace("_", " ").title(),
        "quantity": number.quantity,
        "published": number.printed,
        "kind": number.kind,
        "by_construction": "yes" if number.by_construction else "no",
        "scenario": number.scenario,
        "table": number.exhibit,
        "key": number.key,
    }
    if ours is None:
        note = number.not_comparable or "Not computed with these data and settings."
        return line | {"status": "not_comparable", "note": note}

    published = float(number.printed)
    gap = ours.value - published
    line["ours"] = f"{ours.value:z.6g}"
    if published:
        line["relative_gap"] = f"{gap / abs(published):z.4g}"
    error, source = _standard_error(number, ours)
    if error:
        line["gap_in_standard_errors"] = f"{gap / error:z.4g}"
        line["standard_error"], line["standard_error_source"] = f"{error:.4g}", source

    if number.not_comparable:
        notes = [_explanation(number, ours)] if number.cause else []
        note = " ".join([*notes, number.not_comparable])
        return line | {"status": "not_comparable", "note": note}
    tolerance = number.rounding + STANDARD_ERRORS * ours.sampling_error
    line["tolerance"] = f"{tolerance:.3g}"
    if abs(gap) <= tolerance * (1 + 1e-9):
        return line | {"status": "match"}
    return line | {"status": "differs", "note": _explanation(number, ours)}


def _standard_error(number: Published, ours: RecordedNumber) -> tuple[float, str]:
    """Return the standard error that scales the gap, and its source. It is 0 if there is none."""
    if number.standard_error:
        return number.standard_error, "paper"
    if ours.standard_error:
        return ours.standard_error, "ours"
    if ours.sampling_error:
        # A long simulation can be more precise than the printed digits. Add the variance of a
        # uniform rounding error, or a number that rounds to the printed one could seem far off.
        return math.hypot(ours.sampling_error, number.rounding / math.sqrt(3)), "simulation"
    return 0.0, ""


def _explanation(number: Published, ours: RecordedNumber) -> str:
    """Return the stored explanation of a gap, unless our number has since drifted too far."""
    cause = number.cause
    if cause is None:
        return f"{UNEXPLAINED}: no cause is on record."
    explained_gap = abs(cause.ours - float(number.printed))
    scale = min(explained_gap, _standard_error(number, ours)[0] or explained_gap)
    drift = number.rounding + DRIFT_SHARE * scale
    if number.kind == "data":
        drift += DATA_DRIFT * abs(cause.ours)
    elif number.kind == "estimate":
        drift += ESTIMATE_DRIFT * ours.standard_error
    if abs(ours.value - cause.ours) > drift:
        return f"{UNEXPLAINED}: the cause on record was written for a value of {cause.ours:g}."
    return cause.note


def is_counted(line: Line) -> bool:
    """Return whether a number tests the replication.

    Inputs do not, nor do numbers that hold by construction at any parameter values.
    """
    return line["kind"] != "input" and line["by_construction"] != "yes"


def by_paper(lines: Iterable[Line]) -> dict[str, list[Line]]:
    """Group the lines by paper."""
    groups: dict[str, list[Line]] = {}
    for line in lines:
        groups.setdefault(line["paper"], []).append(line)
    return groups


def by_kind(lines: Iterable[Line]) -> dict[tuple[str, str], list[Line]]:
    """Group the lines by paper and kind of number, keeping those for which `is_counted` holds."""
    return {
        (paper, kind): group
        for paper, rows in by_paper(lines).items()
        for kind in KINDS
        if (group := [row for row in rows if row["kind"] == kind and is_counted(row)])
    }


def by_exhibit(lines: Iterable[Line]) -> dict[tuple[str, str], tuple[list[Line], list[str]]]:
    """Group lines by paper and exhibit, with each group's distinct notes."""
    groups: dict[tuple[str, str], tuple[list[Line], list[str]]] = {}
    for line in lines:
        rows, notes = groups.setdefault((line["paper"], line["exhibit"]), ([], []))
        rows.append(line)
        if line["note"] and line["note"] not in notes:
            notes.append(line["note"])
    return groups


def count_statuses(lines: Iterable[Line]) -> Counter[str]:
    """Count each status, over the lines for which `is_counted` holds."""
    return Counter(line["status"] for line in lines if is_counted(line))


def gaps(lines: Iterable[Line], column: str) -> list[float]:
    """Return the absolute values in `column`, skipping the lines where it is empty."""
    return [abs(float(line[column])) for line in lines if line[column]]


def count_within_one_se(lines: Iterable[Line]) -> str:
    """Count the gaps of at most one standard error, as in "3 of 4"; empty if none has an s.e."""
    sizes = gaps(lines, "gap_in_standard_errors")
    return f"{sum(size <= 1 for size in sizes)} of {len(sizes)}" if sizes else ""


@dataclass(frozen=True)
class TextTable:
    """A table of plain text, which the Markdown file and the report both show."""

    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: Sequence[int]  # indices of the left-aligned columns; numbers are right-aligned

    def to_markdown(self) -> list[str]:
        rules = ["---" if i in self.text_columns else "--:" for i in range(len(self.heads))]
        header, *body = (
            f"| {' | '.join(map(markdown, row))} |" for row in (self.heads, *self.rows)
        )
        return [header, f"|{'|'.join(rules)}|", *body]


def status_table(lines: Iterable[Line]) -> TextTable:
    """Tabulate each paper's matches and differences, and its numbers that are not counted."""
    rows = []
    for paper, group in by_paper(lines).items():
        uncounted = Counter(line["kind"] == "input" for line in group if not is_counted(line))
        counts = [
            *(count_statuses(group)[status] for status in STATUSES),
            uncounted[True],
            uncounted[False],
        ]
        rows.append([paper, *map(str, counts)])
    heads = ("Paper", "Match", "Differs", "Not comparable", "Inputs", "By construction")
    return TextTable(heads, rows, [0])


def gap_table(lines: Iterable[Line]) -> TextTable:
    """Tabulate the statuses and the sizes of the gaps, by paper and kind of number."""
    rows = []
    for (paper, kind), group in by_kind(lines).items():
        relative = gaps(group, "relative_gap")
        median = f"{statistics.median(relative):.1%}" if relative else ""
        counts = (str(count_statuses(group)[status]) for status in STATUSES)
        rows.append([paper, kind, *counts, median, count_within_one_se(group)])
    heads = ("Paper", "Kind", "Match", "Differs", "Not comparable", "Median gap", "Within 1 s.e.")
    return TextTable(heads, rows, [0, 1])


def findings(lines: Sequence[Line]) -> list[str]:
    """Return sentences that summarise the scorecard.

    They say what the counts leave out, how many numbers lie within one published standard error,
    and which gaps are unexplained.
    """
    uncounted = [line for line in lines if not is_counted(line)]
    sentences = [
        "The counts of statuses leave out inputs, and the zeros and ones that hold by "
        "construction, at any parameters."
    ]
    if differing := sum(line["status"] == "differs" for line in uncounted):
        sentences[0] += (
            f" Of those, {differing} of {len(uncounted)} differ from the published numbers."
        )
    nouns = {"data": "statistics of the data", "estimate": "estimates", "model": "model results"}
    for (paper, kind), group in by_kind(lines).items():
        if count := count_within_one_se(x for x in group if x["standard_error_source"] == "paper"):
            sentences.append(
                f"{paper}: {count} {nouns[kind]} lie within one published standard error or "
                "posterior standard deviation, where the paper prints one."
            )
    unexplained = Counter(
        f"{line['paper']}, {line['exhibit']}"
        for line in lines
        if line["note"].startswith(UNEXPLAINED)
    )
    places = "; ".join(f"{count} in {place}" for place, count in unexplained.items())
    sentences.append(
        f"Gaps that are {UNEXPLAINED}: {places}."
        if unexplained
        else "Every number that differs has a note that was written for its present value."
    )
    return sentences


def match_summary(lines: Sequence[Line]) -> str:
    """Say how many of one exhibit's numbers match."""
    counts = count_statuses(lines)
    compared, uncounted = counts["match"] + counts["differs"], len(lines) - counts.total()
    parts = [f"{counts['match']} of {compared} match"] if compared else []
    others = {"not comparable": counts["not_comparable"], "not counted": uncounted}
    return ", ".join(parts + [f"{count} {name}" for name, count in others.items() if count])


def exhibit_table(lines: Iterable[Line], notes: Sequence[str]) -> TextTable:
    """Tabulate every number of one exhibit. Each status refers to its note by number."""
    rows = []
    for line in lines:
        kind = line["kind"] + (", by construction" if line["by_construction"] == "yes" else "")
        relative, in_errors = line["relative_gap"], line["gap_in_standard_errors"]
        mark = f" ({notes.index(line['note']) + 1})" if line["note"] else ""
        rows.append(
            [
                line["quantity"],
                kind,
                line["published"],
                line["ours"],
                line["tolerance"],
                relative and f"{float(relative):z.1%}",
                in_errors and f"{float(in_errors):z.2f}",
                line["standard_error_source"],
                line["status"].replace("_", " ") + mark,
            ]
        )
    heads = ("Quantity", "Kind", "Published", "Ours", "Tolerance", "Gap", "In s.e.", "Whose s.e.")
    return TextTable((*heads, "Status"), rows, [0, 1, 7, 8])


def to_csv(lines: Iterable[Line]) -> str:
    """Return a row for each published number."""
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        line | {key: csv_text(line[key]) for key in ("quantity", "note")} for line in lines
    )
    return text.getvalue()


def to_markdown(lines: Sequence[Line]) -> str:
    """Return a summary, then every number by exhibit, with each note given once."""
    text = ["# Scorecard", "", *status_table(lines).to_markdown(), ""]
    text += [f"- {markdown(sentence)}" for sentence in findings(lines)]
    text += ["", *gap_table(lines).to_markdown()]
    for rule in RULES:
        text += ["", rule]
    for (paper, exhibit), (rows, notes) in by_exhibit(lines).items():
        text += ["", f"## {paper}, {exhibit}", "", f"{match_summary(rows)}.", ""]
        text += exhibit_table(rows, notes).to_markdown()
        if notes:
            text += ["", *(f"{n}. {markdown(note)}" for n, note in enumerate(notes, 1))]
    return "\n".join([*text, ""])
