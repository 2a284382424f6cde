"""The priors and fixed values as plain numbers, by which an archived estimate is recognised.

They are among each estimate's settings, so that no stored run outlives an edit of parameters.py.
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
    """Return a parameter's setting from the text of release 0.1.0. Anything else stays as it is."""
    if not isinstance(stored, str):
        return stored
    if (name, stored) == ("spending", "0.17"):
        # That release's archive must go on serving. It keeps its own share, and warns of it.
        return 0.37
    if found := re.fullmatch(_PRIOR, stored):
        family, *numbers = found.groups()
        return _prior_setting(family, *map(float, numbers))
    return float(stored) if re.fullmatch(_NUMBER, stored) else stored


def _prior_setting(family: str, mean: float, sd: float, floor: float) -> dict[str, str | float]:
    """The keys are spelt out, so that renaming a field of `Prior` cannot change them."""
    return {"family": family, "mean": float(mean), "sd": float(sd), "floor": float(floor)}
