"""The moments that an estimation matches, each measured on the data or given, and their errors."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from macrofin.arrays import Array
from macrofin.empirics.constants import NO_VARIATION
from macrofin.empirics.macro_var import VECM
from macrofin.empirics.moment_names import FOMC_OUTCOMES, MOMENTS, VAR_MOMENTS
from macrofin.empirics.var import Var
from macrofin.errors import DataError, MacrofinWarning
from macrofin.papers.habit_shared.results import MeetingRegressions, term_of
from macrofin.papers.habit_shared.var_estimate import warn_if_explosive
from macrofin.papers.own_model.blocks import Specification
from macrofin.papers.own_model.results import QuarterlyMoments, Window

# The columns of the user's own quarterly file that each series of a sample is computed from.
_NEEDS = {
    "funds_rate": "policy_rate",
    "stock": "stock_return and short_rate",
    "nominal_bond": "nominal_yield_10y and short_rate",
    "real_bond": "real_yield_10y, inflation and short_rate",
    "yield_spread": "nominal_yield_10y and policy_rate",
    "forward_breakeven": "US forward breakeven rates",
    "log_price_dividend": "US dividends",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Targets:
    """The targets and the untargeted moments of the data, by name."""

    values: pd.Series
    covariance: pd.DataFrame  # zero between quarterly moments, responses, slopes and given targets
    window: Window
    var_quarters: int

    @classmethod
    def collect(
        cls,
        specification: Specification,
        quarterly: QuarterlyMoments | None,
        meetings: MeetingRegressions | None,
    ) -> "Targets":
        """Combine the data's moments with the given ones. Raise DataError if a target is absent."""
        groups = [] if quarterly is None else [_quarterly(quarterly)]
        if quarterly and quarterly.var:
            var = Var(**vars(quarterly.var))
            groups.append(_responses(var))
            if VAR_MOMENTS.keys() & specification.from_data():
                warn_if_explosive(var, seed=0)
        if meetings and specification.study:
            groups.append(_slopes(meetings, list(specification.study.regressors)))
        given = {name: x for name, x in specification.moments.items() if x.se is not None}
        groups = [
            (values.drop(list(given), errors="ignore"), covariance) for values, covariance in groups
        ]
        blocks = [covariance.loc[values.index, values.index] for values, covariance in groups]
        values = pd.concat(
            [
                *(values for values, _ in groups),
                pd.Series({name: target.value for name, target in given.items()}, dtype=float),
            ]
        )
        variances = np.square([target.se or 0.0 for target in given.values()])
        matrix = scipy.linalg.block_diag(*blocks, np.diag(variances))
        covariance = pd.DataFrame(matrix, values.index, values.index)
        for name in specification.from_data():
            if name not in values or not covariance.loc[name, name] > NO_VARIATION**2:
                raise DataError(_why_absent(name))
        window = quarterly.window if quarterly else Window(length=specification.quarters or 0)
        if window.length < 8:
            raise DataError(f"The sample has {window.length} quarters. It needs at least 8.")
        var_quarters = quarterly.var.length if quarterly and quarterly.var else window.length
        return cls(values=values, covariance=covariance, window=window, var_quarters=var_quarters)

    def standard_errors(self, names: list[str]) -> Array:
        return np.sqrt(np.diag(self.covariance.loc[names, names]))


def _quarterly(data: QuarterlyMoments) -> tuple[pd.Series, pd.DataFrame]:
    names = list(data.moments)
    lower = np.zeros((len(names), len(names)))
    lower[np.tril_indices(len(names), -1)] = np.concatenate(data.correlations)
    errors = np.array([data.standard_errors[name] for name in names])
    covariance = (lower + lower.T + np.eye(len(names))) * np.outer(errors, errors)
    return pd.Series(data.moments), pd.DataFrame(covariance, names, names)


def _responses(var: Var) -> tuple[pd.Series, pd.DataFrame]:
    """Return the VAR's impulse responses, with their covariance from a parametric bootstrap."""
    names, last = list(VAR_MOMENTS), VECM.horizons[-1]
    draws, _ = VECM.bootstrap(var, last, seed=0)
    values = VECM.moments(VECM.in_levels(var.responses(last)))
    return pd.Series(values, names), pd.DataFrame(np.cov(VECM.moments(draws)), names, names)


def _slopes(data: MeetingRegressions, regressors: list[str]) -> tuple[pd.Series, pd.DataFrame]:
    slopes = {
        f"fomc_{FOMC_OUTCOMES[outcome]}_on_{name}": fit.terms[term_of(name)]
        for outcome, fit in data.by_outcome().items()
        for name in regressors
    }
    values = pd.Series({name: slope.estimate for name, slope in slopes.items()}, dtype=float)
    if data.covariance or not slopes:
        return values, pd.DataFrame(data.covariance)
    message = (
        "The archived announcement regressions have no covariances between their slopes, so those "
        "are taken to be zero. Build with the data to include them."
    )
    warnings.warn(message, MacrofinWarning, stacklevel=2)
    variances = np.diag([slope.se**2 for slope in slopes.values()])
    return values, pd.DataFrame(variances, values.index, values.index)


def _why_absent(name: str) -> str:
    moment = (MOMENTS | VAR_MOMENTS).get(name)
    if moment:
        needs = "; ".join(_NEEDS.get(column, column) for column in moment.columns)
        reason = f"it needs {needs}, known in at least half of the sample"
    elif name.startswith("fomc_"):
        reason = "too few events have both its outcome and its regressors"
    else:
        reason = "the data have no such series, or it is constant or not finite there"
    return (
        f"The moment {name} cannot be measured on the data: {reason}. Change the data or the "
        f"sample, or give the target, as in '{name}: {{value: 1.0, se: 0.1}}'."
    )
