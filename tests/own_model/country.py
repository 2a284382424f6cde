"""A made-up country: quarterly series from `pr2020`, and announcements with known slopes."""

import numpy as np
import pandas as pd

from macrofin import load_calibration, simulate, solve

SLOPES = {"stock_return": -7.0, "nominal_yield_10y_change": 0.5, "real_yield_10y_change": 0.3}
PATH_SLOPE = -3.0  # of the stock return on the further surprise OIS_2Y


def quarterly(quarters=100, seed=0):
    """Rates are three points lower than the model's, so they are mostly negative."""
    sample = simulate(solve(load_calibration("pr2020").economy()), quarters, seed=seed)
    short = sample["funds_rate"] - 3
    gross = np.exp((sample["stock"] + short.shift(fill_value=0) / 4) / 100)
    columns = {
        "output_gap": sample["output_gap"],
        "inflation": sample["inflation"],
        "policy_rate": short,
        "consumption": 1500 * np.exp(sample["consumption_growth"].cumsum() / 100),
        "stock_return": 100 * (gross - 1),
        "short_rate": short,
        "nominal_yield_10y": sample["nominal_yield"],
        "real_yield_10y": sample["real_yield"],
    }
    dates = pd.period_range("1999Q1", periods=quarters, freq="Q", name="date")
    return pd.DataFrame(columns).set_axis(dates), sample.set_axis(dates)


def events(noise=0.02, seed=0):
    """Fortnightly meetings that fall on US holidays too, then a pause of a year."""
    dates = pd.date_range("2000-01-06", "2023-12-31", freq="2W-THU", name="date")
    dates = dates[dates.year != 2012]
    rng = np.random.default_rng(seed)
    surprise, path = rng.normal(0, 0.04, (2, len(dates)))
    frame = pd.DataFrame({"policy_surprise": surprise, "OIS_2Y": path}, dates)
    for name, slope in SLOPES.items():
        frame[name] = slope * (surprise + rng.normal(0, noise, len(dates)))
    frame["stock_return"] += PATH_SLOPE * path
    return frame


def write_country(folder, without=()):
    """Write both files, and return the setting `own_data`, with paths from `folder`."""
    (folder / "data_raw").mkdir(exist_ok=True)
    for name, frame in (("quarterly", quarterly()[0]), ("events", events())):
        frame.drop(columns=list(without), errors="ignore").to_csv(folder / f"data_raw/{name}.csv")
    files = {name: f"data_raw/{name}.csv" for name in ("quarterly", "events")}
    return files | {"central_bank": "Riksbank"}
