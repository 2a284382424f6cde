"""What the paper's exhibits compute from data, apart from the estimation's targets."""

from typing import Any

import pandas as pd

from macrofin.data.samples import quarters_before, select, span, years
from macrofin.empirics import asset_moments
from macrofin.empirics.asset_moments import LEAD_IN
from macrofin.empirics.daily_betas import filter_noisy_ar1, quarterly_comovement
from macrofin.empirics.macro_var import VARIABLES
from macrofin.empirics.regression import regress
from macrofin.papers.cpv2020.constants import NEWEY_WEST_LAGS, PHI_GRID

PHI = 0.93
CONTROLS = {"gap": [], "with_inflation": ["inflation"], "with_funds_rate": ["funds_rate"]}


def returns(
    macro: pd.DataFrame, panel: pd.DataFrame, start: str, end: str | None
) -> dict[str, Any]:
    """The data columns of Tables 2 to 4, and of Table G.2 if TIPS cover the sample."""
    columns = ["stock", "nominal_bond", "yield_spread", "log_price_dividend", "output_gap"]
    lagged_start = quarters_before(start, LEAD_IN)
    series = select(
        panel.join(macro), columns, lagged_start, end, name="returns, with a year's lags"
    )
    sample = series.iloc[LEAD_IN:].join(panel["real_bond"]).dropna(axis="columns")
    return {
        "sample": span(sample),
        **asset_moments.return_moments(sample),
        **asset_moments.price_dividend_moments(series),
        **asset_moments.spread_moments(series),
        **asset_moments.output_gap_predictability(series),
    }


def macro_dynamics(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None
) -> dict[str, Any]:
    """The data columns of Table G.1."""
    columns, lagged_start = [*VARIABLES, "consumption"], quarters_before(start, LEAD_IN)
    series = select(macro.join(consumption), columns, lagged_start, end, name="macro, with lags")
    return {
        "sample": span(series.iloc[LEAD_IN:]),
        **asset_moments.macro_moments(series),
        **asset_moments.consumption_moments(series["consumption"].diff()),
    }


def detrending(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None
) -> dict[str, Any]:
    """The regressions of Figure A.1, and the smoothing that fits the output gap best."""
    sample = _with_detrended_consumption(macro, consumption, start, end, PHI)
    correlations = {
        phi: _with_detrended_consumption(macro, consumption, start, end, phi)
        .corr()
        .loc["detrended", "output_gap"]
        for phi in PHI_GRID
    }
    best = max(correlations, key=correlations.__getitem__)
    return {
        "sample": span(sample),
        "phi": PHI,
        "fits": _detrending_fits(sample),
        "correlation": correlations[PHI],
        "best_phi": best,
        "best_correlation": correlations[best],
    }


def detrended(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None
) -> dict[str, Any]:
    """The lines of Figure A.1."""
    sample = _with_detrended_consumption(macro, consumption, start, end, PHI).assign(constant=1)
    fitted = {
        name: sum(term["estimate"] * sample[key] for key, term in fit["terms"].items())
        for name, fit in _detrending_fits(sample).items()
    }
    lines = pd.DataFrame({"year": years(sample.index), "detrended": sample["detrended"], **fitted})
    return {"sample": span(sample), "phi": PHI, **lines.to_dict(orient="list")}


def beta_filter(daily: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """The parameters of Appendix F.6."""
    quarters = _comovement(daily, start, end)
    return {"sample": span(quarters)} | {
        name: filter_noisy_ar1(quarters[name])[0] for name in quarters
    }


def filtered_betas(daily: pd.DataFrame, start: str, end: str | None) -> dict[str, Any]:
    """The lines of Figure 1."""
    quarters = _comovement(daily, start, end)
    return {"sample": span(quarters), "year": years(quarters.index)} | {
        name: filter_noisy_ar1(observed)[1].assign(observed=observed).to_dict(orient="list")
        for name, observed in quarters.items()
    }


def _with_detrended_consumption(
    macro: pd.DataFrame, consumption: pd.DataFrame, start: str, end: str | None, phi: float
) -> pd.DataFrame:
    """Add log consumption less the exponential average of its past, from its first value on."""
    first = consumption["consumption"].first_valid_index()
    level = select(consumption, ["consumption"], first, end, name="consumption")["consumption"]
    series = macro.assign(detrended=level - level.ewm(alpha=1 - phi, adjust=False).mean().shift())
    return select(series, series.columns, start, end, name="detrended consumption")


def _detrending_fits(sample: pd.DataFrame) -> dict[str, Any]:
    return {
        name: regress(
            sample, "detrended", ["output_gap", *controls], newey_west_lags=NEWEY_WEST_LAGS
        )
        for name, controls in CONTROLS.items()
    }


def _comovement(daily: pd.DataFrame, start: str, end: str | None) -> pd.DataFrame:
    days = select(daily, ["bond", "stock"], start, end, name="daily returns")
    quarters = quarterly_comovement(days)
    # The last quarter of the data may have only a few days.
    return quarters if end else quarters[quarters.index < days.index[-1].to_period("Q")]
