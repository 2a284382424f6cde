"""Fill in the template of the replication README."""

import platform
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import psutil

from macrofin.exhibits.files import exhibit_files
from macrofin.exhibits.text import markdown
from macrofin.pipeline.replication.contents import DATA_STATEMENT, DataSet, ListedExhibit
from macrofin.pipeline.replication.run_time import JobTime, duration

TEMPLATE = Path(__file__).with_name("template.md")
OUTPUT_FOLDERS = ("data_processed", "figures", "tables")


def readme(
    *,
    headings: Mapping[str, str],
    provenance: Mapping[str, Mapping[str, Any]],
    exhibits: Sequence[ListedExhibit],
    skipped: Sequence[str],
    archived: Sequence[str],
    data: Sequence[DataSet],
    statement: str,
    times: Sequence[JobTime],
) -> str:
    """Return the README as Markdown. `headings` and `provenance` are by scenario.

    `skipped` names the exhibits whose data are missing, and `archived` the scenarios that have
    reference values. `statement` is the authors' own text on their data.
    """
    environment = jinja2.Environment(
        trim_blocks=True, keep_trailing_newline=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {
        "text": markdown,
        "code": code,
        "codes": lambda names: ", ".join(map(code, names)) or "none",
        "duration": duration,
    }
    first = next(iter(provenance.values()))
    own_code = {
        file: checksum
        for entry in provenance.values()
        for file, checksum in (entry["model_checksums"] | entry["script_checksums"]).items()
    }
    return environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        headings=headings,
        provenance=provenance,
        exhibits=exhibits,
        skipped=skipped,
        data=data,
        statement=statement,
        statement_file=DATA_STATEMENT.as_posix(),
        times=times,
        versions=first["versions"],
        effort=first["settings"]["effort"],
        own_code=dict(sorted(own_code.items())),
        unarchived=[name for name in headings if name not in archived],
        is_clone=Path("src/macrofin").is_dir(),
        machine=_machine(),
        megabytes=_output_bytes() / 1e6,
        exhibit_files=exhibit_files,
    )


def code(text: str) -> str:
    """Return text as inline code that is safe in a cell of a Markdown table."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    space = " " if "`" in text else ""
    return fence + space + " ".join(text.splitlines()).replace("|", r"\|") + space + fence


def _machine() -> str:
    memory = psutil.virtual_memory().total / 2**30
    return (
        f"{platform.system()} {platform.release()} on {platform.machine()}, with "
        f"{psutil.cpu_count()} logical processors and {memory:.0f} GB of memory"
    )


def _output_bytes() -> int:
    paths = (path for folder in OUTPUT_FOLDERS for path in Path(folder).rglob("*"))
    return sum(path.stat().st_size for path in paths if path.is_file())
