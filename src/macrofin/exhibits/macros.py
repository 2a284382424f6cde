"""Headline numbers as LaTeX macros."""

from collections.abc import Mapping

from macrofin.errors import SettingsError
from macrofin.exhibits.records import Record, TableRecord


def to_macros(headlines: Mapping[str, tuple[str, str]], records: Mapping[str, Record]) -> str:
    """Define each macro as the number with its (table, key), unless that table was not made."""
    lines = []
    for macro, (name, key) in headlines.items():
        if not isinstance(table := records.get(name), TableRecord):
            continue
        if key not in table.numbers:
            raise SettingsError(f"The macro {macro} is to print {key}, which {name} does not have.")
        value = table.numbers[key].value
        lines.append(f"\\newcommand{{\\{macro}}}{{\\ensuremath{{{value:z.2f}}}}}\n")
    return "".join(lines)
