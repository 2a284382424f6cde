"""Decide where each source will come from: the user's own file, or else a download."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from macrofin.data.catalogue import BENCHMARKS, Source
from macrofin.data.download import Downloader, SearchResult
from macrofin.data.failures import fallback_notes, general_advice, manual_remedy
from macrofin.errors import DataError, MacrofinError

Origin = Literal["user", "mirror", "publisher", "downloaded", "missing"]
EXTENSIONS = (".csv", ".txt", ".tsv", ".xlsx", ".xls", ".zip", ".dta", ".csv.gz", ".gz")


@dataclass(frozen=True)
class Location:
    """Where a source comes from, and the file to read once it has been fetched."""

    source: Source
    origin: Origin
    path: Path
    reason: str = ""  # why the source is missing, or which of the user's files is used
    notes: tuple[str, ...] = ()  # further messages, which several sources may share
    found: Path | None = None  # for a download, the validated file to be installed at `path`


def locate(
    sources: Iterable[Source], downloader: Downloader, *, dry_run: bool = False
) -> dict[str, Location]:
    """Find each source: the user's file, else the mirror, an earlier download, the publisher.

    A source that only the user can supply is never "missing": its absence is a DataError.
    """
    wanted = {source.key: source for source in sources}
    data_raw = downloader.data_raw
    found = {key: own for key, source in wanted.items() if (own := users_file(source, data_raw))}
    others = [source for key, source in wanted.items() if key not in found]
    for key, result in downloader.find(others, dry_run=dry_run).items():
        found[key] = download_location(result, downloader)
    return {key: found[key] for key in wanted}


def benchmarks_at_hand(downloader: Downloader) -> dict[str, Location]:
    """Return, by role, those of French's files that the user's returns can be compared with."""
    found = {role: _at_hand(source, downloader) for role, source in BENCHMARKS.items()}
    return {role: location for role, location in found.items() if location}


def _at_hand(source: Source, downloader: Downloader) -> Location | None:
    """Return a valid file for a source that can be had without contacting a server, or None.

    This is for sources that a build can do without, so nothing about them is an error.
    """
    try:
        if own := users_file(source, downloader.data_raw):
            return None if downloader.validation.read_error(source, own.path) else own
        result = downloader.find([source], dry_run=True)[source.key]
    except MacrofinError:
        return None
    return download_location(result, downloader) if result.file else None


def download_location(result: SearchResult, downloader: Downloader) -> Location:
    """Convert the downloader's result to a `Location`, with the messages for the user."""
    source, reason, notes = result.source, "", general_advice(result.source, result.failures)
    if result.origin == "missing":
        reason = downloader.missing_message(result)
    else:
        notes = [*fallback_notes(source, result.failures), *notes]
    path = downloader.copy(source)
    return Location(source, result.origin, path, reason, tuple(notes), result.file)


def users_file(source: Source, data_raw: Path, *, required: bool = True) -> Location | None:
    """Return the user's own file for a source, or None if there is none.

    The source's subfolder of `data_raw` is searched first, then `data_raw` itself. The name may
    have any letter case and any of `EXTENSIONS`. With `required`, the absence of a file that only
    the user can supply is a DataError.
    """
    stem = Path(source.name).stem.lower()
    bare = stem.removesuffix("_csv")  # French's NAME_CSV.zip contains NAME.csv
    stems = (stem, bare, f"{bare}_txt") if bare != stem else (stem,)
    names = [source.name.lower(), *(stem + suffix for stem in stems for suffix in EXTENSIONS)]

    for folder in ((data_raw / source.path).parent, data_raw):
        files = [path for path in sorted(folder.glob("*")) if path.name.lower() in names]
        if not files:
            continue
        path, *others = sorted(files, key=lambda file: names.index(file.name.lower()))
        if not path.is_file():
            raise DataError(f"{path} is a folder or a broken link, not a data file.")
        if source.shares_name and folder == data_raw:
            raise DataError(
                f"{path} could be FRED-MD or FRED-QD, whose files have the same name. "
                f"Move it into {data_raw / 'fred_md'} or {data_raw / 'fred_qd'}."
            )
        notes = []
        if source.vintage and folder == data_raw:
            notes.append(f"{path} stands in for {source.path}, the vintage of {source.vintage}.")
        if others:
            notes.append(f"{path} is used, not {' or '.join(other.name for other in others)}.")
        return Location(source, "user", path, " ".join(notes))

    if source.own and required:
        raise DataError(
            f"{source.title} were asked for, but there is no such file. "
            f"{manual_remedy(source, data_raw)}"
        )
    return None
