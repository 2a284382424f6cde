"""Save and load panels."""

from pathlib import Path

import pandas as pd


def save_panel(panel: pd.DataFrame, path: Path | str) -> None:
    """Write a panel as CSV, with every digit that is needed to read it back exactly."""
    panel.to_csv(path, lineterminator="\n")


def load_panel(path: Path | str) -> pd.DataFrame:
    """Read a panel that `save_panel` wrote."""
    # Read as text and then convert: the float parser of older pandas can change the last digit.
    panel = pd.read_csv(path, index_col=0, dtype=object).astype(float)
    if panel.index.name == "quarter":
        return panel.set_axis(pd.PeriodIndex(panel.index, freq="Q"))
    return panel.set_axis(pd.DatetimeIndex(panel.index).as_unit("us"))
