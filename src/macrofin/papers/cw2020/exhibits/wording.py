"""Text that both the tables and the figures print."""

from macrofin.papers.cw2020.inputs import MATURITIES

CASES = {
    "gaussian": "Gaussian: our estimate, no preference shock",
    "published": "Stochastic volatility: published, no preference shock",
    "ours": "Stochastic volatility: our estimate, with the shock",
}
LONG_BOND = f"{MATURITIES[-1] / 12:g}-year nominal bond"
LEVEL_AND_SLOPE = (
    f"The level is the mean of {len(MATURITIES)} yields from {MATURITIES[0]} to {MATURITIES[-1]} "
    f"months, and the slope is the {MATURITIES[-1]}-month less the {MATURITIES[0]}-month yield."
)
