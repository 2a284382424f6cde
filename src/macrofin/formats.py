"""The version of the files that users keep."""

from pathlib import Path

from macrofin.errors import SettingsError

FORMAT = 1  # of calibration files, scenario files and stored results


def check_format(version: object, path: Path, newest: int = FORMAT) -> None:
    """Refuse a file that a later release wrote."""
    if str(version) not in (known := [str(number) for number in range(1, newest + 1)]):
        raise SettingsError(
            f"{path} has format {version}, but this version of macrofin reads format "
            f"{' or '.join(known)}."
        )
