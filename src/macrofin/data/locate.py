"""Decide where each source will come from. Nothing is written here."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from macrofin.data.catalogue import Source
from macrofin.data.web import probe
from macrofin.errors import DataError, SettingsError

Origin = Literal["user", "mirror", "publisher", "downloaded", "missing"]
EXTENSIONS = (".csv", ".txt", ".tsv", ".xlsx", ".xls", ".zip")


@dataclass(frozen=True)
class Location:
    """Where a source comes from, and the file to read once it has been fetched."""

    source: Source
    origin: Origin
    path: Path
    reason: str = ""  # what the user should be told, if anything


def locate(
    sources: Iterable[Source], data_raw: Path, *, mirror: str | None, offline: bool
) -> dict[str, Location]:
    """Find each source: the user's file, else the mirror, an earlier download, the publisher.

    A source that only the user can supply is never "missing": its absence is a DataError.
    """
    wanted = {source.key: source for source in sources}
    found = {key: own for key, source in wanted.items() if (own := _users_file(source, data_raw))}

    def remaining() -> list[Source]:
        return [source for key, source in wanted.items() if key not in found]

    def copy(source: Source) -> Path:
        return data_raw / "downloaded" / source.path

    mirror_faults = probe_mirror(remaining(), mirror) if mirror else {}
    for source in remaining():
        if mirror and not mirror_faults[source.key]:
            found[source.key] = Location(source, "mirror", copy(source))
        elif copy(source).is_file():
            found[source.key] = Location(source, "downloaded", copy(source))

    faults = {} if offline else probe({source.url for source in remaining() if source.url})
    for source in remaining():
        fault = faults.get(source.url, "offline") if source.url else "no public address"
        if fault is None:
            found[source.key] = Location(source, "publisher", copy(source))
        else:
            causes = f"mirror: {mirror_faults[source.key]}; " if mirror else ""
            reason = f"{source.title} cannot be had ({causes}publisher: {fault}). "
            reason += remedy(source, data_raw)
            found[source.key] = Location(source, "missing", copy(source), reason)
    return {key: found[key] for key in wanted}


def remedy(source: Source, data_raw: Path = Path("data_raw")) -> str:
    """Say which file to place where by hand."""
    if source.own:
        return f"Save it as {data_raw / source.path}, in the layout given in docs/data.md."
    # A vintage goes into its subfolder, or it would stand in for the other vintages too.
    place = data_raw / (source.path if source.vintage or source.shares_name else source.name)
    if source.url is None:
        return f"Get {source.name} from {source.credit} and save it as {place}."
    return f"Download {source.url} by hand and save it as {place}."


def in_mirror(source: Source, mirror: str) -> Path | str:
    """Return where a mirror would keep a source: a path for a folder, else a URL."""
    if _is_url(mirror):
        return f"{mirror.rstrip('/')}/{source.path}"
    return Path(mirror).expanduser() / source.path


def probe_mirror(sources: Iterable[Source], mirror: str) -> dict[str, str | None]:
    """Return, by key, why the mirror cannot supply a source, or None if it can."""
    places = {source.key: str(in_mirror(source, mirror)) for source in sources}
    if _is_url(mirror):
        faults = probe(places.values())
        return {key: faults[url] for key, url in places.items()}
    if not Path(mirror).expanduser().is_dir():
        raise SettingsError(
            f"The mirror '{mirror}' is neither a folder nor an http(s) address. "
            "Correct or remove the setting `mirror` or the variable MACROFIN_MIRROR."
        )
    return {key: None if Path(path).is_file() else "no such file" for key, path in places.items()}


def _is_url(mirror: str) -> bool:
    return mirror.lower().startswith(("http://", "https://"))


def _users_file(source: Source, data_raw: Path) -> Location | None:
    """Look in the source's subfolder, then in data_raw itself; letter case does not matter."""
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

    if source.own:
        raise DataError(
            f"{source.title} were asked for, but there is no such file. {remedy(source, data_raw)}"
        )
    return None
