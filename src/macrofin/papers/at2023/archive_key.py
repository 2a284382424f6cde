"""The priors and fixed values in the form in which they are stored with each estimate.

An archived estimate is used only if its stored settings equal the current ones. Including the
priors means that it is no longer used after an edit of parameters.py.
"""

import re
from typing import Any

from macrofin.estimation.mcmc.priors import Prior
from macrofin.papers.at2023.parameters import PARAMETERS

# Release 0.1.0 stored text: a prior in this form, and a fixed value as its digits.
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[+-]\d+)?"
_PRIOR = rf"Prior\(family='(\w+)', mean=({_NUMBER}), sd=({_NUMBER}), floor=({_NUMBER})\)"


def parameter_settings() -> dict[str, dict[str, str | float] | float]:
    """Return each parameter's prior or fixed value, in natural units."""
    settings: dict[str, dict[str, str | float] | float] = {}
    for name, spec in PARAMETERS.items():
        if isinstance(prior := spec.prior_or_value, Prior):
            settings[name] = _prior_setting(prior.family, prior.mean, prior.sd, prior.floor)
        else:
            settings[name] = float(prior)
    return settings


def migrate_parameter(name: str, stored: Any) -> Any:
    """Parse a setting that release 0.1.0 stored as text. Return any other value unchanged."""
    if not isinstance(stored, str):
        return stored
    if (name, stored) == ("spending", "0.17"):
        # Release 0.1.0 had a wrong default share. Match its archive to today's default, so that it
        # can still be used. `Posterior` keeps the stored share, and warns about it.
        return 0.37
    if found := re.fullmatch(_PRIOR, stored):
        family, *numbers = found.groups()
        return _prior_setting(family, *map(float, numbers))
    return float(stored) if re.fullmatch(_NUMBER, stored) else stored


def _prior_setting(family: str, mean: float, sd: float, floor: float) -> dict[str, str | float]:
    """Return a prior's stored form, whose keys do not depend on the field names of `Prior`."""
    return {"family": family, "mean": float(mean), "sd": float(sd), "floor": float(floor)}
