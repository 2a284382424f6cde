"""The catalogue of data files: who publishes each, and which panels are built from it.

A source is one raw file. A panel is a tidy table of time series, built from several sources.
"""

from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Literal, get_args

from macrofin.errors import SettingsError

Format = Literal[
    "fred", "fred_md", "gsw", "acm", "french", "fomc", "shiller", "stocks", "quarterly", "events"
]
Frequency = Literal["daily", "weekly", "monthly", "quarterly", "annual", "irregular"]
Panel = Literal[
    "macro",
    "returns_10y",
    "returns_5y",
    "consumption",
    "daily",
    "fomc",
    "recessions",
    "journal",
    "futures",
    "quarterly",
    "events",
    "comparison",
    "cw_macro",
    "cw_yields",
    "hkm",
    "at",
]
Vintage = Literal["2012", "2009", "current"]
Surprises = Literal["usmpd", "spliced", "usmpd_statements", "jarocinski_karadi", "own"]
Stocks = Literal["french", "own"]
# The columns of the user's own files for another country, each of which is optional.
OWN_COLUMNS: dict[Literal["quarterly", "events"], tuple[str, ...]] = {
    "quarterly": (
        *("output_gap", "inflation", "policy_rate", "consumption", "stock_return"),
        *("short_rate", "nominal_yield_10y", "real_yield_10y"),
    ),
    "events": (
        *("policy_surprise", "stock_return"),
        *("breakeven_change", "nominal_yield_10y_change", "real_yield_10y_change"),
    ),
}


@dataclass(frozen=True, kw_only=True)
class Source:
    """One data file."""

    key: str
    path: str  # relative, and the same in the mirror and under data_raw/downloaded/
    url: str | None  # None if the publisher has no stable URL
    title: str
    credit: str  # the authors and publisher to cite
    format: Format  # selects the reader
    columns: tuple[str, ...]  # those that the panels use, under the publisher's names
    frequency: Frequency | None = None  # None if any frequency is accepted
    vintage: str | None = None  # ALFRED vintage date of a series that FRED has since rebased
    own: bool = False  # only the user can supply it
    shares_name: bool = False  # the publisher gives another source's file the same name

    @property
    def name(self) -> str:
        """The publisher's name for the file."""
        return PurePosixPath(self.path).name


def _fred(
    series: str,
    title: str,
    agency: str,
    frequency: Frequency = "quarterly",
    *,
    dollars: int | None = None,
    vintage: str | None = None,
) -> Source:
    """Describe a FRED series.

    With `dollars`, a base year, it is the ALFRED vintage of the date `vintage`, when the series
    still had that base year.
    """
    current = f"https://fred.stlouisfed.org/graph/fredgraph.csv?id={series}"
    past = f"https://alfred.stlouisfed.org/graph/alfredgraph.csv?id={series}&vintage_date={vintage}"
    return Source(
        key=f"{series.lower()}_{dollars}" if dollars else series.lower(),
        path=f"fred_{dollars}dollars/{series}.csv" if dollars else f"fred/{series}.csv",
        url=past if dollars else current,
        title=f"{title}, base year {dollars}" if dollars else title,
        credit=f"{agency}, retrieved from FRED, Federal Reserve Bank of St. Louis",
        format="fred",
        columns=(series,),
        frequency=frequency,
        vintage=vintage,
    )


def _french(frequency: Frequency, name: str) -> Source:
    return Source(
        key=f"french_{frequency}",
        path=f"french/{name}",
        url=f"https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/{name}",
        title=f"US stock market return, {frequency}",
        credit="Kenneth R. French's Data Library; Fama and French (1993)",
        format="french",
        columns=("Mkt-RF", "RF"),
        frequency=frequency,
    )


def _fred_panel(name: str, frequency: Frequency, year: int, columns: tuple[str, ...]) -> Source:
    """Describe FRED-MD or FRED-QD, McCracken and Ng's collections. `year` dates their paper."""
    key = name.lower().replace("-", "_")
    return Source(
        key=key,
        path=f"{key}/current.csv",
        url="https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md/"
        f"{frequency}/current.csv",
        title=f"{name}, {frequency} macroeconomic series",
        credit=f"McCracken and Ng ({year}); Federal Reserve Bank of St. Louis",
        format="fred_md",
        columns=columns,
        frequency=frequency,
        shares_name=True,
    )


_BEA = "US Bureau of Economic Analysis"
_BLS = "US Bureau of Labor Statistics"
_CBO = "US Congressional Budget Office"
_BOARD = "Board of Governors of the Federal Reserve System"
_CURVES = "https://www.federalreserve.gov/data/yield-curve-tables"

_ALL = (
    _fred("GDPC1", "Real GDP", _BEA),
    _fred("GDPPOT", "Real potential GDP", _CBO),
    _fred("GDPDEF", "GDP deflator", _BEA),
    _fred("GDPC1", "Real GDP", _BEA, dollars=2012, vintage="2020-09-01"),
    _fred("GDPPOT", "Real potential GDP", _CBO, dollars=2012, vintage="2020-09-01"),
    _fred("GDPDEF", "GDP deflator", _BEA, dollars=2012, vintage="2022-02-01"),
    _fred("GDPDEF", "GDP deflator", _BEA, dollars=2009, vintage="2018-06-15"),
    _fred("DFF", "Effective federal funds rate", _BOARD, "daily"),
    _fred("DTB3", "Three-month Treasury bill rate", _BOARD, "daily"),
    _fred("FEDFUNDS", "Effective federal funds rate, monthly", _BOARD, "monthly"),
    _fred("PCEC", "Consumption", _BEA),
    _fred("PCECC96", "Real consumption", _BEA),
    _fred("PCND", "Consumption of nondurables", _BEA),
    _fred("PCESV", "Consumption of services", _BEA),
    _fred("DNDGRG3Q086SBEA", "Price index of nondurables", _BEA),
    _fred("DSERRG3Q086SBEA", "Price index of services", _BEA),
    _fred("USREC", "Recession indicator", "National Bureau of Economic Research", "monthly"),
    _fred("PCEND", "Consumption of nondurables, monthly", _BEA, "monthly"),
    _fred("PCES", "Consumption of services, monthly", _BEA, "monthly"),
    _fred("POPTHM", "Population", _BEA, "monthly"),
    _fred("CNP16OV", "Civilian population aged 16 and over", _BLS, "monthly"),
    _fred_panel("FRED-MD", "monthly", 2016, ("DNDGRG3M086SBEA", "DSERRG3M086SBEA", "CPIAUCSL")),
    _fred_panel(
        "FRED-QD",
        "quarterly",
        2021,
        (
            *("GDPC1", "PCECC96", "GPDIC1", "GCEC1", "HOANBS", "COMPRNFB", "M2REAL"),
            *("PCECTPI", "PPIACO", "UNRATE", "FEDFUNDS", "GS10", "GFDEGDQ188S"),
        ),
    ),
    _french("monthly", "F-F_Research_Data_Factors_CSV.zip"),
    _french("daily", "F-F_Research_Data_Factors_daily_CSV.zip"),
    Source(
        key="gsw_nominal",
        path="gsw/feds200628.csv",
        url=f"{_CURVES}/feds200628.csv",
        title="Nominal Treasury yield curve",
        credit=f"Gürkaynak, Sack and Wright (2007); {_BOARD}",
        format="gsw",
        columns=("SVENY04", "SVENY05", "SVENY10"),
        frequency="daily",
    ),
    Source(
        key="gsw_tips",
        path="gsw/feds200805.csv",
        url=f"{_CURVES}/feds200805.csv",
        title="TIPS yield curve and breakeven inflation",
        credit=f"Gürkaynak, Sack and Wright (2010); {_BOARD}",
        format="gsw",
        columns=("TIPSY05", "TIPSY10", "BKEVEN10", "BKEVEN20"),
        frequency="daily",
    ),
    Source(
        key="acm",
        path="nyfed/ACMTermPremium.xls",
        url="https://www.newyorkfed.org/medialibrary/media/research/data_indicators/"
        "ACMTermPremium.xls",
        title="Treasury term premia and fitted yields",
        credit="Adrian, Crump and Moench (2013); Federal Reserve Bank of New York",
        format="acm",
        columns=("ACMY09", "ACMY10", "ACMTP10"),
        frequency="monthly",
    ),
    Source(
        key="shiller",
        path="shiller/ie_data.xls",
        url="http://www.econ.yale.edu/~shiller/data/ie_data.xls",
        title="S&P composite price and dividends",
        credit="Robert J. Shiller, Irrational Exuberance",
        format="shiller",
        columns=("P", "D"),
        frequency="monthly",
    ),
    Source(
        key="usmpd",
        path="fomc/USMPD.xlsx",
        url="https://www.frbsf.org/wp-content/uploads/USMPD.xlsx",
        title="US Monetary Policy Event-Study Database",
        credit="Acosta, Ajello, Bauer, Loria and Miranda-Agrippino (2025); San Francisco Fed",
        format="fomc",
        columns=("MP1", "SP500", "Unscheduled"),
    ),
    Source(
        key="gorodnichenko_weber",
        path="fomc/replication_dataset_gw.xlsx",
        url=None,
        title="FOMC surprises in one-hour windows, 1994-2009",
        credit="Gorodnichenko and Weber (2016)",
        format="fomc",
        columns=("wide_surprise", "SP500_wide"),
    ),
    Source(
        key="jarocinski_karadi",
        path="fomc/fomc_surprises_jk.csv",
        url="https://github.com/marekjarocinski/jkshocks_update_fed/blob/"
        "aae4960759326f4d6452ca882d34c1ff88b38083/source_data/fomc_surprises_jk.csv?raw=true",
        title="FOMC surprises in 30-minute windows",
        credit="Jarociński and Karadi (2020), updated by Marek Jarociński; CC BY 4.0",
        format="fomc",
        columns=("MP1", "SP500", "description"),
    ),
    Source(
        key="own_surprises",
        path="fomc_surprises.csv",
        url=None,
        title="Your own FOMC surprises",
        credit="Supplied by the user",
        format="fomc",
        columns=("funds_surprise",),
        own=True,
    ),
    Source(
        key="own_stocks",
        path="stock_returns.csv",
        url=None,
        title="Your own stock returns",
        credit="Supplied by the user",
        format="stocks",
        columns=("stock_return",),
        own=True,
    ),
)
SOURCES: dict[str, Source] = {source.key: source for source in _ALL}

# Sources that only go with the user's own files, by role. They are not among `panel_sources`, so
# they are no part of an estimate's settings, and the user's files do not always need them.
BENCHMARKS = {  # to compare the user's stock returns with, if they are at hand
    "monthly_benchmark": SOURCES["french_monthly"],
    "daily_benchmark": SOURCES["french_daily"],
}
EVENT_RETURNS = {"event_returns": SOURCES["usmpd"]}  # for surprises that have no stock returns

_NATIONAL_ACCOUNTS = {  # GDP, potential GDP, deflator
    "2012": ("gdpc1_2012", "gdppot_2012", "gdpdef_2012"),
    "2009": ("gdpc1_2012", "gdppot_2012", "gdpdef_2009"),
    "current": ("gdpc1", "gdppot", "gdpdef"),
}
_SURPRISES = {
    "usmpd": {"surprises": "usmpd"},
    "spliced": {"surprises": "usmpd", "early_surprises": "gorodnichenko_weber"},
    "usmpd_statements": {"surprises": "usmpd"},
    "jarocinski_karadi": {"surprises": "jarocinski_karadi"},
    "own": {"surprises": "own_surprises"},
}


def panel_sources(
    panel: str, *, vintage: str = "2012", surprises: str = "usmpd", stocks: str = "french"
) -> dict[str, Source]:
    """Return the sources that a panel is built from, keyed by their role, such as "deflator".

    `vintage` selects the base year of the national accounts, `surprises` the data set of FOMC
    surprises, and `stocks` the source of stock returns.
    """
    for setting, value, allowed in (
        ("panel", panel, get_args(Panel)),
        ("vintage", vintage, get_args(Vintage)),
        ("surprises", surprises, get_args(Surprises)),
        ("stocks", stocks, get_args(Stocks)),
    ):
        if value not in allowed:
            choices = ", ".join(map(repr, allowed))
            raise SettingsError(f"{setting} must be one of {choices}, not {value!r}.")

    gdp, potential, deflator = _NATIONAL_ACCOUNTS[vintage]
    own = {"own_stocks": "own_stocks"} if stocks == "own" else {}
    # The user's returns may turn out not to be daily, so French's daily file is needed as well.
    daily_stocks = {"daily_stocks": "french_daily", **own}
    quarterly_stocks = own or {"monthly_stocks": "french_monthly"}
    returns = {
        **quarterly_stocks,
        "bill_rate": "dtb3",
        "nominal_yields": "gsw_nominal",
        "real_yields": "gsw_tips",
        "deflator": deflator,
    }
    macro = {"gdp": gdp, "potential": potential, "deflator": deflator, "funds_rate": "dff"}
    consumption = {
        "nondurables": "pcnd",
        "nondurables_price": "dndgrg3q086sbea",
        "services": "pcesv",
        "services_price": "dserrg3q086sbea",
    }
    fomc = {**_SURPRISES[surprises], "real_yields": "gsw_tips", **daily_stocks}
    futures = {"futures": "usmpd", "nominal_yields": "gsw_nominal"}
    journal = {**macro, **returns, **consumption, "dividends": "shiller"}
    roles = {
        "macro": macro,
        "returns_10y": returns,
        "returns_5y": {**returns, "dividends": "shiller"},
        "consumption": consumption,
        "daily": {"nominal_yields": "gsw_nominal", **daily_stocks},
        "fomc": fomc,
        "recessions": {"recessions": "usrec"},
        "journal": journal,
        "futures": futures,
        "quarterly": journal,
        "events": fomc | futures,
        "comparison": {
            "bill_rate": "dtb3",
            "nominal_yields": "gsw_nominal",
            "term_structure": "acm",
            **quarterly_stocks,
        },
        "cw_macro": {
            "nondurables": "pcend",
            "services": "pces",
            "prices": "fred_md",
            "population": "popthm",
        },
        "cw_yields": {"bill_rate": "dtb3", "nominal_yields": "gsw_nominal"},
        "at": {
            "gdp": "gdpc1",
            "consumption": "pcecc96",
            "spending": "pcec",
            "population": "cnp16ov",
            "funds_rate": "fedfunds",
            "nominal_yields": "gsw_nominal",
        },
        "hkm": {
            "economy": "fred_qd",
            "population": "cnp16ov",
            "bill_rate": "dtb3",
            "term_structure": "acm",
            **quarterly_stocks,
            **({} if own else {"stock_prices": "shiller"}),
        },
    }
    return {role: SOURCES[key] for role, key in roles[panel].items()}
