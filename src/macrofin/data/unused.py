"""Name the files in data_raw/ that a run did not use, and say why. This imports no pandas."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from macrofin.data.catalogue import SOURCES, Source

_READ = (".csv.gz", ".csv", ".txt", ".tsv", ".xlsx", ".xls", ".zip", ".dta", ".gz")
_SETTINGS = {  # without which a source is never read
    "own_surprises": "surprises: own",
    "own_stocks": "stocks: own",
    "jarocinski_karadi": "surprises: jarocinski_karadi",
    "gorodnichenko_weber": "surprises: spliced",
}


def unused_files(data_raw: Path, used: Iterable[Path]) -> list[str]:
    """Return a line "Not used: FILE. Why, and what would make it count." for each such file.

    `used` are the paths of the files that the run read, or that the caller reports itself: pass
    the `path` of every `Location`, since those that are not the user's do no harm. README files,
    hidden files and data_raw/downloaded/ are never named. Nothing is written, and nothing raised.
    """
    read = {path.absolute() for path in used}
    files = _users_files(data_raw)
    taken = [path for path in files if path.absolute() in read]
    return [
        f"Not used: {path}. {_reason(path, data_raw, taken)}" for path in files if path not in taken
    ]


def _users_files(data_raw: Path) -> list[Path]:
    def is_users(path: Path) -> bool:
        parts = path.relative_to(data_raw).parts
        # Excel's lock files start with ~$; the last two are what Windows leaves in folders.
        hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in parts)
        notes = path.name.lower().startswith(("readme", "thumbs.db", "desktop.ini"))
        return parts[0] != "downloaded" and not hidden and not notes and not path.is_dir()

    return sorted(filter(is_users, data_raw.rglob("*")))


def _reason(path: Path, data_raw: Path, taken: list[Path]) -> str:
    stem, extension = _split(path.name)
    sources = _named(stem)
    if not sources:
        return _misnamed(path, data_raw)
    source = sources[0]
    if extension not in _READ:
        return f"Files of this type are not read: save it as {_place(source, data_raw, '.csv')}."
    folders = {(data_raw / source.path).parent for source in sources}
    if path.parent not in (folders if source.shares_name else {data_raw, *folders}):
        return f"It is not looked for in this folder: move it to {_place(source, data_raw)}."
    for other in taken:
        if _named(_split(other.name)[0]) == sources and (
            path.parent in (other.parent, data_raw) and not source.shares_name
        ):
            return f"{other} is used in its place."
    if source.key in _SETTINGS:
        return f"It is read only with `{_SETTINGS[source.key]}`, and by targets that need it."
    if path.parent != data_raw and len(sources) > 1 and not source.shares_name:
        return (
            "It stands in for one vintage, which this run's targets did not need. To use it for "
            f"every vintage, move it to {data_raw / path.name}."
        )
    return f"This run's targets did not need it ({source.title})."


def _misnamed(path: Path, data_raw: Path) -> str:
    """Guess the source from a name with additions, a FRED header, or a name with a slip."""
    stem, extension = _split(path.name)
    stems = {name: source for source in reversed(SOURCES.values()) for name in _stems(source)}
    words = f" {_words(stem)} "
    within = [name for name in stems if f" {_words(name)} " in words]
    series = [name for name in _header(path) if name in stems and stems[name].format == "fred"]
    if len(series) > 1:
        names = ", ".join(stems[name].name for name in series)
        return f"Files are found by name, one series each: copy it to {names} in {data_raw}."
    guesses = series or sorted(within, key=len, reverse=True)
    guesses = guesses or difflib.get_close_matches(stem, stems, n=1, cutoff=0.8)
    if not guesses and "fredgraph" in stem:
        return "Files are found by name: rename it after its series, as in GDPC1.csv."
    if not guesses:
        return "No source has this name. docs/data.md lists the names that are looked for."
    source = stems[guesses[0]]
    verb, extension = ("rename it to", extension) if extension in _READ else ("save it as", ".csv")
    setting = f", and set `{_SETTINGS[source.key]}`" if source.key in _SETTINGS else ""
    return f"Files are found by name: {verb} {_place(source, data_raw, extension)}{setting}."


def _place(source: Source, data_raw: Path, extension: str | None = None) -> str:
    path = PurePosixPath(source.name)
    name = path.stem + (extension or path.suffix)
    if source.shares_name:
        return f"{data_raw / 'fred_md' / name} or {data_raw / 'fred_qd' / name}"
    return str(data_raw / name)


def _split(name: str) -> tuple[str, str]:
    """Return a file's stem and extension, in lower case."""
    name = name.lower()
    extension = next((end for end in _READ if name.endswith(end)), PurePosixPath(name).suffix)
    return name.removesuffix(extension), extension


def _stems(source: Source) -> set[str]:
    stem = PurePosixPath(source.name).stem.lower()
    bare = stem.removesuffix("_csv")  # French's archives are named after what they hold
    return {stem, bare, f"{bare}_txt"} if bare != stem else {stem}


def _named(stem: str) -> list[Source]:
    return [source for source in SOURCES.values() if stem in _stems(source)]


def _words(text: str) -> str:
    return " ".join(re.findall(r"[a-z\d]+", text))


def _header(path: Path) -> list[str]:
    """Return the words in the first line of a file that FRED named after its graph."""
    if "fredgraph" not in path.name.lower() or not path.is_file():
        return []
    try:
        with path.open(encoding="utf-8", errors="replace") as file:
            return list(dict.fromkeys(_words(file.readline(2000).lower()).split()))
    except OSError:
        return []
