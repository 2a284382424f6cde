"""Put actual data in the model's timing, and compute risk premia along a path of the states."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from macrofin.habit.accuracy.euler_errors import expected_claim_return
from macrofin.habit.announcements import Announcements
from macrofin.habit.simulation import Path
from macrofin.habit.solution import Solution

SURPRISE_BP = 25  # the size of the policy surprise, in basis points a year


def in_model_timing(macro: pd.DataFrame, ignored: Collection[str] = ()) -> pd.DataFrame:
    """Shift the output gap one quarter earlier, to match the model's timing.

    Pflueger and Rinaldi's footnote 12 dates each quarter's reported output at the end of the
    previous quarter. The last quarter's output gap is therefore NaN. So are all data reported for
    the years and quarters in `ignored`, such as "2020" or "2008Q4".
    """
    macro = macro.copy()
    quarters, years = macro.index.astype(str), macro.index.strftime("%Y")
    macro.loc[quarters.isin(ignored) | years.isin(ignored)] = np.nan
    return macro.assign(output_gap=macro["output_gap"].shift(-1))


def market_conditions(solution: Solution, path: Path) -> pd.DataFrame:
    """Return risk aversion and its effects on stocks in each quarter of `path`.

    The columns are `surplus_ratio`, S as a level; `risk_aversion`, γ / S; the conditional
    `equity_premium`, in annual percent; and `stock_response`, the stock return in percent on a
    short-term policy shock that raises the funds rate by `SURPRISE_BP` on impact.
    """
    economy = solution.economy
    p, d = economy.preferences, economy.dynamics
    news = np.eye(len(d.shocks))[d.shocks.index("short_term_policy")]
    news *= SURPRISE_BP / 40_000 / (d.nominal_rate @ d.impact @ news)
    after = replace(
        path,
        states=path.states + d.impact @ news,
        surplus=path.surplus + economy.sensitivity(path.surplus) * (d.consumption_shock @ news),
    )
    announced = Announcements(before=path, after=after, news=np.tile(news, (len(path.surplus), 1)))
    ratio = economy.steady_surplus_ratio * np.exp(path.surplus)
    claim_premium = expected_claim_return(solution, path.states, path.surplus)
    return pd.DataFrame(
        {
            "surplus_ratio": ratio,
            "risk_aversion": p.gamma / ratio,
            "equity_premium": 400 * np.log1p(np.expm1(claim_premium) / economy.equity_share),
            "stock_response": announced.stock_return(solution.prices),
        }
    )
