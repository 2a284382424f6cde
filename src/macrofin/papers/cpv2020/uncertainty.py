"""The sentence on simulation noise in the objective, which the tables and the report share."""

from macrofin.papers.cpv2020.constants import (
    NEAR_BEST,
    OBJECTIVE_RANGES,
    RESTRICTED_OBJECTIVE_RANGES,
)


def other_draws_note(*, restricted: bool = False) -> str:
    """Say how far the best objective moves with the draws; `restricted` is for θ1 = θ2 = 0."""
    ranges = RESTRICTED_OBJECTIVE_RANGES if restricted else OBJECTIVE_RANGES
    first, second = (f"{lowest} to {highest}" for lowest, highest in ranges)
    return (
        "The objective depends on the simulation's draws. With the paper's samples and "
        f"calibration, other draws give minima of {first} in period 1 and {second} in period 2. "
        f"That variation is at least about as large as the threshold of {NEAR_BEST:g} for a point "
        "that fits about as well."
    )
