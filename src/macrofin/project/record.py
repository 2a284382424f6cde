"""Read and write macrofin.json, which records a project's release and its files' checksums."""

import json
import re
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path, PureWindowsPath

from macrofin.errors import SettingsError

RECORD = "macrofin.json"
RECORD_FORMAT = 1
# Release 0.1.0 wrote no record. This is the one that it would have written.
FIRST_RECORD = Path(__file__).with_name("release_0.1.0.json")


@dataclass(frozen=True)
class Record:
    """The checksums of the files as they were shipped. The user may have edited them since.

    During an upgrade, `release` is already the new one while `files` are still the old ones.
    `unfinished` then holds the notes for the summary, so that a second run can print them if the
    first is interrupted.
    """

    release: str
    files: dict[str, str]  # checksums by path
    unfinished: list[str] | None = None
    bare: bool = False  # made by `init --bare`, so an upgrade adds no scenario and no archive

    def to_bytes(self) -> bytes:
        """Return the content of macrofin.json."""
        content = {
            "format": RECORD_FORMAT,
            "release": self.release,
            "files": dict(sorted(self.files.items())),
        }
        if self.bare:
            content["bare"] = True
        if self.unfinished is not None:
            content["unfinished"] = self.unfinished
        return json.dumps(content, indent=1).encode() + b"\n"


def installed_release() -> str:
    """Return the version of the installed package."""
    return version("macrofin")


def read_record(path: Path) -> Record:
    """Read a record. Raise a SettingsError if it is damaged, or comes from a later release."""
    try:
        content = json.loads(path.read_bytes())
        installed = installed_release()
        if content["format"] > RECORD_FORMAT or _version_numbers(
            content["release"]
        ) > _version_numbers(installed):
            raise SettingsError(
                f"{path} is from a newer macrofin ({content.get('release', 'unknown')}) than the "
                f"installed {installed}. Install that release or a later one. Nothing was changed."
            )
        bare = content.get("bare") is True
        record = Record(content["release"], content["files"], content.get("unfinished"), bare)
        if _is_valid(record):
            return record
    except OSError as error:
        raise SettingsError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise SettingsError(
        f"{path} is damaged. Restore it from git, or delete it and run `macrofin upgrade`."
    )


def _version_numbers(release: str) -> list[int]:
    """Turn 0.10.0 or 0.10.0rc1 into [0, 10, 0]."""
    if not (numbers := re.match(r"\d+(\.\d+)*", release)):
        raise ValueError(release)
    return [int(number) for number in numbers.group().split(".")]


def _is_valid(record: Record) -> bool:
    """Check the types, and that every path lies inside the project, as an upgrade may delete it."""
    paths = map(PureWindowsPath, record.files)  # this class splits at both / and \
    texts = [*record.files.values(), *(record.unfinished or [])]
    return all(isinstance(text, str) for text in texts) and not any(
        path.anchor or ".." in path.parts for path in paths
    )
