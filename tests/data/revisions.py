"""A mirror as it might look later: revised, extended or grossly changed."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.data.catalogue import SOURCES
from macrofin.data.readers import EVENTS, STATEMENTS, read
from macrofin.data.validation_cache import MORE_COLUMNS
from tests.data.synthetic import workbook

MAX_DECIMALS = 4  # a workbook's numbers have no last printed digit


def rewrite_mirror(mirror, target, change, seed=0):
    """Copy a mirror, passing each file's table through `change(frame, rng)`."""
    rng = np.random.default_rng(seed)
    for source in SOURCES.values():
        if source.own or not (path := Path(mirror, source.path)).is_file():
            continue
        columns = None if source.format in ("fred", "fomc") else _used(source)
        sheets = {}
        for sheet in (EVENTS, STATEMENTS) if source.key == "usmpd" else (None,):
            frame = read(
                source.format, path, columns=columns, frequency=source.frequency, sheet=sheet
            )
            frame = change(frame, rng).rename_axis("date")
            sheets[sheet or "Data"] = [["date", *frame.columns], *frame.itertuples()]
        (copy := Path(target, source.path)).parent.mkdir(parents=True, exist_ok=True)
        # The readers go by content, whatever the name.
        copy.write_bytes(workbook(sheets) if len(sheets) > 1 else frame.to_csv().encode())


def _used(source):
    return set(source.columns).union(*MORE_COLUMNS.get(source.key, {}).values())


def by_a_rounding_digit(frame, rng):
    """Move every value by -1, 0 or 1 in its column's last digit. Counts and flags stay."""
    frame = frame.copy()
    for name, column in frame.select_dtypes("float").items():
        known = column.dropna()
        exact = (n for n in range(MAX_DECIMALS) if np.allclose(known, known.round(n), 0, 1e-9))
        if decimals := next(exact, MAX_DECIMALS):
            frame[name] = (column + rng.integers(-1, 2, len(column)) / 10**decimals).round(12)
    return frame


def by_a_year(frame, _):
    """Repeat the last year of rows, on the same days of the week or of the month."""
    monthly = frame.index.to_series().diff().median() > pd.Timedelta(days=20)
    monthly = monthly and frame.index.day[-24:].nunique() <= 6
    year = pd.DateOffset(years=1) if monthly else pd.DateOffset(weeks=52)
    later = frame[frame.index + year > frame.index[-1] + pd.Timedelta(days=5 if monthly else 0)]
    return pd.concat([frame, later.set_axis(later.index + year)])


def grossly(frame, _):
    """Raise interest rates and stock returns by half, which every reader still accepts."""
    raised = ("DFF", "DTB3", "FEDFUNDS", "SP500", "Mkt-RF")
    return frame.assign(**{name: 1.5 * frame[name] for name in raised if name in frame})
