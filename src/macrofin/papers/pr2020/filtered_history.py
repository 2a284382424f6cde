"""Infer surplus consumption from the data, for `figure_history`, and measure the accuracy."""

import warnings
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.data.samples import date_range_label, select, years
from macrofin.errors import MacrofinWarning
from macrofin.habit.filtering.point_mass import infer_surplus
from macrofin.habit.filtering.recovery import add_errors, simulate_data, surplus_correlations
from macrofin.habit.filtering.state_space import MACRO, MARKETS, MeasurementErrors, state_space
from macrofin.habit.history import SURPRISE_BP, in_model_timing, market_conditions
from macrofin.habit.simulation import Path
from macrofin.habit.solution import Solution
from macrofin.papers.pr2020.history_results import (
    Correlations,
    FilterAccuracy,
    MarketConditions,
    SurplusHistory,
)

# Measurement errors. That of stock returns, in percent a quarter, is our assumption: it is small
# because the figure asks what path the model needs to explain returns. Given it, the others are our
# maximum-likelihood estimates for 2001 to 2019, rounded.
STOCK_ERROR = 1.0
ERRORS = MeasurementErrors(
    innovation_sd=(0.8, 0.38, 0.25, STOCK_ERROR, 0.34), persistence=(0.93, 0, 0.98, 0, 0.73)
)
LARGE_STOCK_ERROR = 6.0  # our rounded maximum-likelihood estimate, if this error is free too
COVERAGE = 0.8  # of the bands, and of the range of correlations


def observations(
    macro: pd.DataFrame,
    returns: pd.DataFrame,
    start: str,
    end: str | None,
    ignored: Collection[str] = (),
) -> pd.DataFrame:
    """Return the filter's five series in the model's timing, with NaN for unused values.

    Parameters
    ----------
    macro, returns
        The panels `macro` and `returns_10y`.
    start, end
        The first and last quarter. With no `end` the sample runs as far as the macro data and the
        stock returns do; the yield may stop earlier.
    ignored
        Years and quarters, such as "2020" or "2020Q2", whose macro data are left out.
    """
    panel = macro.join(returns[list(MARKETS)], how="outer")
    # The filter discounts outliers, so a warning about those of 2020 would not apply.
    with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
        sample = select(panel, [*MACRO, "stock"], start, end, name="history")
        yields = select(panel, ["nominal_yield"], start, end, name="history")
    return in_model_timing(sample[list(MACRO)], ignored).join([sample["stock"], yields], how="left")


def filtered_history(
    solution: Solution, observed: pd.DataFrame, ignored: Collection[str] = ()
) -> SurplusHistory:
    """Smooth surplus consumption with the point-mass filter, and return what it implies.

    `observed` is the result of `observations`, and `ignored` repeats the years and quarters that
    were left out of it, for the figure's note.
    """
    posterior = infer_surplus(state_space(solution, ERRORS), observed.to_numpy()[None])
    states = np.einsum("tp,tpn->tn", posterior.smoothed[0], posterior.states[0])
    no_shocks = np.zeros((len(states), len(solution.economy.dynamics.shocks)))

    def conditions(surplus: Array) -> dict[str, list[float]]:
        path = Path(economy=solution.economy, shocks=no_shocks, states=states, surplus=surplus[0])
        return {name: list(values) for name, values in market_conditions(solution, path).items()}

    return SurplusHistory(
        **conditions(posterior.mean()),
        low_surplus=MarketConditions(**conditions(posterior.quantile((1 - COVERAGE) / 2))),
        high_surplus=MarketConditions(**conditions(posterior.quantile((1 + COVERAGE) / 2))),
        coverage=COVERAGE,
        year=years(observed.index),
        sample=date_range_label(observed),
        ignored=[date for date in ignored if observed.index.astype(str).str.startswith(date).any()],
        surprise_bp=SURPRISE_BP,
    )


def filter_accuracy(
    solution: Solution, observed: pd.DataFrame, samples: int, seed: int
) -> FilterAccuracy:
    """Measure the correlation of estimated with true log surplus consumption, by Monte Carlo.

    Each of the `samples` simulated samples has the length and the missing values of `observed`.
    """
    model, rng = state_space(solution, ERRORS), np.random.default_rng(seed)
    exact, truth = simulate_data(solution, samples, len(observed), rng)
    exact[:, observed.isna().to_numpy()] = np.nan
    before, after = ERRORS.innovation_sd[:3], ERRORS.innovation_sd[4:]
    large = replace(ERRORS, innovation_sd=(*before, LARGE_STOCK_ERROR, *after))
    smoothed, real_time = surplus_correlations(model, add_errors(exact, ERRORS, rng), truth)
    half = (samples + 1) // 2
    exact, truth = exact[:half], truth[:half]
    without_errors, _ = surplus_correlations(model, exact, truth)
    noisy_returns, _ = surplus_correlations(model, add_errors(exact, large, rng), truth)
    return FilterAccuracy(
        with_errors=_summary(smoothed),
        real_time=_summary(real_time),
        without_errors=_summary(without_errors),
        noisy_returns=_summary(noisy_returns),
        stock_error=STOCK_ERROR,
        large_stock_error=LARGE_STOCK_ERROR,
        coverage=COVERAGE,
        samples=samples,
        quarters=len(observed),
    )


def _summary(correlations: Array) -> Correlations:
    lower, upper = np.quantile(correlations, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2])
    return Correlations(mean=correlations.mean(), lower=lower, upper=upper)
