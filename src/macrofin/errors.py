"""Errors that a user can cause and fix. Each is shown as one message, with no traceback."""

import errno


class MacrofinError(Exception):
    """Base of every error whose message names the cause and the remedy."""


class SettingsError(MacrofinError):
    """A calibration, scenario, configuration or argument is not valid."""


class DataError(MacrofinError):
    """A data file cannot be read, or holds something other than the series asked for."""


class DownloadError(MacrofinError):
    """A source could not be fetched."""


class EquilibriumError(MacrofinError):
    """The macro block has no stable equilibrium, or several and no way to choose."""


class InfinitePriceError(MacrofinError):
    """The claim to all future consumption has no finite price."""


class NumericsError(MacrofinError):
    """A solver or an estimator cannot give an answer that can be trusted."""


class MacrofinWarning(UserWarning):
    """A result was computed, but there is a reason to doubt it."""


# The ways in which the file system can stop a correct program, each with its remedy.
_FILE_SYSTEM_REMEDIES = {
    errno.ENOSPC: "Free some space on that disk",
    errno.EDQUOT: "Free some space on that disk",
    errno.EACCES: "Change its permissions, or work in a folder of your own",
    errno.EPERM: "Change its permissions, or work in a folder of your own",
    errno.EROFS: "Copy the project to a folder that you can write to",
    errno.ENAMETOOLONG: "Use a shorter name",
}


def user_message(error: BaseException | None) -> str | None:
    """Return the message for an error that the user can put right, or None for a bug."""
    if isinstance(error, MacrofinError):
        return str(error)
    if isinstance(error, OSError) and error.errno in _FILE_SYSTEM_REMEDIES:
        file = f": {error.filename}" if error.filename else ""
        return f"{error.strerror}{file}. {_FILE_SYSTEM_REMEDIES[error.errno]}, and run again."
    return None
