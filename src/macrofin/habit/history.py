"""The model's states filtered from actual data, and what they imply for stocks."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import linalg
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from macrofin.arrays import Array
from macrofin.habit.accuracy.euler_errors import expected_claim_return
from macrofin.habit.announcements import stock_jump
from macrofin.habit.economy import Economy
from macrofin.habit.simulation import BURN_IN, Path, draw_path, surplus_path
from macrofin.habit.solution import Solution

SURPRISE_BP = 25  # a year
# The gap fell by 15 of the model's standard deviations, and came back as fast.
LOCKDOWN = ("2020Q2", "2020Q3", "2020Q4")


def in_model_timing(macro: pd.DataFrame) -> pd.DataFrame:
    """Blank out the lockdown, and date each quarter's output gap at the end of the one before.

    That is Pflueger and Rinaldi's footnote 12. The last quarter is left with no gap.
    """
    macro = macro.copy()
    macro.loc[macro.index.astype(str).isin(LOCKDOWN)] = np.nan
    return macro.assign(output_gap=macro["output_gap"].shift(-1))


def filter_states(economy: Economy, macro: pd.DataFrame) -> Path:
    """Estimate each quarter's states and shocks from the data up to that quarter.

    `macro` has `output_gap`, `inflation` and `funds_rate` in the model's timing and the data's
    units, and NaN where a value is to be ignored. The model has no constants, so the gap and the
    real rate are taken around their sample means. Surplus consumption starts at its steady state.

    Trend inflation is not observed, and errors in it make lasting errors in the consumption
    surprises, which ŝ adds up. `surplus_correlations` measures how much that costs.
    """
    d = economy.dynamics
    n, k = d.impact.shape
    gap, inflation, rate = (macro[name] for name in ("output_gap", "inflation", "funds_rate"))
    observed = np.column_stack([gap - gap.mean(), inflation, rate - (rate - inflation).mean()])

    # The filter's state is (Y, trend inflation, shocks), in percent for the sake of its scaling.
    kalman = KalmanFilter(k_endog=3, k_states=n + 1 + k, k_posdef=k, tolerance=0)
    kalman.bind(np.ascontiguousarray(observed))
    loadings = np.vstack([np.eye(n)[0], 4 * d.inflation, 4 * d.nominal_rate])
    kalman["design"] = np.column_stack([loadings, [0, 4, 4], np.zeros((3, k))])
    kalman["transition"] = linalg.block_diag(d.transition, 1, np.zeros((k, k)))
    kalman["selection"] = np.vstack([d.impact, d.trend_shock, np.eye(k)])
    kalman["state_cov"] = 1e4 * d.shock_covariance
    unknown_trend = 1e3
    prior = linalg.block_diag(1e4 * d.state_covariance, unknown_trend, np.zeros((k, k)))
    kalman.initialize_known(np.zeros(len(prior)), prior)

    filtered = kalman.filter().filtered_state.T / 100
    states, shocks = np.ascontiguousarray(filtered[:, :n]), filtered[:, n + 1 :]
    surplus = surplus_path(economy, states, shocks)
    return Path(economy=economy, shocks=shocks, states=states, surplus=surplus)


def surplus_correlations(economy: Economy, macro: pd.DataFrame, samples: int, seed: int) -> Array:
    """Return the correlation of filtered with true ŝ in each of `samples` simulated samples.

    Each is as long as `macro`, and lacks the same values. Like the data it starts wherever the
    economy happens to be, while the filter starts ŝ at its steady state.
    """
    d, rng = economy.dynamics, np.random.default_rng(seed)
    names = ["output_gap", "inflation", "funds_rate"]
    missing = macro[names].isna().to_numpy()
    correlations = np.empty(samples)
    for n in range(samples):
        truth = draw_path(economy, rng, BURN_IN + len(macro))
        inflation = truth.states @ d.inflation + truth.trend_inflation
        series = [100 * truth.states[:, 0], 400 * inflation, 400 * truth.short_rate("nominal")]
        observed = pd.DataFrame(np.where(missing, np.nan, np.column_stack(series)), columns=names)
        correlations[n] = np.corrcoef(filter_states(economy, observed).surplus, truth.surplus)[0, 1]
    return correlations


def market_conditions(solution: Solution, path: Path) -> pd.DataFrame:
    """Return, for each quarter, risk aversion and its consequences.

    The equity premium is the conditional one, in annual percent. The stock response, in percent,
    is to a short-term policy shock that raises the funds rate by `SURPRISE_BP` at once.
    """
    economy = solution.economy
    p, d = economy.preferences, economy.dynamics
    news = np.eye(len(d.shocks))[d.shocks.index("short_term_policy")]
    news *= SURPRISE_BP / 40_000 / (d.nominal_rate @ d.impact @ news)
    consumption_news = np.full(len(path.surplus), d.consumption_shock @ news)
    after = replace(
        path,
        states=path.states + d.impact @ news,
        surplus=path.surplus + economy.sensitivity(path.surplus) * consumption_news,
    )
    ratio = economy.steady_surplus_ratio * np.exp(path.surplus)
    claim_premium = expected_claim_return(solution, path.states, path.surplus)
    return pd.DataFrame(
        {
            "surplus_ratio": ratio,
            "risk_aversion": p.gamma / ratio,
            "equity_premium": 400 * np.log1p(np.expm1(claim_premium) / p.delta),
            "stock_response": stock_jump(path, after, solution.prices, consumption_news),
        }
    )
