"""The tables of the fit to yields, from the archived estimates."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from macrofin.affine.bonds import price_bonds, price_bonds_at_ratio
from macrofin.affine.preferences import Preferences
from macrofin.exhibits.table import Number
from macrofin.papers.cw2020.exhibits import tables
from macrofin.papers.cw2020.inputs import MATURITIES, VARIANTS
from macrofin.papers.cw2020.results import PreferenceEstimates, TermStructure
from macrofin.papers.cw2020.yield_fit import rebuild_model
from macrofin.pipeline.check.quantities import estimate_quantities
from macrofin.pipeline.results import Result
from macrofin.pipeline.typed import as_type

ARCHIVE = Path(__file__).parents[2] / "archive/cw2020/estimates"
STORED = Result.load(ARCHIVE / "preferences.json").values
ESTIMATES = as_type(PreferenceEstimates, STORED, ARCHIVE)
CURVES = as_type(TermStructure, Result.load(ARCHIVE / "term_structure.json").values, ARCHIVE)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_printed_preferences_give_back_the_yields(variant):
    table = tables.table_preferences(ESTIMATES)
    column = list(table.columns).index(variant)
    printed = {
        row.key: float(cell.formatted()[0])
        for row in table.rows
        if isinstance(cell := row.cells[column], Number)
    }
    beta, gamma, psi = (printed[key] for key in ("beta", "gamma", "psi"))
    shock = [printed.get(f"lambda_g/{key}", 0) for key in ("pi", "pi_c", "c_pi", "c")]
    tilt = (1 - gamma) / (psi - 1) * np.pad(np.reshape(shock, (2, 2)), (2, 0))
    fitted = ESTIMATES.variant(variant)
    process, exact = rebuild_model(fitted)
    ours, theirs = (
        1200 * bonds.yields(process.mean, MATURITIES)
        for bonds in (
            price_bonds_at_ratio(process, exact, fitted.mean_pc, longest=60, nominal=True),
            price_bonds(process, Preferences(gamma=gamma, psi=psi, tilt=tilt), beta),
        )
    )
    assert theirs == pytest.approx(ours, abs=0.01)


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_estimate_lies_in_its_range(variant):
    fitted, curve = ESTIMATES.variant(variant), CURVES.variant(variant)
    values = {key: getattr(fitted, key) for key in ("beta", "gamma", "psi", "mean_pc")}
    for key, value in (values | {"slope": curve.slope} | curve.longest_premia()).items():
        found = ESTIMATES.ranges[variant][key]
        assert found.lowest <= value <= found.highest
        assert found.lowest < found.highest


def test_only_the_ends_of_ranges_get_room_for_rounding():
    loose = {path for path, x in estimate_quantities(STORED).items() if x.rounding_error}
    assert "ranges/two_factor/lambda_g/pi/highest" in loose
    assert all(path.startswith("ranges/") for path in loose)


def test_estimates_archived_without_ranges_still_give_tables():
    new = ("restricted", "ranges", "rounding_errors")
    old = as_type(PreferenceEstimates, {k: v for k, v in STORED.items() if k not in new}, ARCHIVE)
    for table in (
        tables.table_preferences(old),
        tables.table_s3(CURVES, old),
        tables.table_premia(CURVES, old),
    ):
        assert "have no ranges" in table.note
        assert "[" not in table.to_csv()
    restricted = tables.table_restricted(old, CURVES)
    assert "no restricted fits" in restricted.note
    assert {row.label for row in restricted.rows} == {"Free"}


def test_a_restriction_without_a_solution_keeps_its_row():
    found = {name: x for name, x in ESTIMATES.restricted.items() if name != "two_factor_psi"}
    rows = tables.table_restricted(replace(ESTIMATES, restricted=found), CURVES).rows
    assert [row.key for row in rows if "no solution found" in row.cells] == ["two_factor/psi"]
