"""List the files in data_raw/ that a run did not use, each with the reason and the remedy."""

import difflib
import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from macrofin.data.catalogue import SOURCES, Source
from macrofin.encoding import decode_text

_READ_EXTENSIONS = (".csv.gz", ".csv", ".txt", ".tsv", ".xlsx", ".xls", ".zip", ".dta", ".gz")
_REQUIRED_SETTINGS = {  # these sources are read only with this setting
    "own_surprises": "surprises: own",
    "own_stocks": "stocks: own",
    "jarocinski_karadi": "surprises: jarocinski_karadi",
    "gorodnichenko_weber": "surprises: spliced",
}


def unused_files(data_raw: Path, used: Iterable[Path]) -> list[str]:
    """Return a line "Not used: FILE. Reason and remedy." for each unused file in `data_raw`.

    `used` are the files that the run read, or that the caller reports itself. It may include
    paths outside `data_raw`, so the `path` of every `Location` can be passed. README files, hidden
    files and data_raw/downloaded/ are never listed. This writes nothing and raises no error.
    """
    read = {path.absolute() for path in used}
    files = _users_files(data_raw)
    used_files = [path for path in files if path.absolute() in read]
    return [
        f"Not used: {path}. {_reason(path, data_raw, used_files)}"
        for path in files
        if path not in used_files
    ]


def _users_files(data_raw: Path) -> list[Path]:
    def is_users(path: Path) -> bool:
        parts = path.relative_to(data_raw).parts
        # Excel's lock files start with ~$; the last two are what Windows leaves in folders.
        hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in parts)
        notes = path.name.lower().startswith(("readme", "thumbs.db", "desktop.ini"))
        return parts[0] != "downloaded" and not hidden and not notes and not path.is_dir()

    return sorted(filter(is_users, data_raw.rglob("*")))


def _reason(path: Path, data_raw: Path, used_files: list[Path]) -> str:
    """Explain why a file was not used: its name, type or folder, another file, or a setting."""
    stem, extension = _split_name(path.name)
    sources = _sources_named(stem)
    if not sources:
        return _suggest_name(path, data_raw)
    source = sources[0]
    if extension not in _READ_EXTENSIONS:
        as_csv = _expected_path(source, data_raw, ".csv")
        return f"Files of this type are not read: save it as {as_csv}."
    folders = {(data_raw / source.path).parent for source in sources}
    if path.parent not in (folders if source.shares_name else {data_raw, *folders}):
        return (
            f"It is not looked for in this folder: move it to {_expected_path(source, data_raw)}."
        )
    for other in used_files:
        if _sources_named(_split_name(other.name)[0]) == sources and (
            path.parent in (other.parent, data_raw) and not source.shares_name
        ):
            return f"{other} is used in its place."
    if source.key in _REQUIRED_SETTINGS:
        return (
            f"It is read only with `{_REQUIRED_SETTINGS[source.key]}`, and by targets that need it."
        )
    if path.parent != data_raw and len(sources) > 1 and not source.shares_name:
        return (
            "It stands in for one vintage, which this run's targets did not need. To use it for "
            f"every vintage, move it to {data_raw / path.name}."
        )
    return f"This run's targets did not need it ({source.title})."


def _suggest_name(path: Path, data_raw: Path) -> str:
    """Suggest a rename, going by a FRED header, a known name within this one, or a likely typo."""
    stem, extension = _split_name(path.name)
    stems = {name: source for source in reversed(SOURCES.values()) for name in _stems(source)}
    words = f" {_words(stem)} "
    within = [name for name in stems if f" {_words(name)} " in words]
    series = [
        name for name in _fredgraph_header(path) if name in stems and stems[name].format == "fred"
    ]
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
    verb, extension = (
        ("rename it to", extension) if extension in _READ_EXTENSIONS else ("save it as", ".csv")
    )
    setting = (
        f", and set `{_REQUIRED_SETTINGS[source.key]}`" if source.key in _REQUIRED_SETTINGS else ""
    )
    return (
        f"Files are found by name: {verb} {_expected_path(source, data_raw, extension)}{setting}."
    )


def _expected_path(source: Source, data_raw: Path, extension: str | None = None) -> str:
    """Return where a user's file for this source belongs, as text for a message."""
    path = PurePosixPath(source.name)
    name = path.stem + (extension or path.suffix)
    if source.shares_name:
        return f"{data_raw / 'fred_md' / name} or {data_raw / 'fred_qd' / name}"
    return str(data_raw / name)


def _split_name(name: str) -> tuple[str, str]:
    """Return a file's stem and extension, in lower case."""
    name = name.lower()
    extension = next(
        (end for end in _READ_EXTENSIONS if name.endswith(end)), PurePosixPath(name).suffix
    )
    return name.removesuffix(extension), extension


def _stems(source: Source) -> set[str]:
    """Return the file names, in lower case and without extension, that a source may have."""
    stem = PurePosixPath(source.name).stem.lower()
    bare = stem.removesuffix("_csv")  # French's archives are named after what they hold
    return {stem, bare, f"{bare}_txt"} if bare != stem else {stem}


def _sources_named(stem: str) -> list[Source]:
    return [source for source in SOURCES.values() if stem in _stems(source)]


def _words(text: str) -> str:
    return " ".join(re.findall(r"[a-z\d]+", text))


def _fredgraph_header(path: Path) -> list[str]:
    """Return the words in the first line of a FRED download named fredgraph, or none."""
    if "fredgraph" not in path.name.lower() or not path.is_file():
        return []
    try:
        with path.open("rb") as file:
            first_line = decode_text(file.readline(2000))
    except OSError:
        return []
    return list(dict.fromkeys(_words(first_line.lower()).split()))
