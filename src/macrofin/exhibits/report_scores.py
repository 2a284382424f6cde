"""The scorecard's rows in the report's own names, symbols and digits."""

import re
from collections.abc import Iterable, Mapping, Sequence

from macrofin.exhibits.records import TableRecord
from macrofin.exhibits.scorecard import Line
from macrofin.exhibits.sections import Chapter


def page_lines(lines: Iterable[Line], chapters: Sequence[Chapter]) -> list[Line]:
    """Return the scorecard's rows as the page shows them, with these further keys.

    `id` is the row's anchor, `article` its exhibit's, and `back` that of its cell or exhibit, if
    the page has either. `chapter` is the paper's key, and `title` the exhibit's title. `counted_as`
    is its column in the summary. `shown`, `gap`, `errors` and `verdict` are the cells' text.
    """
    by_key = {chapter.key: chapter for chapter in chapters}
    captions = {chapter.key: chapter.captions() for chapter in chapters}
    return [
        _page_line(line, by_key[line["paper"]], captions[line["paper"]])
        for line in lines
        if line["paper"] in by_key
    ]


def _page_line(line: Line, chapter: Chapter, captions: Mapping[str, str]) -> Line:
    name, key = line["table"], line["key"]
    section = next((x for x in chapter.having(name) if x.scenario == line["scenario"]), None)
    table = section.exhibits[name] if section else None
    number = table.numbers.get(key) if isinstance(table, TableRecord) else None
    anchor, article = f"{line['scenario']}-{name}-{key}", f"{chapter.key}-{name}"
    back = article if name in captions else ""
    if isinstance(table, TableRecord) and f'data-key="{key}"' in table.html:
        back = f"cell-{anchor}"
    quantity = (number.label if number else line["quantity"]).replace(" | ", " · ")
    if section and section.scenario != chapter.key:
        quantity += f" ({chapter.label(section)})"

    status = line["status"].replace("_", " ")
    uncounted = "by construction" if line["by_construction"] == "yes" else ""
    uncounted = "input" if line["kind"] == "input" else uncounted
    digits = max(number.digits if number else 0, len(line["published"].partition(".")[2]))
    formats = {"ours": f"z.{digits}f", "relative_gap": "z.1%", "gap_in_standard_errors": "z.2f"}
    ours, gap, errors = (line[x] and format(float(line[x]), spec) for x, spec in formats.items())
    numbers = {"published": line["published"], "shown": ours, "gap": gap, "errors": errors}
    return {
        **line,
        **{column: text.replace("-", "−") for column, text in numbers.items()},
        "id": anchor,
        "article": article,
        "back": back,
        "chapter": chapter.key,
        "paper": chapter.title,
        "exhibit": captions.get(name, line["exhibit"]),
        "title": chapter.exhibit_title(name),
        "quantity": quantity,
        "counted_as": uncounted or status,
        "verdict": f"{uncounted} ({status})" if uncounted else status,
        "note": re.sub(r"\b(table|figure)_\w+", lambda x: captions.get(x[0], x[0]), line["note"]),
    }
