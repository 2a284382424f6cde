"""The estimated variants on their own simulated states."""

import math
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from macrofin.affine.bonds import price_bonds
from macrofin.affine.parameter_names import names
from macrofin.affine.priors import draw_prior, to_theta
from macrofin.papers.cw2020 import simulation
from macrofin.papers.cw2020.exhibits import tables
from macrofin.papers.cw2020.inputs import MATURITIES, MODELS, VARIANTS
from macrofin.papers.cw2020.results import PreferenceEstimates
from macrofin.papers.cw2020.sampling import prior_of
from macrofin.papers.cw2020.yield_fit import rebuild_model
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

ARCHIVED = Path(__file__).parents[2] / "archive/cw2020/estimates/preferences.json"
ESTIMATES = as_type(PreferenceEstimates, Result.load(ARCHIVED).values, ARCHIVED)


def table_of(estimates):
    solutions = SimpleNamespace(sample="", simulated=simulation.simulate_variants(estimates))
    numbers = tables.table_simulated(solutions).record().numbers
    return np.array([number.value for number in numbers.values()])


@pytest.fixture(scope="module")
def stored():
    return table_of(ESTIMATES).reshape(-1, len(VARIANTS))


def scaled(parameter, factor):
    """Return the estimates with one parameter changed in every variant that has it."""
    variants = {}
    for variant, (model, _, _) in VARIANTS.items():
        fitted = ESTIMATES.variant(variant)
        if hasattr(fitted, parameter):
            variants[variant] = replace(fitted, **{parameter: getattr(fitted, parameter) * factor})
        else:
            last = [i for i, name in enumerate(names(MODELS[model])) if parameter in name][-1]
            variants[variant] = replace(fitted, theta=fitted.theta.copy())
            variants[variant].theta[last] *= factor
    return replace(ESTIMATES, **variants)


# The last persistence is that of a volatility factor, or of growth in the Gaussian model.
@pytest.mark.parametrize("parameter", ["gamma", "psi", "phi_c", "phi_"])
def test_one_percent_of_a_parameter_moves_every_variant(stored, parameter):
    moved = table_of(scaled(parameter, 0.99)).reshape(stored.shape)
    assert (abs(moved - stored) > 1e-6 + 1e-4 * abs(stored)).any(axis=0).all()


@pytest.mark.parametrize("parameter", ["gamma", "psi", "phi_c", "phi_"])
def test_the_rounding_of_the_archive_moves_nothing(stored, parameter):
    moved = table_of(scaled(parameter, 1 + 1e-11)).reshape(stored.shape)
    np.testing.assert_allclose(moved, stored, rtol=1e-6, atol=1e-7)


@pytest.mark.parametrize("variant", ["two_factor", "two_factor_no_shock"])
def test_yields_and_their_error_are_those_of_a_solution_from_beta(variant):
    process, preferences = rebuild_model(ESTIMATES.variant(variant))
    rng = np.random.default_rng([simulation.SEED, MODELS["two_factor"]])
    states = process.simulate(simulation.MONTHS - 1, rng)
    bonds = price_bonds(process, preferences, ESTIMATES.variant(variant).beta)
    yields = 1200 * bonds.yields(states, MATURITIES)
    ours = simulation.simulate_variants(ESTIMATES).variant(variant)
    assert ours.mean_yield == pytest.approx(yields.mean(axis=0), rel=1e-5)
    error = math.sqrt(np.mean((yields - simulation.FLAT_YIELD) ** 2))
    assert ours.pricing_error == pytest.approx(error, rel=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_the_prior_is_evaluated_in_the_chains_coordinates(model, rng):
    prior = prior_of(model)
    z = draw_prior(prior, rng)
    assert simulation._unbounded(prior, to_theta(prior, z)) == pytest.approx(z)
