"""Errors that a user can cause and fix. Each is shown as one message, with no traceback."""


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
