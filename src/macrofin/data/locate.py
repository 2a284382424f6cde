"""Decide where each source will come from: the user's own file, or else a download."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from macrofin.data.catalogue import Source
from macrofin.data.download import Downloader, Supply
from macrofin.data.faults import advice, passed_over, remedy
from macrofin.errors import DataError

Origin = Literal["user", "mirror", "publisher", "downloaded", "missing"]
EXTENSIONS = (".csv", ".txt", ".tsv", ".xlsx", ".xls", ".zip", ".dta", ".csv.gz", ".gz")


@dataclass(frozen=True)
class Location:
    """Where a source comes from, and the file to read once it has been fetched."""

    source: Source
    origin: Origin
    path: Path
    reason: str = ""  # what the user should be told, if anything
    notes: tuple[str, ...] = ()  # more to tell, which other sources may have in common
    found: Path | None = None  # of a download, the file that is or will be at `path`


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
    for key, supply in downloader.find(others, dry_run=dry_run).items():
        found[key] = download_location(supply, downloader)
    return {key: found[key] for key in wanted}


def download_location(supply: Supply, downloader: Downloader) -> Location:
    """Put the outcome of a search into words."""
    source, reason, notes = supply.source, "", advice(supply.source, supply.faults)
    if supply.origin == "missing":
        reason = downloader.why_missing(supply)
    else:
        notes = [*passed_over(source, supply.faults), *notes]
    path = downloader.copy(source)
    return Location(source, supply.origin, path, reason, tuple(notes), supply.file)


def users_file(source: Source, data_raw: Path, *, required: bool = True) -> Location | None:
    """Look in the source's subfolder, then in data_raw itself; letter case does not matter.

    With `required`, the absence of a file that only the user can supply is a DataError.
    """
    stem = Path(source.name).stem.lower()
    bare = stem.removesuffix("_csv")  # French's archives are named after what they hold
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
            f"{source.title} were asked for, but there is no such file. {remedy(source, data_raw)}"
        )
    return None
