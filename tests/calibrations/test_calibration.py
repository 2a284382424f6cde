"""Units, files, and the messages for bad input."""

import pytest

from macrofin import MacrofinWarning, load_calibration
from macrofin.calibrations.calibration import SHIPPED, macro_block_of
from macrofin.errors import SettingsError
from macrofin.habit.macro.reduced_form import ReducedForm


def test_pr2020_in_natural_units():
    block = load_calibration("pr2020").macro_block()
    p = block.preferences
    assert (p.g, p.r_bar, p.theta0**4) == pytest.approx((0.004725, 0.00235, 0.87))
    assert (block.gamma_x, block.gamma_pi, block.rho_a) == (0.125, 1.5, 0.34)
    assert block.volatilities == pytest.approx([0.0037, 0.001225, 0.000925, 0.00055])


def test_cpv2020_in_natural_units():
    block = load_calibration("cpv2020_period2").macro_block()
    assert block.preferences.theta0 == pytest.approx(0.9658, abs=1e-12)
    assert (block.b_pi_x, block.b_pi_pi, block.b_i_x) == pytest.approx((1 / 9, 3 / 9, 1 / 9))
    volatilities = block.sigma_pi, block.sigma_i, block.sigma_star
    assert volatilities == pytest.approx((0.0212 / 9, 0.0125 / 9, 0.0096 / 9))


def test_implied_parameters_are_in_the_papers_units():
    implied = load_calibration("cpv2020_period1").implied()
    expected = {"beta": 0.8972686, "f_x": 1.0204082, "rho_x": 0.0204082, "psi": 0.5102041 / 4}
    assert {name: implied[name] for name in expected} == pytest.approx(expected, abs=1e-7)
    implied = load_calibration("pr2020").implied()
    assert implied["kappa"] == pytest.approx(0.054, abs=5e-4)
    assert implied["f_x"] + implied["rho_x"] == pytest.approx(1)


def test_origins_tell_recovered_and_changed_values_from_published_ones():
    original = load_calibration("cpv2020_period2")
    changed = original.with_values(gamma="3")
    origins = [changed.origins[name] for name in ("g", "b_i_i", "gamma")]
    assert origins == ["published", "recovered", "user"]
    assert (original.values["gamma"], changed.values["gamma"]) == (2, 3)


@pytest.mark.parametrize("name", sorted(path.stem for path in SHIPPED.glob("*.yaml")))
@pytest.mark.filterwarnings("error")
def test_save_and_load_change_nothing(name, tmp_path):
    calibration = load_calibration(name).with_values("our estimate", g=1 + 1 / 3)
    calibration.save(tmp_path / "mine.yaml")
    assert load_calibration(tmp_path / "mine.yaml") == calibration


@pytest.mark.parametrize(
    "text",
    [
        "format: 1\nbase: pr2020\nparameters:\n  sigma_x: 0.2\n",
        "\ufeffbase: pr2020\r\nparameters:\r\n  sigma_x: 2e-1\r\n",  # YAML reads this as a string
    ],
)
def test_a_file_changes_a_shipped_calibration(text, tmp_path):
    (tmp_path / "mine.yaml").write_bytes(text.encode())
    expected = load_calibration("pr2020").with_values(sigma_x=0.2)
    assert load_calibration(tmp_path / "mine.yaml") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pr2020", "lines of the form"),
        ("format: 2\nbase: pr2020", "has format 2, but this version of macrofin reads format 1"),
        ("base: pr2020\ngamma: 3", "'gamma' belongs, indented, under 'parameters:'"),
        ("base: pr2020\nparamters: {}", "Did you mean 'parameters'"),
        ("base: pr2020\nmodel: iid_growth", "either 'base'"),
        ("base: pr2021", "Did you mean 'pr2020'"),
        ("model: [1]", "Unknown model"),
        ("model: iid_growth\nparameters: {g: 2, gamma: 2}", "missing: r_bar, theta0, delta"),
        ("base: pr2020\nparameters: [1]", "indented lines"),
        ("base: pr2020\nparameters:\n  g: 1\n  g: 2", "line 4: 'g' is given twice"),
        ("base: pr2020\nparameters:\n  g: 1,5", "must be a number such as 0.5, not '1,5'"),
        ("base: pr2020\nparameters:\n  g:", "must be a number"),
        ("base: pr2020\nparameters: {g: 2}\norigins: {g: guess}", "Unknown origin 'guess'"),
        ("base: pr2020\norigins: {g: user}", "Unknown parameter in origins"),
        ("base: pr2020\nparameters:\n  g: 2: 3", "line 3"),
    ],
)
def test_the_error_names_the_file_and_the_mistake(text, message, tmp_path):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(SettingsError, match=rf"mine\.yaml.*{message}"):
        load_calibration(tmp_path / "mine.yaml")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"theta0": 1}, r"theta0 .*a factor per year.* must lie in \(0, 1\), not at 1"),
        ({"sigma_x": -1}, r"sigma_x .* must lie in \[0, 100\]"),
        ({"gamma": float("nan")}, "gamma .* must be a number"),
        ({"gamma": True}, "gamma .* must be a number"),
        ({"sigma_ST": 1}, "Did you mean 'sigma_st'"),
        ({"theta1": 0}, "theta1 cannot be set"),
        ({"sigma_x": 9, "theta0": 0.99}, "surplus consumption ratio is .* must be below 1"),
    ],
)
def test_impossible_values(changes, message):
    with pytest.raises(SettingsError, match=message):
        load_calibration("pr2020").with_values(**changes).economy()


def test_correlations_that_cannot_hold_together():
    calibration = load_calibration("cpv2020_period2").with_values(rho_pi_i=0.9, rho_pi_star=0.9)
    with pytest.raises(SettingsError, match="do not form a covariance matrix"):
        calibration.economy()


@pytest.mark.parametrize("changes", [{"g": 0.0189}, {"sigma_pi": 0.0012}, {"sigma_st": 37}])
def test_values_in_other_units_draw_a_warning(changes):
    with pytest.warns(MacrofinWarning, match="Check its units"):
        load_calibration("pr2020").with_values(**changes)


def test_unknown_name_missing_file_and_wrong_model(tmp_path):
    with pytest.raises(SettingsError, match="Did you mean 'cc1999'"):
        load_calibration("cc99")
    with pytest.raises(SettingsError, match=r"Cannot read .*absent\.yaml"):
        load_calibration(tmp_path / "absent.yaml")
    with pytest.raises(SettingsError, match="needs a reduced_form calibration"):
        macro_block_of(load_calibration("pr2020"), ReducedForm)
