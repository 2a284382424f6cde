"""The six observables, and the posterior density of the parameters given them."""

import math
import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.data.samples import select
from macrofin.dsge.first_order import DeterminacyError
from macrofin.dsge.switching.kim_filter import kim_filter
from macrofin.dsge.switching.solution import Quadratic, stack
from macrofin.dsge.switching.state_space import StateSpace, state_space
from macrofin.errors import EquilibriumError, MacrofinWarning, NumericsError, SettingsError
from macrofin.estimation.mcmc.priors import Prior, from_free, to_free
from macrofin.papers.at2023.coordinates import Coordinates
from macrofin.papers.at2023.model import (
    CHAINS,
    Economy,
    Parameters,
    SteadyStateError,
    chains_of,
    solve,
)
from macrofin.papers.at2023.parameters import ANNUAL, PARAMETERS, error_parameter

OBSERVABLES = (
    "inflation",
    "consumption_growth",
    "output_growth",
    "funds_rate",
    "yield_3y",
    "yield_10y",
)
REJECTIONS = ("no_steady_state", "no_unique_solution", "no_likelihood")
SHORTEST_SAMPLE = 40  # quarters
LAST_ORDINARY_QUARTER = pd.Period("2008Q4")  # before the policy rate is at its lower bound


def observations(panel: pd.DataFrame, start: str, end: str | None) -> pd.DataFrame:
    """Return the sample in quarterly decimals. The 10-year yield is NaN until its series begins."""
    sample = select(panel, OBSERVABLES[:-1], start, end, name="sample")
    first, last = sample.index[[0, -1]]
    begins = max(first, panel["yield_10y"].first_valid_index() or first)
    if (last - begins).n + 1 < SHORTEST_SAMPLE:
        raise SettingsError(
            f"The setting 'sample' leaves fewer than {SHORTEST_SAMPLE} quarters with all six "
            f"series, from {begins} to {last}. Use a longer sample."
        )
    if last > LAST_ORDINARY_QUARTER:
        warnings.warn(
            f"The sample runs past {LAST_ORDINARY_QUARTER}, but the model has no lower bound on "
            "the policy rate, and no shock like that of 2020.",
            MacrofinWarning,
            stacklevel=2,
        )
    return sample.join(select(panel, ["yield_10y"], begins, last, name="sample")) / ANNUAL


def structural(values: Mapping[str, float]) -> Parameters:
    """Return the model's parameters, leaving out the measurement errors."""
    return Parameters(**{name: x for name, x in values.items() if not name.startswith("error_")})


def observed(economy: Economy) -> Quadratic:
    """Return the decision rules of the `OBSERVABLES`, in quarterly decimals."""
    return stack(economy.rows("pi", "dc", "dy", "i"), economy.bonds([12, 40]).yields)


def system_at(values: Mapping[str, float]) -> StateSpace:
    """Solve the model, and return its state-space form. `values` has every parameter."""
    economy = solve(structural(values), assets=False)
    errors = [values[error_parameter(name)] for name in OBSERVABLES]
    return state_space(economy.dynamics, observed(economy), errors)


def last_regimes(values: Mapping[str, float], data: Array) -> dict[str, float]:
    """Return the filtered probability that each chain is high in the last quarter of `data`."""
    regimes = kim_filter(system_at(values), data).regimes[-1]
    return dict(zip(CHAINS, (regimes @ chains_of(structural(values)).high).tolist(), strict=True))


def split_parameters(overrides: Mapping[str, float]) -> tuple[dict[str, Prior], dict[str, float]]:
    """Return the priors of the estimated parameters, and the values of the fixed ones.

    Parameters in `overrides` become fixed. They are given in the units of the tables, and returned
    in natural units.
    """
    given = {name: spec.prior_or_value for name, spec in PARAMETERS.items()}
    given |= {name: value / PARAMETERS[name].unit for name, value in overrides.items()}
    priors = {name: prior for name, prior in given.items() if isinstance(prior, Prior)}
    return priors, {name: value for name, value in given.items() if not isinstance(value, Prior)}


@dataclass
class LogPosterior:
    """The log posterior density of the free coordinates, up to a constant.

    It is the log prior plus the log likelihood from Kim's filter. It is minus infinity where the
    model has no solution or no finite likelihood, and `rejections` counts those calls by reason.
    """

    data: Array  # (quarters, observables)
    priors: Mapping[str, Prior]
    fixed: Mapping[str, float]
    rejections: Counter[str] = field(default_factory=Counter)

    @classmethod
    def on_sample(cls, sample: pd.DataFrame, overrides: Mapping[str, float]) -> Self:
        """Set up the density for a result of `observations`, with `overrides` held fixed."""
        return cls(np.ascontiguousarray(sample), *split_parameters(overrides))

    @property
    def coordinates(self) -> Coordinates:
        """The map between the parameters and the argument of this density."""
        return Coordinates(self.priors, self.fixed)

    def log_likelihood(self, values: Mapping[str, float]) -> float:
        """Return the log likelihood at the estimated parameters `values`, in natural units.

        It raises `EquilibriumError` if the model has no solution there.
        """
        with np.errstate(all="ignore"):
            filtered = kim_filter(system_at({**self.fixed, **values}), self.data)
            return float(filtered.log_likelihoods.sum())

    def at(self, values: Mapping[str, float]) -> float:
        """Return the log posterior at `values`, in natural units, as the archive stores it.

        Unlike a call, this is the density of the coordinates of `estimation.mcmc.priors`, in which
        the habit is not divided by its limit.
        """
        return from_free(self.priors, to_free(self.priors, values))[1] + self.log_likelihood(values)

    def __call__(self, free: Array) -> float:
        """Return the log density at `free`, (parameters,), in the order of the priors."""
        reason = "no_likelihood"
        try:
            values, log_prior = self.coordinates.from_free(free)
            if math.isfinite(total := log_prior + self.log_likelihood(values)):
                return total
        except SteadyStateError:
            reason = "no_steady_state"
        except DeterminacyError:
            reason = "no_unique_solution"
        except (EquilibriumError, NumericsError, ArithmeticError, np.linalg.LinAlgError):
            pass  # the parameters are so extreme that the solution fails numerically
        self.rejections[reason] += 1
        return -math.inf
