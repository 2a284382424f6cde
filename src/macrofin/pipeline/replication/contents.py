"""The data sets and the exhibits that a replication package lists."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from macrofin.data.catalogue import SOURCES
from macrofin.encoding import decode_text
from macrofin.pipeline.manifest import DataFile
from macrofin.pipeline.own_scripts import CUSTOM
from macrofin.pipeline.plan import DATA_RAW

DATA_STATEMENT = CUSTOM / "data_sources.md"  # the authors' own words on their data
PUBLIC = {source.path: source for source in SOURCES.values() if not source.own}


@dataclass(frozen=True, kw_only=True)
class Program:
    """What makes an exhibit. `code` is a module or a script, with a function called `name`."""

    scenario: str
    name: str
    rule_name: str
    code: str
    inputs: tuple[str, ...]


@dataclass(frozen=True)
class ListedExhibit:
    """An exhibit, with its status labels and the data files that it depends on."""

    program: Program
    title: str
    marks: tuple[str, ...]
    data: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class DataSet:
    """One version of a data file. `file` is its name in the provenance."""

    file: str
    sha256: str
    title: str = "The authors' own file"
    credit: str = ""  # empty unless it is one of the catalogue's public sources
    url: str | None = None
    path: str | None = None  # in the project; None if only archived estimates stand for it
    by_hand: bool = True  # whether the authors, and not the workflow, put it at `path`
    dates: str = ""


def data_sets(
    used: Iterable[tuple[str, str]], read: Iterable[DataFile], named: Mapping[str, str]
) -> list[DataSet]:
    """Return each data file once for each checksum under which it enters the results.

    `used` has the names and checksums behind the exhibits, `read` the files behind this build's
    panels, and `named` the checksums of the files that the user's own scripts and rules read.
    """
    found = {(x, sha): DataSet(file=x, sha256=sha, path=x) for x, sha in named.items()}
    found |= {(file.file, file.sha256): _as_read(file) for file in read}
    for name, checksum in used:
        found.setdefault((name, checksum), _as_archived(name, checksum))
    return [found[key] for key in sorted(found)]


def data_statement() -> str:
    """Return the authors' Markdown text on their data, or an empty string."""
    return decode_text(DATA_STATEMENT.read_bytes()).strip() if DATA_STATEMENT.is_file() else ""


def _as_read(file: DataFile) -> DataSet:
    by_hand = file.origin == "user"
    source = next((source for source in PUBLIC.values() if source.title == file.title), None)
    if not by_hand:
        path = (DATA_RAW / "downloaded" / file.file).as_posix()
    elif any(file.title == known.title for known in SOURCES.values()):
        path = (DATA_RAW / file.file).as_posix()
    else:  # `own_data` gives the whole path
        path = file.file
    return DataSet(
        file=file.file,
        sha256=file.sha256,
        title=file.title.replace("Your own", "The authors' own"),
        credit=source.credit if source else "",
        url=source.url if source else None,
        path=path,
        by_hand=by_hand,
        dates=f"{file.first} to {file.last}",
    )


def _as_archived(name: str, checksum: str) -> DataSet:
    """Describe a file that this build did not read. A copy placed by hand has only its name."""
    by_stem = {PurePosixPath(x).stem.lower(): source for x, source in reversed(PUBLIC.items())}
    if source := PUBLIC.get(name) or by_stem.get(name.partition(".")[0].lower()):
        return DataSet(
            file=name, sha256=checksum, title=source.title, credit=source.credit, url=source.url
        )
    return DataSet(file=name, sha256=checksum)
