"""One evaluation of Amisano and Tristani's posterior, against plain NumPy.

Run `python -m benchmarks.posterior` from the project's folder. Both sides solve the model with the
project's perturbation solver, price bonds to ten years, and filter 172 simulated quarters.
"""

from benchmarks.timing import seconds  # isort: skip

import numpy as np

from benchmarks import numpy_posterior
from macrofin.dsge.switching.moments import state_moments
from macrofin.dsge.switching.paths import simulate
from macrofin.dsge.switching.solution import stack
from macrofin.papers.at2023.coordinates import Coordinates
from macrofin.papers.at2023.likelihood import (
    OBSERVABLES,
    LogPosterior,
    observed,
    split_parameters,
    structural,
)
from macrofin.papers.at2023.model import solve

QUARTERS, ROUNDS = 172, 20
PRIORS, FIXED = split_parameters({})
COORDINATES = Coordinates(PRIORS, FIXED)


def plain(free, data):
    """Return the log posterior at `free`, with the bonds and the filter in plain NumPy."""
    values, log_prior = COORDINATES.from_free(free)
    values |= FIXED
    economy = solve(structural(values), assets=False)
    dynamics, exposure = economy.dynamics, economy.exposures["nominal"]
    yields = numpy_posterior.yields(dynamics, economy.rows("i"), exposure, (12, 40))
    outputs = stack(economy.rows("pi", "dc", "dy", "i"), yields)
    errors = [values[f"error_{name}"] for name in OBSERVABLES]
    log_likelihoods, *_ = numpy_posterior.kim_filter(
        dynamics, outputs, errors, *state_moments(dynamics), data
    )
    return log_prior + log_likelihoods.sum()


if __name__ == "__main__":
    values = {name: prior.mean for name, prior in PRIORS.items()}
    economy, rng = solve(structural(FIXED | values)), np.random.default_rng(0)
    data = simulate(economy.dynamics, QUARTERS, 1, rng).of(observed(economy))[:, 0]
    data[:22, -1] = np.nan
    ours, free = LogPosterior(data, PRIORS, FIXED), COORDINATES.to_free(values)
    assert np.isclose(ours(free), plain(free, data), rtol=1e-8, atol=0), "the two sides differ"

    # Alternate the two sides, so that both run under the same load on the machine.
    sides = (lambda: plain(free, data), lambda: ours(free))
    times = [[seconds(side, repeats=3)[0] for side in sides] for _ in range(ROUNDS)]
    theirs, own = 1e3 * np.min(times, axis=0)
    print(f"NumPy {theirs:.1f} ms, ours {own:.2f} ms, ratio {theirs / own:.1f}")
