"""Text that several tables and figures print."""

from macrofin.papers.cw2020.inputs import CALIBRATIONS, FIGURE_PSI, MATURITIES, VARIANTS
from macrofin.papers.cw2020.results import PreferenceEstimates

CASES = {
    "gaussian": "Gaussian: our estimate, no preference shock",
    "published": "Stochastic volatility: published, no preference shock",
    "ours": "Stochastic volatility: our estimate, with the shock",
}
VARIANT_COLUMNS = {
    variant: f"{'With' if shock else 'Without'} the shock: {label}"
    for variant, (_, shock, label) in VARIANTS.items()
}
PSI_NOTE = "ψ = {two_factor} (two factors) or {four_factor} (four)".format(**FIGURE_PSI)
LONG_BOND = f"{MATURITIES[-1] / 12:g}-year nominal bond"
LEVEL_AND_SLOPE = (
    f"The level is the mean of {len(MATURITIES)} yields from {MATURITIES[0]} to {MATURITIES[-1]} "
    f"months, and the slope is the {MATURITIES[-1]}-month less the {MATURITIES[0]}-month yield."
)


def filled_in_values() -> str:
    """List the values that Table S1 lacks or prints rescaled, each with its origin."""
    symbols = {"sigma_c_pi": "σ(c, π)", "sigma_pi": "σ(π)", "sigma_c": "σ(c)"}
    given = CALIBRATIONS["two_factor"]
    values = (f"{s} = {given[name].mean} ({given[name].origin})" for name, s in symbols.items())
    return ", ".join(values).replace("-", "−")


def range_text(
    preferences: PreferenceEstimates, variant: str, quantity: str, digits: int = 2
) -> str | None:
    """Format a quantity's range over the near-optimal fits, or return None if none is stored."""
    if not (found := preferences.ranges.get(variant, {}).get(quantity)):
        return None
    return f"[{found.lowest:z.{digits}f}, {found.highest:z.{digits}f}]".replace("-", "−")


def ranges_note(preferences: PreferenceEstimates) -> str:
    """Explain the ranges, or why there are none."""
    if not preferences.ranges:
        return "These archived estimates have no ranges."
    return (
        "Brackets give the range over the preferences that we found to fit yields about as well, "
        "within one standard error of the difference in fit. The full range may be wider, and "
        "excludes uncertainty about the time-series parameters and the factors."
    )
