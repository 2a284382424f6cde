"""The columns of a table that shows both periods."""

from collections.abc import Mapping

from macrofin.papers.cpv2020.constants import PERIODS


def period_columns(heads: Mapping[str, str]) -> dict[str, str]:
    """Repeat `heads` for each period: {"data": "Data"} gives period1_data and period2_data."""
    return {
        f"{period}_{key}": f"{label}: {head}"
        for period, label in PERIODS.items()
        for key, head in heads.items()
    }
