"""What an own model's exhibits show by default, and which numbers become LaTeX macros."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from macrofin.calibrations.calibration import Calibration
from macrofin.empirics.moment_names import MOMENTS
from macrofin.errors import SettingsError
from macrofin.exhibits.floats import safe_name
from macrofin.habit.news import ITSELF, MEASURES, EventStudy, News, parse_rate, two_policy_shocks
from macrofin.validation import unknown_name

MACRO_SERIES = ("consumption", "inflation", "funds_rate")
TABLE_MOMENTS = (
    *("equity_premium", "equity_volatility", "equity_sharpe"),
    *("nominal_bond_premium", "nominal_bond_volatility", "nominal_bond_beta", "spread_mean"),
    *("real_bond_premium", "real_bond_volatility", "real_bond_beta", "breakeven_beta"),
    *(f"annual_{x}_change_volatility" for x in ("consumption", "funds_rate", "inflation")),
)
UNTARGETED = (
    *("equity_premium", "equity_volatility"),
    *(f"{x}_bond_{y}" for x in ("nominal", "real") for y in ("premium", "volatility", "beta")),
    *("consumption_growth_volatility", "output_gap_volatility"),
    *("inflation_change_volatility", "funds_rate_change_volatility"),
)
DEFAULT_SURPRISE_BP = 6.5
MAX_VARIANTS = 8  # as many as there are styles of line


def default_study(calibration: Calibration, surprise_bp: float | None) -> EventStudy | None:
    """Return the announcements of a scenario that has no `news`, if the model has a policy shock.

    Part of that shock is announced, so that the funds surprise has a standard deviation of
    `surprise_bp`. If that is None, Pflueger and Rinaldi's (2020) model gets their two kinds of news
    and their regression.
    """
    if calibration.model == "new_keynesian" and surprise_bp is None:
        return two_policy_shocks(short_term_bp=4.3, long_term_bp=3.3)
    if (shock := calibration.policy_shock()) is None:
        return None
    news = News(shock=shock, moves="funds_rate", bp=surprise_bp or DEFAULT_SURPRISE_BP)
    return EventStudy(news=(news,), regressors={"funds": MEASURES["funds"]})


def read_regressors(given: Any) -> dict[str, str]:
    """Map each regressor to its counterpart in the model. A built-in one needs only its name.

    `given` is a list of names and of entries such as {ois_2y: nominal_yield_8q}, or one of those.
    """
    regressors = {}
    for entry in given if isinstance(given, list | tuple) else [given]:
        for name, rate in (entry if isinstance(entry, Mapping) else {str(entry): None}).items():
            if rate is None and name not in MEASURES:
                raise ValueError(
                    f"{unknown_name('regressor', name, MEASURES)} A column of your own file needs "
                    f"its counterpart in the model, as in {{{name}: nominal_yield_8q}}."
                )
            if not re.fullmatch(r"\w+", str(name), re.ASCII):
                raise ValueError(f"'{name}' may have only letters, digits and _.")
            regressors[str(name).lower()] = str(rate or MEASURES[name])
    return regressors


def check_regressors(study: EventStudy) -> None:
    """Raise SettingsError for an unknown rate, or for more regressors than kinds of news."""
    rates = [news.moves for news in study.news if news.moves != ITSELF]
    for rate in rates + [x for x in study.regressors.values() if x not in MEASURES.values()]:
        parse_rate(rate)
    needed = max(len(study.regressors), 2 if "path" in study.regressors.values() else 1)
    if needed > len(study.news):
        raise SettingsError(
            f"The regressors ({', '.join(study.regressors)}) need {needed} independent kinds of "
            f"news, and there {'is' if len(study.news) == 1 else 'are'} {len(study.news)}. Add "
            "shocks under 'news'."
        )


def row_key(name: str, position: int) -> str:
    """Return the key of a table's row for a name from the user's model.

    Those names are case-sensitive, but keys are in lower case, so others get their `position`.
    """
    if re.fullmatch("[a-z0-9_]+", name):
        return name
    return f"{position}_{re.sub('[^a-z0-9_]', '_', name.lower())}"


def column_key(first: str, position: int) -> str:
    """Return the key of a variant's column. The first has the key of a table without variants."""
    return f"{first}_{position + 1}" if position else first


def slope_section(regressor: str) -> str:
    """Return the key of a regressor's section in the table of announcements."""
    return "" if regressor == "funds" else regressor


def headlines(
    variants: Sequence[str],
    moments: Sequence[str],
    regressors: Collection[str],
    estimated: Collection[str],
) -> dict[str, tuple[str, str]]:
    """Return each macro's table and cell. docs/own-paper.md lists the names."""
    cells: dict[str, tuple[str, str, str]] = {}  # the table, the row, and the model's column
    for position, name in enumerate(moments):
        section = MOMENTS[name].section if name in MOMENTS else "macro"
        cells[_camel_case(name)] = "table_moments", f"{section}/{row_key(name, position)}", "model"
    macros = {}
    for regressor in regressors:
        section, slope = slope_section(regressor), f"{_camel_case(regressor)}Slope"
        for row, outcome in (("stock", ""), ("nominal", "NominalYield"), ("real", "RealYield")):
            cells[outcome + slope] = "table_announcements", f"{section}/{row}".strip("/"), "overall"
        stock = f"{section}/stock".strip("/")
        cells[f"{slope}RiskPremium"] = (
            ("table_announcements", f"{stock}_risk_premium", "overall")
            if len(variants) > 1
            else ("table_announcements", stock, "risk_premium")
        )
    for name, (table, row, column) in cells.items():
        macros[name] = table, f"{row}/{column}"
        if not name.endswith("RiskPremium"):
            macros[f"{name}Data"] = table, f"{row}/data"
        for position, variant in enumerate(variants if len(variants) > 1 else ()):
            macros[f"{name}.{safe_name(variant)}"] = table, f"{row}/{column_key(column, position)}"
    for position, name in enumerate(estimated):
        for macro, column in (("Estimate", "estimate"), ("StandardError", "se")):
            macros[f"{macro}.{name}"] = "table_estimates", f"{row_key(name, position)}/{column}"
    if estimated:
        for macro, row in (("Objective", "objective"), ("JStatistic", "j"), ("JPValue", "j_p")):
            macros[macro] = "table_estimates", f"fit/{row}/estimate"
    return {f"Own{name}": cell for name, cell in macros.items()}


def _camel_case(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in name.split("_"))
