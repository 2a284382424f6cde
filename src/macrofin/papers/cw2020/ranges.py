"""The range of each estimate, and of what it implies, over the near-optimal fits to yields.

`macrofin.affine.identification` defines and finds those fits.
"""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Iterator

from macrofin.affine.bonds import price_bonds_at_ratio
from macrofin.affine.cross_section import PreferenceFit
from macrofin.affine.existence import critical_gamma
from macrofin.affine.process import TRENDS
from macrofin.arrays import Array
from macrofin.errors import InfinitePriceError
from macrofin.papers.cw2020.inputs import MATURITIES
from macrofin.papers.cw2020.labels import MATRIX_ENTRIES
from macrofin.papers.cw2020.moments import yield_moments
from macrofin.papers.cw2020.results import Range


def ranges(fits: Iterable[PreferenceFit], states: Array) -> dict[str, Range]:
    """Return each quantity's range over the `fits`, by its key in the tables."""
    values = defaultdict(list)
    for fit in fits:
        for name, value in _quantities(fit, states):
            values[name].append(float(value))
    return {name: Range(lowest=min(x), highest=max(x)) for name, x in values.items()}


def rounding_errors(by_variant: dict[str, dict[str, Range]]) -> dict[str, float]:
    """Return the tolerance of `snakemake check` for each end of a range: the range's width.

    An end is the point at which some search stopped, and another processor's rounding can move it.
    """
    return {
        f"ranges/{variant}/{name}/{end}": found.highest - found.lowest
        for variant, by_name in by_variant.items()
        for name, found in by_name.items()
        for end in ("lowest", "highest")
    }


def _quantities(fit: PreferenceFit, states: Array) -> Iterator[tuple[str, float]]:
    """Yield the key and value of each quantity whose range the tables report."""
    process, preferences, longest = fit.bonds.process, fit.preferences, MATURITIES[-1]
    moments = yield_moments(fit.bonds, states)
    yield from {
        "beta": fit.beta,
        "gamma": preferences.gamma,
        "psi": preferences.psi,
        "mean_pc": fit.mean_pc,
        "critical_gamma": critical_gamma(process, preferences),
        "slope": moments.slope,
        **moments.longest_premia(),
    }.items()
    if preferences.tilt.any():
        matrices = {"lambda_g": preferences.lambda_g, "phi_q": process.phi_g - preferences.tilt}
        for name, matrix in matrices.items():
            keys = (f"{name}/{key}" for key, _, _ in MATRIX_ENTRIES)
            yield from zip(keys, matrix[TRENDS, TRENDS].ravel(), strict=True)
    with contextlib.suppress(InfinitePriceError):  # the fit needs only nominal prices
        real = price_bonds_at_ratio(process, preferences, fit.mean_pc, longest, nominal=False)
        yield "real_yield", 1200 * real.yields(process.mean, longest)[0]
