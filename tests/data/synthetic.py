"""A made-up mirror, 1959-2020, in the publishers' layouts. No number in it is real."""

import datetime as dt
import functools
import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

from macrofin.data.catalogue import SOURCES

QUARTERS = pd.date_range("1959-01-01", "2020-12-31", freq="QS")
MONTHS = pd.date_range("1959-01-01", "2020-12-31", freq="MS")
DAYS = pd.date_range("1959-01-01", "2020-12-31")
WEEKDAYS = DAYS[DAYS.day_of_week < 5]
# Eight Wednesdays a year, which makes 146 from 2001 to March 2019, as in the real calendar.
MEETINGS = pd.DatetimeIndex(
    [
        dt.date.fromisocalendar(year, week, 3)
        for year in range(1994, 2021)
        for week in (5, 11, 18, 25, 31, 38, 44, 50)
    ]
)


def write_mirror(folder: Path) -> None:
    """Write every source that has a publisher. Each call writes the same numbers."""
    for key, content in _contents().items():
        path = folder / SOURCES[key].path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


@functools.cache
def _contents() -> dict[str, str | bytes]:
    rng = np.random.default_rng(0)
    quarterly = _macro(rng)
    daily, events = _markets(rng, quarterly)
    return {
        **_fred_files(rng, quarterly, daily),
        **_market_files(rng, daily),
        **_fomc_files(rng, events),
        **_monthly_files(rng, quarterly),
        **_quarterly_files(rng, quarterly, daily),
    }


def zipped(members: Mapping[str, str | bytes]) -> bytes:
    """Return a zip archive, with fixed time stamps."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """Return an .xlsx workbook. The same cells give the same bytes."""
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if pd.isna(cell) else cell for cell in row])
    buffer = io.BytesIO()
    book.save(buffer)
    with zipfile.ZipFile(buffer) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["docProps/core.xml"] = (  # in place of the one that holds the time of saving
        b'<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/'
        b'core-properties"/>'
    )
    return zipped(parts)


def fred_csv(series: str, values: pd.Series) -> str:
    """Return a series as FRED serves it."""
    return _csv(values.to_frame(series), "observation_date")


def fred_md_csv(frame: pd.DataFrame, codes: Sequence[str] = ("Transform:",)) -> str:
    """Return series in the layout of FRED-MD or FRED-QD, with rows of `codes` below the header."""
    days = [f"{day.month}/{day.day}/{day.year}" for day in frame.index]
    header, *rows = _csv(frame.set_axis(days), "sasdate").splitlines()
    return "\r\n".join([header, *(code + ",5" * frame.shape[1] for code in codes), *rows, ""])


def _csv(frame: pd.DataFrame, date: str, missing: str = "") -> str:
    return frame.round(4).to_csv(index_label=date, na_rep=missing, lineterminator="\n")


def _rows(frame: pd.DataFrame, date: str) -> list[Sequence[object]]:
    return [[date, *frame.columns], *frame.round(4).itertuples()]


def _ar1(rng: np.random.Generator, index: pd.Index, persistence: float, sd: float) -> pd.Series:
    """A stationary series whose innovations have the standard deviation `sd`."""
    shocks = pd.Series(rng.normal(0, sd / (1 - persistence), len(index) + 1))
    shocks.iloc[0] = 0
    return shocks.ewm(alpha=1 - persistence, adjust=False).mean().iloc[1:].set_axis(index)


def _macro(rng: np.random.Generator) -> pd.DataFrame:
    gap = _ar1(rng, QUARTERS, 0.9, 0.65)
    trend = 3 + _ar1(rng, QUARTERS, 0.97, 0.22)
    inflation = trend + 0.15 * gap + _ar1(rng, QUARTERS, 0.3, 0.7)
    rule = (1.8 + trend + 0.4 * gap + 0.5 * (inflation - trend)).ewm(alpha=0.4).mean()
    rate = (rule + _ar1(rng, QUARTERS, 0.7, 0.35)).clip(lower=0.4)
    return pd.DataFrame({"gap": gap, "inflation": inflation, "rate": rate})


def _markets(rng: np.random.Generator, macro: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Daily rates and returns, and the FOMC news that is part of them."""
    surprise = rng.normal(0, 0.04, len(MEETINGS))
    breakeven_news = -0.15 * surprise + rng.normal(0, 0.02, len(MEETINGS))
    stock_news = -4 * surprise + 8 * breakeven_news + rng.normal(0, 0.5, len(MEETINGS))
    events = pd.DataFrame(
        {"surprise": surprise, "breakeven": breakeven_news, "stock": stock_news}, MEETINGS
    )
    news = events.reindex(WEEKDAYS, fill_value=0.0)

    at_quarter_ends = macro["rate"].set_axis(QUARTERS + pd.offsets.QuarterEnd())
    rate = at_quarter_ends.reindex(DAYS).interpolate(limit_direction="both")[WEEKDAYS]
    level = _ar1(rng, WEEKDAYS, 0.998, 0.05)
    # Bonds move with stocks until 2001, and against them afterwards.
    beta = np.where(WEEKDAYS < "2001-04-01", -5.0, 8.0)
    shocks = news["stock"] + rng.normal(0, 0.85, len(WEEKDAYS))
    lasting = news["breakeven"].ewm(alpha=0.002, adjust=False).mean() / 0.002
    daily = {
        "rate": rate,
        "long": 3.5 + 0.5 * rate + level,
        "breakeven": 2.2 + lasting + 0.3 * level + _ar1(rng, WEEKDAYS, 0.995, 0.02),
        "excess": 0.03 + beta * level.diff().fillna(0) + shocks,
    }
    return pd.DataFrame(daily), events


def _fred_files(
    rng: np.random.Generator, macro: pd.DataFrame, daily: pd.DataFrame
) -> dict[str, str]:
    projected = pd.date_range(QUARTERS[0], "2030-12-31", freq="QS")
    potential = pd.Series(3200 * np.exp(0.007 * np.arange(len(projected))), projected)
    gdp = potential[QUARTERS] * np.exp(macro["gap"] / 100)
    prices = np.exp(macro["inflation"].cumsum() / 400)
    deflator = {year: 100 * prices / prices[str(year)].mean() for year in (2009, 2012, 2017)}
    rebased = deflator[2012]["2017"].mean() / 100
    spending = gdp * deflator[2012] / 100 * np.exp(_ar1(rng, QUARTERS, 0.9, 0.003))
    holidays = (WEEKDAYS.month == 7) & (WEEKDAYS.day == 4)
    series = {
        "gdpc1_2012": gdp,
        "gdppot_2012": potential,
        "gdpc1": rebased * gdp,
        "gdppot": rebased * potential,
        "gdpdef": deflator[2017],
        "gdpdef_2012": deflator[2012],
        "gdpdef_2009": deflator[2009],
        "dff": daily["rate"].reindex(DAYS).ffill().round(2),
        "dtb3": (0.93 * daily["rate"]).mask(holidays).round(2),
        "fedfunds": daily["rate"].resample("MS").mean().round(2),
        "pcec": 0.65 * spending,
        "pcecc96": 65 * spending / deflator[2017],
        "pcnd": 0.2 * spending,
        "pcesv": 0.4 * spending,
        "dndgrg3q086sbea": deflator[2017],
        "dserrg3q086sbea": deflator[2017],
        "usrec": (macro["gap"].diff(3) < -1.5).astype(int).reindex(MONTHS, method="ffill"),
    }
    return {key: fred_csv(SOURCES[key].columns[0], values) for key, values in series.items()}


def _nominal(daily: pd.DataFrame, years: int) -> pd.Series:
    weight = 1 - np.exp(-years / 3)
    return weight * daily["long"] + (1 - weight) * daily["rate"]


def _market_files(rng: np.random.Generator, daily: pd.DataFrame) -> dict[str, str | bytes]:
    curve = pd.DataFrame(
        {f"SVENY{years:02}": _nominal(daily, years) for years in (1, 2, 3, 4, 5, 7, 9, 10)}
    )
    tips = pd.DataFrame(
        {
            "BKEVEN10": daily["breakeven"],
            "BKEVEN20": 0.7 + 0.8 * daily["breakeven"],
            "TIPSY05": _nominal(daily, 5) - daily["breakeven"],
            "TIPSY10": _nominal(daily, 10) - daily["breakeven"],
        }
    )
    note = '"Made-up yields, for tests."\n\nSeries,Compounding Convention,Mnemonic(s)\n\n'

    factors = pd.DataFrame({"Mkt-RF": daily["excess"], "RF": daily["rate"] / 260})
    monthly = 100 * np.expm1(np.log1p(factors / 100).resample("MS").sum())

    def french(frame: pd.DataFrame, dates: str, after: str = "") -> bytes:
        table = _csv(frame.round(2).set_axis(frame.index.strftime(dates)), "")
        return zipped({"factors.csv": f"Made-up returns.\n\n{table}\n{after}Copyright 2021\n"})

    dividend = 2 * np.exp(0.004 * np.arange(len(MONTHS)))
    cycle = np.log1p(monthly["Mkt-RF"] / 100).ewm(alpha=0.02, adjust=False).mean()
    ratio = 35 * np.exp((cycle - cycle.mean()) * 20 + _ar1(rng, MONTHS, 0.98, 0.01))
    shiller = pd.DataFrame({"P": ratio * dividend, "D": dividend})
    shiller.index = np.round(MONTHS.year + MONTHS.month / 100, 2)
    annual = " Annual Factors: January-December\n,Mkt-RF,RF\n  1959, 9.00, 3.00\n\n"
    return {
        "gsw_nominal": note + _csv(curve.loc["1961-06-14":], "Date", "NA"),
        "gsw_tips": note + _csv(tips.loc["1999-01-04":], "Date", "NA"),
        "french_daily": french(factors, "%Y%m%d"),
        "french_monthly": french(monthly, "%Y%m", annual),
        # An .xlsx under the publisher's .xls name: the readers go by content.
        "shiller": workbook({"Disclaimer": [["Made up."]], "Data": _rows(shiller, "Date")}),
    }


def _fomc_files(rng: np.random.Generator, events: pd.DataFrame) -> dict[str, str | bytes]:
    def window(noise: float) -> pd.DataFrame:
        """The same news, as one publisher measures it, and one unscheduled meeting."""
        real = 0.3 * events["surprise"] + rng.normal(0, 0.02, len(events))
        frame = pd.DataFrame(
            {
                "Unscheduled": 0,
                "MP1": events["surprise"] + rng.normal(0, noise / 20, len(events)),
                "UST10Y": real + events["breakeven"],
                "TIPS10Y": real["2005":],
                "SP500": events["stock"] + rng.normal(0, noise, len(events)),
            }
        )
        frame.loc[pd.Timestamp("2008-01-15")] = [1, -0.4, -0.1, -0.1, 2.0]
        return frame.sort_index()

    usmpd = {
        "README": [["Made-up surprises, for tests."]],
        "Statements": _rows(window(0.1), "Date"),
        "Monetary Events": _rows(_with_futures(window(0.0).assign(PC=0)), "Date"),
    }
    wide = window(0.2).loc[:"2009", ["SP500", "MP1"]]
    wide.columns = ["SP500_wide", "wide_surprise"]
    narrow = window(0.1)
    kind = narrow.pop("Unscheduled").map({0: "Scheduled", 1: "Unscheduled"})
    narrow = narrow[["MP1", "SP500"]].assign(description="FOMC Rate Decision (" + kind + ")")
    narrow.index += pd.Timedelta(hours=14)
    return {
        "usmpd": workbook(usmpd),
        "gorodnichenko_weber": workbook({"Sheet1": [["Made up."]], "Sheet2": _rows(wide, "DATE")}),
        "jarocinski_karadi": _csv(narrow, "start", "NaN"),
    }


def _with_futures(events: pd.DataFrame) -> pd.DataFrame:
    noise = np.random.default_rng(1).normal(0, 0.02, (5, len(events)))
    futures = dict(zip(("MP2", "FF4", "ED2", "ED3", "ED4"), noise, strict=True))
    return events.assign(**{name: 0.7 * events["MP1"] + own for name, own in futures.items()})


def _monthly_files(rng: np.random.Generator, macro: pd.DataFrame) -> dict[str, str]:
    def level(start: float, growth: pd.Series) -> pd.Series:
        return start * np.exp(growth.cumsum() / 100)

    inflation = macro["inflation"].reindex(MONTHS, method="ffill") / 12
    prices = level(15, inflation + _ar1(rng, MONTHS, 0, 0.15))
    population = level(176_000, 0.08 + _ar1(rng, MONTHS, 0.9, 0.002))
    per_head = level(1, 0.15 + _ar1(rng, MONTHS, 0.94, 0.03) + _ar1(rng, MONTHS, 0, 0.3))
    spending = per_head * prices / 15 * population / 176_000
    series = {
        "pcend": 120 * spending,
        "pces": 140 * spending,
        "popthm": population,
        "cnp16ov": 0.7 * population,
    }
    indexes = {"CPIAUCSL": 2 * prices, "DNDGRG3M086SBEA": prices, "DSERRG3M086SBEA": 0.9 * prices}
    return {
        "fred_md": fred_md_csv(pd.DataFrame(indexes)),
        **{key: fred_csv(SOURCES[key].columns[0], values) for key, values in series.items()},
    }


def _quarterly_files(
    rng: np.random.Generator, macro: pd.DataFrame, daily: pd.DataFrame
) -> dict[str, str | bytes]:
    def level(start: float, growth: float, loading: float, noise: float) -> pd.Series:
        cycle = loading * macro["gap"] + _ar1(rng, QUARTERS, 0.8, noise)
        return start * np.exp((growth * np.arange(len(QUARTERS)) + cycle) / 100)

    prices = 15 * np.exp(macro["inflation"].cumsum() / 400)
    economy = pd.DataFrame(
        {
            "GDPC1": level(3400, 0.7, 1, 0.1),
            "PCECC96": level(2000, 0.7, 0.7, 0.4),
            "GPDIC1": level(400, 0.8, 4, 2.5),
            "GCEC1": level(1100, 0.5, 0, 0.9),
            "HOANBS": level(50, 0.3, 1, 0.5),
            "COMPRNFB": level(50, 0.3, 0.1, 0.6),
            "M2REAL": level(1000, 0.7, 0.2, 0.9),
            "PCECTPI": prices,
            "PPIACO": prices * level(2, 0, 0.5, 1.5),
            "UNRATE": level(6, 0, -8, 2),
            "FEDFUNDS": daily["rate"].resample("QS").mean(),
            "GS10": _nominal(daily, 10).resample("QS").mean(),
            "GFDEGDQ188S": level(35, 0.3, -1, 1.5)["1966":],
        }
    )
    economy.index += pd.DateOffset(months=2)  # FRED-QD dates a quarter by its last month

    ends = daily.loc["1961-06":].resample("BME").last()
    acm = pd.DataFrame({"ACMY09": _nominal(ends, 9), "ACMY10": _nominal(ends, 10)})
    acm["ACMTP10"] = 0.6 * (ends["long"] - ends["rate"]) + _ar1(rng, ends.index, 0.9, 0.1)
    acm["ACMTP05"] = 0.6 * acm["ACMTP10"]
    acm.index = acm.index.strftime("%d-%b-%Y")
    return {
        "fred_qd": fred_md_csv(economy, ("factors", "transform")),
        "acm": workbook({"ACM Monthly": _rows(acm, "DATE")}),
    }
