"""Users' data frames as tables, and tables as data frames."""

import numpy as np
import pandas as pd

from macrofin.exhibits.frames import as_frame, as_table
from macrofin.exhibits.table import Number, Table


def test_a_frame_comes_back_unrounded_with_its_sections_and_text():
    index = pd.MultiIndex.from_tuples(
        [("A", "-x"), ("A", "NA"), ("", "")], names=["section", "row"]
    )
    frame = pd.DataFrame({"Mean": [1 / 3, np.nan, 2e-9], "Unit": ["%", "=1", "bp"]}, index)
    pd.testing.assert_frame_equal(as_frame(as_table(frame, "", "", 2).record()), frame)


def test_levels_of_columns_span_and_integers_have_no_decimals():
    frame = pd.DataFrame({("Fit", "Slope"): [0.12345], ("Fit", "N"): [80], ("Kept", ""): [True]})
    tabular = as_table(frame, "", "", 3).to_tabular()
    assert r"\multicolumn{2}{c}{Fit}" in tabular
    assert r"0 & $0.123$ & $80$ & True \\" in tabular


def test_keys_are_distinct_and_survive_a_new_row():
    def numbers(labels):
        frame = pd.DataFrame({"x": [float(len(label)) for label in labels]}, labels)
        return {k: x.label for k, x in as_table(frame, "", "", 2).record().numbers.items()}

    before = numbers(["β", "γ", "a b", "a-b"])
    assert len(before) == 4
    assert before.items() < numbers(["α", "β", "γ", "a b", "a-b"]).items()


def test_only_a_copied_estimate_keeps_its_tolerances():
    source = Table("", {"x": "X"}, "")
    source.add("a", "A", Number(1.5, standard_error=0.2, rounding_error=0.01))
    frame = as_frame(source.record()).assign(Twice=lambda x: 2 * x["X"])
    copied, computed = as_table(frame, "", "", 2, [source.record()]).record().numbers.values()
    assert (copied.standard_error, copied.rounding_error) == (0.2, 0.01)
    assert (computed.standard_error, computed.rounding_error) == (0, 0)
