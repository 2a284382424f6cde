"""The model's states filtered from actual data, and what they imply for stocks."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import linalg
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from macrofin.habit.announcements import stock_jump
from macrofin.habit.economy import Economy
from macrofin.habit.euler_errors import expected_claim_return
from macrofin.habit.simulation import Path, surplus_path
from macrofin.habit.solution import Solution

SURPRISE = 0.25 / 400  # 25 basis points a year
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
    surprises, which ŝ adds up. On data simulated from `pr2020` the estimate of ŝ has a correlation
    of only about 0.5 with the truth, and an error as large as the standard deviation of ŝ.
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


def market_conditions(solution: Solution, path: Path) -> pd.DataFrame:
    """Return, for each quarter, risk aversion and its consequences.

    The equity premium is the conditional one, in annual percent. The stock response, in percent,
    is to a short-term policy shock that raises the funds rate by 25 basis points at once.
    """
    economy = solution.economy
    p, d = economy.preferences, economy.dynamics
    news = np.eye(len(d.shocks))[d.shocks.index("short_term_policy")]
    news *= SURPRISE / (d.nominal_rate @ d.impact @ news)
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
