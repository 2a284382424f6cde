"""Mistakes in the user's returns and surprises that parse well, and would give wrong numbers."""

import numpy as np
import pandas as pd
import pytest

from macrofin.data.catalogue import BENCHMARKS, EVENT_RETURNS, SOURCES, panel_sources
from macrofin.data.checks import read_source
from macrofin.data.market import warn_if_unlike_market
from macrofin.data.panels import build_panel
from macrofin.errors import DataError, MacrofinWarning
from tests.data.synthetic import MEETINGS, workbook

pytestmark = pytest.mark.filterwarnings("error::macrofin.errors.MacrofinWarning")

DAYS = pd.bdate_range("2001", "2015-12-31")
NOISE = pd.DataFrame(np.random.default_rng(0).normal(size=(len(DAYS), 2)), DAYS)
PRICES = 1000 * (1 + (0.03 + NOISE[0]) / 100).cumprod()
MONTHLY_PRICES = PRICES.resample("MS").last()
DAILY, MONTHLY = (100 * prices.pct_change().dropna() for prices in (PRICES, MONTHLY_PRICES))
FRENCH = {
    "daily": pd.DataFrame({"Mkt-RF": DAILY - 0.002, "RF": 0.002}),
    "monthly": pd.DataFrame({"Mkt-RF": MONTHLY - 0.05, "RF": 0.05}),
}
MONTHLY_NOISE = NOISE[1].resample("MS").sum()[MONTHLY.index]


def backwards(prices):
    return (100 * prices[::-1].pct_change().dropna()).sort_index()


MISTAKES = {
    "of -1.00 with that of a month later.*computed backwards": backwards(MONTHLY_PRICES),
    "computed backwards": backwards(PRICES),
    "correlation of -1.00.*computed backwards": -MONTHLY,
    "of 1.00 with that of a month earlier.*dated a month late": MONTHLY.shift(1).dropna(),
    "dated 2 months early": MONTHLY.shift(-2).dropna(),
    "dated a month late": (MONTHLY + MONTHLY_NOISE).shift(1).dropna(),  # a foreign index
    r"below it by 1\.8% a year.*lack dividends": MONTHLY - 0.15,
    r"below it by 2\.\d% a year": DAILY - 0.009,
    r"below it by 0\.6% a year.*excess": FRENCH["monthly"]["Mkt-RF"],
    "correlation of only.*another market": MONTHLY_NOISE,
}


@pytest.mark.parametrize("at_hand", [["daily"], ["monthly"], ["monthly", "daily"]], ids="+".join)
@pytest.mark.parametrize("message", MISTAKES)
def test_returns_that_disagree_with_frenchs_give_a_warning(message, at_hand):
    with pytest.warns(MacrofinWarning, match=f"own.csv: .*{message}"):
        warn_if_unlike_market("own.csv", MISTAKES[message], [FRENCH[key] for key in at_hand])


def test_daily_returns_dated_a_day_late():
    with pytest.warns(MacrofinWarning, match="dated a day late"):
        warn_if_unlike_market("own.csv", DAILY.shift(1).dropna(), FRENCH.values())


@pytest.mark.parametrize(
    "returns",
    [
        MONTHLY.round(1),
        DAILY.round(2),
        MONTHLY + 0.1 * (MONTHLY_NOISE - MONTHLY_NOISE.mean()) - 0.04,  # another broad US index
        MONTHLY + MONTHLY_NOISE - 0.5,  # a foreign one, with a lower mean
        (0.6 * DAILY.shift(1) + NOISE[1]).dropna(),  # an Asian one, which follows a day later
        -MONTHLY[:6],  # too short to judge
        MONTHLY.shift(-600, freq="MS"),  # no common dates
    ],
)
def test_sound_returns_give_no_warning(returns, recwarn):
    warn_if_unlike_market("own.csv", returns, FRENCH.values())
    assert not recwarn


def sources_in(folder, sources):
    return {role: folder / source.path for role, source in sources.items()}


def test_panel_compares_returns_only_where_frenchs_file_is_given(write, made_up_mirror):
    french = read_source(SOURCES["french_monthly"], made_up_mirror / SOURCES["french_monthly"].path)
    late = french.sum(axis="columns").shift(1).dropna()
    files = sources_in(made_up_mirror, panel_sources("comparison", stocks="own"))
    files["own_stocks"] = write(late.to_csv(index_label="date", header=["stock_return"]))
    alone = build_panel("comparison", files, stocks="own")
    files["monthly_benchmark"] = made_up_mirror / BENCHMARKS["monthly_benchmark"].path
    with pytest.warns(MacrofinWarning, match="dated a month late"):
        assert build_panel("comparison", files, stocks="own").equals(alone)


QUOTES = pd.DataFrame({"Open": PRICES - 2, "Close": PRICES, "Volume": 3_000_000})[:300].round(1)
YFINANCE = "Price,Open,Close,Volume\nTicker,SPY,SPY,SPY\nDate,,,\n" + QUOTES.to_csv(header=False)


@pytest.mark.parametrize(
    "content",
    [
        QUOTES[::-1].to_csv(index_label="Date"),
        YFINANCE,
        QUOTES.to_csv(index_label="Datum", sep=";", decimal=",", date_format="%Y%m%d"),
        workbook({"Data": [["Dates", "PX_LAST"], *MONTHLY_PRICES.items()]}),
        MONTHLY_PRICES.to_csv(index_label="date", header=["stock_return"]),
        (PRICES / 100).to_csv(index_label="date", header=["stock_return"]),
        (PRICES[:40] / 10).to_csv(index_label="date", header=["stock_return"]),
    ],
    ids=["Yahoo", "yfinance", "German", "Bloomberg", "renamed", "small", "near 100"],
)
def test_prices_are_called_prices(write, content):
    with pytest.raises(DataError, match=r"prices.*not returns.*dividends.*oldest date first"):
        read_source(SOURCES["own_stocks"], write(content))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"vwretd": MONTHLY, "spindx": MONTHLY_PRICES}, "rename them"),
        ({"gross": 1 + MONTHLY / 100}, "rename them"),
        ({"stock_return": 100 + MONTHLY}, "like a gross return"),
    ],
)
def test_returns_are_not_called_prices(write, columns, message):
    content = pd.DataFrame(columns).dropna().to_csv(index_label="date", date_format="%Y%m%d")
    with pytest.raises(DataError, match=message):
        read_source(SOURCES["own_stocks"], write(content))


DRAWS = pd.Series(np.random.default_rng(1).standard_t(4, len(MEETINGS)), MEETINGS)
STANDARDISED = (DRAWS - DRAWS.mean()) / DRAWS.std()


@pytest.fixture
def surprises(write):
    return lambda series: write(series.to_csv(index_label="date", header=["funds_surprise"]))


@pytest.mark.parametrize("series", [STANDARDISED, 1.1 * STANDARDISED.clip(-1.8, 1.8)])
def test_standardised_surprises_are_refused_as_such(surprises, series):
    with pytest.raises(DataError, match=r"looks standardised.*must be scaled to a rate"):
        read_source(SOURCES["own_surprises"], surprises(series))


@pytest.mark.parametrize("scale", [0.7, 4])
def test_advice_on_basis_points_excludes_standardised_series(surprises, scale):
    with pytest.raises(DataError, match=r"basis points.*standardised series is in no such unit"):
        read_source(SOURCES["own_surprises"], surprises(scale * STANDARDISED.clip(-3, 3)))


@pytest.mark.parametrize("scale", [0.01, 0.014, 0.3])
def test_rescaled_standardised_surprises_give_a_warning(surprises, scale):
    with pytest.warns(MacrofinWarning, match=r"looks like.*standardised series.*scaled to a rate"):
        read_source(SOURCES["own_surprises"], surprises(scale * STANDARDISED))


@pytest.mark.parametrize("empty_column", [False, True])
def test_surprises_without_stock_returns_take_usmpds(write, made_up_mirror, empty_column):
    own = pd.DataFrame({"funds_surprise": [0.03, -0.4, 0.02]}, MEETINGS[80:83])
    if empty_column:
        own["stock_return"] = np.nan
    events = [
        ["Date", "Unscheduled", "MP1", "SP500"],
        [MEETINGS[79], 0, 0.01, 0.9],
        [MEETINGS[80], 1, 0.01, 3.0],
        [MEETINGS[80], 0, 0.01, -0.5],
        [MEETINGS[81], 1, -0.3, 2.0],
    ]
    files = sources_in(made_up_mirror, panel_sources("fomc", surprises="own"))
    files["surprises"] = write(own.to_csv(index_label="date"))
    files |= dict.fromkeys(EVENT_RETURNS, write(workbook({"Monetary Events": events}), "USMPD"))
    note = f"stock returns are USMPD's.*none for 1 of the 3 meetings.*{MEETINGS[82]:%F}"
    with pytest.warns(MacrofinWarning, match=note):
        panel = build_panel("fomc", files, surprises="own")
    np.testing.assert_array_equal(panel["stock_return"], [-0.5, 2.0, np.nan])
    assert panel["funds_surprise"].tolist() == [0.03, -0.4, 0.02]
