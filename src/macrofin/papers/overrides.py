"""Check the parameter values that a scenario file fixes."""

from collections.abc import Mapping

from macrofin.validation import in_interval, unknown_name


def check_overrides(overrides: Mapping[str, float], allowed: Mapping[str, str]) -> None:
    """Raise a ValueError for an unknown parameter, or for a value outside its interval.

    `allowed` gives each parameter's interval, written like "[0, 1)" or "(0, inf)".
    """
    for name, value in overrides.items():
        if name not in allowed:
            raise ValueError(unknown_name("parameter", name, allowed))
        if not in_interval(allowed[name], value):
            raise ValueError(f"{name} must lie in {allowed[name]}, not {value:g}.")
