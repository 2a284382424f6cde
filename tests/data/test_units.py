"""A change of units or base year is refused with its date, wherever it lies. True data pass."""

import re

import numpy as np
import pandas as pd
import pytest

from macrofin.data.catalogue import SOURCES
from macrofin.data.checks import check_base_years, read_source
from macrofin.data.units import check_units
from macrofin.errors import DataError
from tests.data.synthetic import MEETINGS

pytestmark = pytest.mark.filterwarnings("error::macrofin.errors.MacrofinWarning")

DAYS = pd.bdate_range("2001", "2003")
MONTHS = pd.date_range("1990", "2019", freq="MS")
QUARTERS = pd.date_range("1990", "2025", freq="QS")


def noise(index, sd):
    return lambda rng: pd.Series(rng.normal(0, sd, len(index)), index)


def walk(index, start, sd, drift=0.0):
    return lambda rng: start * np.exp((drift + noise(index, sd)(rng)).cumsum())


SERIES = [  # column, frequency, a draw of the series, factors that spoil a stretch
    ("stock_return", "daily", noise(DAYS, 1), (0.01, 100)),
    ("stock_return", "monthly", noise(MONTHS, 4), (0.01, 100)),
    ("stock_return", "irregular", noise(MEETINGS, 0.6), (0.01, 100)),
    ("funds_surprise", "irregular", noise(MEETINGS[:110], 0.04), (0.01, 100)),
    ("DTB3", "daily", walk(DAYS, 2, 0.01), (0.01, 100)),
    ("DFF", "daily", walk(DAYS + pd.DateOffset(years=10), 0.1, 0.01), (0.01, 100)),
    ("FEDFUNDS", "monthly", walk(MONTHS, 4, 0.03), (0.01, 100)),
    ("UNRATE", "quarterly", walk(QUARTERS, 6, 0.03), (0.01, 100)),
    ("GDPC1", "quarterly", walk(QUARTERS, 9000, 0.006, 0.006), (0.93, 1.08)),
    ("GDPPOT", "quarterly", walk(QUARTERS, 9000, 0.001, 0.006), (0.95, 1.05)),
    ("GDPDEF", "quarterly", walk(QUARTERS[:70], 60, 0.002, 0.005), (0.95, 1.05)),
    ("CPIAUCSL", "monthly", walk(MONTHS[:200], 130, 0.002, 0.002), (0.95, 1.05)),
]


@pytest.mark.parametrize("place", ["start", "middle", "end"])
@pytest.mark.parametrize(("name", "frequency", "draw", "factors"), SERIES)
def test_rescaled_stretch_is_refused_near_its_date(name, frequency, draw, factors, place):
    rng = np.random.default_rng(0)
    for factor in factors:
        values = draw(rng).rename(name)
        check_units(name, values, frequency)
        length = int(rng.integers(12, 30))
        first = {"start": 0, "middle": len(values) // 3, "end": len(values) - length}[place]
        values.iloc[first : first + length] *= factor
        with pytest.raises(DataError) as refusal:
            check_units(name, values, frequency)
        named = pd.DatetimeIndex(re.findall(r"\d{4}-\d\d-\d\d", str(refusal.value)))
        positions = values.index.get_indexer(named)
        assert ((positions >= first - 2) & (positions <= first + length + 2)).any()


def test_three_appended_months_in_decimals_are_enough():
    returns = noise(MONTHS, 4)(np.random.default_rng(0)).rename("stock_return")
    returns.iloc[-4:] = [5, 0.032, -0.021, -0.061]
    with pytest.raises(DataError, match="the scale changes at about 2018-11-01"):
        check_units("returns", returns, "monthly")


def test_gross_returns_in_a_stretch():
    returns = noise(MONTHS, 4)(np.random.default_rng(0)).rename("stock_return")
    returns["2000":"2000"] = 1 + returns["2000":"2000"] / 100
    with pytest.raises(DataError, match=r"from 2000-01-01 to 2000-12-01, like a gross return"):
        check_units("returns", returns, "monthly")


def test_units_are_judged_on_the_rows_that_are_used(write):
    rows = "".join(f"{day:%F},0.03,0.004,1\n" for day in MEETINGS[:4])
    header = "date,funds_surprise,stock_return,scheduled\n"
    with pytest.raises(DataError, match=r"stock_return never exceeds 0\.004"):
        read_source(SOURCES["own_surprises"], write(f"{header}{rows}2020-03-15,-0.2,-0.09,0\n"))
    percent = rows.replace("0.004", "0.4")
    path = write(f"{header}{percent}2020-03-15,-19,-80,0\n")
    assert len(read_source(SOURCES["own_surprises"], path)) == 5


def test_surprises_may_be_near_zero_for_years_at_the_lower_bound():
    surprises = noise(MEETINGS, 0.04)(np.random.default_rng(0)).rename("funds_surprise")
    surprises["2009":"2015"] /= 50
    check_units("surprises", surprises, "irregular")
    check_units("surprises", surprises["2009":"2015"], "irregular")
    with pytest.raises(DataError, match="decimals"):
        check_units("surprises", surprises["2009":"2015"] / 100, "irregular")


@pytest.mark.parametrize("factor", [1.09, 1 / 1.09])
@pytest.mark.parametrize("splice", ["2020-01", "2020-04", "2020-07", "2020-10"])
def test_pandemic_passes_but_hides_no_new_base_year(splice, factor):
    gdp = pd.Series(9000 * 1.006 ** np.arange(len(QUARTERS)), QUARTERS, name="GDPC1")
    gdp["2020":"2020"] *= [0.98, 0.89, 0.965, 0.975]
    check_units("GDP", gdp, "quarterly")
    gdp[splice:] *= factor
    with pytest.raises(DataError, match=r"on 2020-\d\d-01, so its base year seems to change"):
        check_units("GDP", gdp, "quarterly")


def test_gap_is_judged_in_every_quarter():
    gap = pd.Series(0.0, QUARTERS.to_period("Q"))
    gap["2020Q2"] = -10.5
    check_base_years(gap, "gdp", "potential")
    for size in (8.6, -10.5):
        with pytest.raises(DataError, match=r"\d% in 2023Q1.*different base years"):
            check_base_years(gap.mask(gap.index >= "2023Q1", size), "gdp", "potential")


def test_early_index_may_be_low_but_a_log_is_refused():
    quarters = pd.date_range("1947", "2000", freq="QS")
    index = pd.Series(4 * 1.01 ** np.arange(len(quarters)), quarters, name="DSERRG3Q086SBEA")
    check_units("prices", index, "quarterly")
    with pytest.raises(DataError, match="not a log"):
        check_units("prices", np.log(3 * index), "quarterly")
