"""Data moments for the tables of Pflueger and Rinaldi (2022) and Pflueger (2025)."""

import pandas as pd

from macrofin.data.samples import (
    MIN_QUARTERS,
    date_range_label,
    quarters_before,
    select,
    warn_if_short,
)
from macrofin.empirics.asset_moments import annual_change, annual_moments, return_moments
from macrofin.empirics.constants import HAC_LAGS, LEAD_IN
from macrofin.empirics.regression import regress, volatility_standard_error
from macrofin.empirics.return_errors import return_standard_errors
from macrofin.papers.habit_shared.results import DataMoments

FORECASTS = {  # each predictive regression's return, predictor and factor on percent returns
    "stock_on_price_dividend": ("stock", "log_price_dividend", 0.01),
    "bond_on_spread": ("nominal_bond", "yield_spread", 1),
}


def measure_moments(panel: pd.DataFrame, start: str, end: str | None) -> DataMoments:
    """Compute the data's counterparts of `macrofin.moments(extended=True)`.

    `panel` is the quarterly panel "journal", and the sample runs from `start` to `end`. Annual
    changes and returns are those that end within the sample. Real bonds are included only if TIPS
    data cover all of it. The predictive regressions have Newey-West standard errors with four lags,
    and the volatilities of the overlapping annual changes have them with `HAC_LAGS`.
    """
    columns = panel.columns.drop(["real_bond", "output_gap"])
    rows = select(panel, columns, quarters_before(start, LEAD_IN), end, name="quarterly moments")
    sample = rows.iloc[LEAD_IN:].join(panel["real_bond"]).dropna(axis="columns")
    warn_if_short(len(sample), MIN_QUARTERS, "quarters", "means and forecasts of returns")
    errors = {}
    for name, (asset, predictor, scale) in FORECASTS.items():
        annual_return = scale * rows[asset].rolling(LEAD_IN).sum()
        pairs = pd.DataFrame(
            {asset: annual_return, predictor: rows[predictor].shift(LEAD_IN)}
        ).dropna()
        fit = regress(pairs, asset, [predictor], newey_west_lags=LEAD_IN)
        errors[f"{name}_slope"] = fit.terms[predictor].se
    moments = return_moments(sample) | annual_moments(rows)
    errors |= return_standard_errors(moments, date_range_label(sample))
    for name in ("consumption", "inflation", "funds_rate"):
        changes = annual_change(rows[name])
        errors[f"annual_{name}_change_volatility"] = volatility_standard_error(changes)
    return DataMoments(
        sample=date_range_label(sample), moments=moments, standard_errors=errors, hac_lags=HAC_LAGS
    )
