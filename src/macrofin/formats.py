"""The format version of calibration files, scenario files and stored results."""

from pathlib import Path

from macrofin.errors import SettingsError

FORMAT = 1  # the version that this release writes


def check_format(version: object, path: Path, newest: int = FORMAT) -> None:
    """Raise SettingsError unless a file's format version is between 1 and `newest`."""
    if str(version) not in (known := [str(number) for number in range(1, newest + 1)]):
        raise SettingsError(
            f"{path} has format {version}, but this version of macrofin reads format "
            f"{' or '.join(known)}."
        )
