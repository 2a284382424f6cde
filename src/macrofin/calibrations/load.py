"""Load a calibration by name or from a file, for a built-in model or a Dynare model."""

from pathlib import Path

from macrofin.calibrations.calibration import DYNARE, Calibration, from_content, shipped_files
from macrofin.calibrations.dynare import load_dynare
from macrofin.calibrations.starter import KEY_BY_SUFFIX
from macrofin.errors import SettingsError
from macrofin.validation import read_yaml, unknown_name


def load_calibration(name_or_path: str | Path) -> Calibration:
    """Load a calibration.

    Parameters
    ----------
    name_or_path
        A shipped calibration's name, such as "pr2020", or the path of a YAML file, which may name
        [a Dynare file](dynare.md).

    Returns
    -------
    Calibration
        Parameters in the papers' units. Its method `economy` converts them for `solve`.
    """
    shipped = shipped_files()
    path = shipped.get(str(name_or_path), Path(name_or_path))
    if not path.suffix and not path.is_file():
        raise SettingsError(unknown_name("calibration", name_or_path, shipped))
    if path.suffix.lower() in KEY_BY_SUFFIX:
        raise SettingsError(
            f"{path} needs a calibration file beside it, which says what consumption growth, "
            "inflation and the nominal rate are. The command `macrofin price`, given this file, "
            "prints one to fill in. See docs/dynare.md."
        )
    content = read_yaml(path)
    if content.get("model") == DYNARE:
        return load_dynare(path, content)
    try:
        return from_content(content)
    except SettingsError as error:
        raise SettingsError(f"{path}: {error}") from None
