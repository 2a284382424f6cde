"""Amisano and Tristani's archived estimates are found by the values of the priors."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from macrofin.papers.at2023.archive_key import parameter_settings
from macrofin.papers.at2023.parameters import PARAMETERS
from macrofin.papers.at2023.scenario import AmisanoTristaniScenario
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.results import Result
from macrofin.pipeline.settings import Config

# The settings of archive/at2023/estimates/*.json, exactly as release 0.1.0 wrote them.
RELEASED = {
    "paper": "at2023",
    "sources": ["cnp16ov", "fedfunds", "gdpc1", "gsw_nominal", "pcec", "pcecc96"],
    "seed": 0,
    "start": "1966Q1",
    "end": "2008Q4",
    "overrides": {},
    "parameters": {
        "beta": "Prior(family='beta', mean=0.9985, sd=0.001, floor=0.0)",
        "gamma": "Prior(family='gamma', mean=10.97, sd=7.46, floor=1)",
        "psi": "Prior(family='gamma', mean=1.25, sd=0.2, floor=1)",
        "h": "Prior(family='beta', mean=0.5, sd=0.2, floor=0.0)",
        "phi": "Prior(family='normal', mean=1, sd=0.5, floor=0.0)",
        "zeta": "Prior(family='gamma', mean=15, sd=7, floor=0.0)",
        "iota": "Prior(family='beta', mean=0.5, sd=0.2, floor=0.0)",
        "growth": "Prior(family='normal', mean=0.005, sd=0.00025, floor=0.0)",
        "theta": "6.0",
        "mu_w": "1.2",
        "alpha": "0.64",
        "spending": "0.17",
        "target": "Prior(family='normal', mean=0.01, sd=0.0025, floor=0.0)",
        "target_gap": "Prior(family='gamma', mean=0.0075, sd=0.00375, floor=0.0)",
        "rho_i": "Prior(family='beta', mean=0.8, sd=0.1, floor=0.0)",
        "psi_pi": "Prior(family='gamma', mean=0.35, sd=0.15, floor=0.0)",
        "psi_y": "Prior(family='gamma', mean=0.03, sd=0.02, floor=0.0)",
        "rho_xi": "0.0",
        "rho_z": "Prior(family='beta', mean=0.9, sd=0.07, floor=0.0)",
        "rho_mu": "Prior(family='beta', mean=0.5, sd=0.2, floor=0.0)",
        "rho_g": "Prior(family='beta', mean=0.8, sd=0.1, floor=0.0)",
        "sigma_xi": "Prior(family='gamma', mean=0.005, sd=0.003, floor=0.0)",
        "sigma_mu": "Prior(family='gamma', mean=0.1, sd=0.06, floor=0.0)",
        "sigma_g": "Prior(family='gamma', mean=0.02, sd=0.012, floor=0.0)",
        "sigma_z": "Prior(family='gamma', mean=0.01, sd=0.006, floor=0.0)",
        "sigma_i": "Prior(family='gamma', mean=0.0015, sd=0.0009, floor=0.0)",
        "ratio_z": "Prior(family='gamma', mean=2.5, sd=1.0, floor=1)",
        "ratio_i": "Prior(family='gamma', mean=2.5, sd=1.0, floor=1)",
        "technology_stays_low": "Prior(family='beta', mean=0.9, sd=0.05, floor=0.0)",
        "technology_stays_high": "Prior(family='beta', mean=0.9, sd=0.05, floor=0.0)",
        "policy_stays_low": "Prior(family='beta', mean=0.9, sd=0.05, floor=0.0)",
        "policy_stays_high": "Prior(family='beta', mean=0.9, sd=0.05, floor=0.0)",
        "target_stays_low": "Prior(family='beta', mean=0.95, sd=0.03, floor=0.0)",
        "target_stays_high": "Prior(family='beta', mean=0.95, sd=0.03, floor=0.0)",
        "error_inflation": "2.5e-05",
        "error_consumption_growth": "Prior(family='gamma', mean=0.0025, sd=0.0015, floor=0.0)",
        "error_output_growth": "Prior(family='gamma', mean=0.0025, sd=0.0015, floor=0.0)",
        "error_funds_rate": "2.5e-05",
        "error_yield_3y": "Prior(family='gamma', mean=0.0005, sd=0.0003, floor=0.0)",
        "error_yield_10y": "Prior(family='gamma', mean=0.0005, sd=0.0003, floor=0.0)",
    },
}
TODAY = RELEASED | {"parameters": parameter_settings()}


@pytest.fixture(autouse=True)
def empty_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("archive/at2023/estimates").mkdir(parents=True)


def is_found(settings, name="posterior"):
    """Archive an estimate with these settings, and look for it as the default scenario does."""
    Result(values={}, settings=settings).save(f"archive/at2023/estimates/{name}.json")
    plan = Plan(Config(), {"at2023": AmisanoTristaniScenario(paper="at2023")})
    return plan.archived("at2023", name) is not None


@pytest.mark.parametrize("name", ["posterior", "fit", "likelihoods"])
@pytest.mark.parametrize("settings", [RELEASED, TODAY], ids=["released", "today"])
def test_both_forms_of_the_settings_are_found(settings, name):
    assert is_found(settings, name)


def test_the_settings_hold_values_and_no_name_of_a_class():
    scenario = AmisanoTristaniScenario(paper="at2023")
    stored = scenario.estimates()["posterior"].settings["parameters"]
    assert stored["gamma"] == {"family": "gamma", "mean": 10.97, "sd": 7.46, "floor": 1}
    assert stored["theta"] == 6
    assert "Prior" not in json.dumps(stored)


@pytest.mark.parametrize("settings", [RELEASED, TODAY], ids=["released", "today"])
@pytest.mark.parametrize(
    "change", [{"family": "normal"}, {"mean": 10.98}, {"sd": 7.0}, {"floor": 0.0}]
)
def test_a_changed_prior_does_not_match(settings, change, monkeypatch):
    spec = PARAMETERS["gamma"]
    changed = spec._replace(prior_or_value=replace(spec.prior_or_value, **change))
    monkeypatch.setitem(PARAMETERS, "gamma", changed)
    assert not is_found(settings)


@pytest.mark.parametrize("settings", [RELEASED, TODAY], ids=["released", "today"])
def test_a_changed_fixed_value_does_not_match(settings, monkeypatch):
    monkeypatch.setitem(PARAMETERS, "theta", PARAMETERS["theta"]._replace(prior_or_value=6.5))
    assert not is_found(settings)


@pytest.mark.parametrize("text", ["", "six", "2 * 3.0", "Prior(family='beta', mean=0.5)"])
def test_other_text_is_not_evaluated_and_does_not_match(text):
    assert not is_found(RELEASED | {"parameters": RELEASED["parameters"] | {"theta": text}})


@pytest.mark.parametrize("more", [{}, {"parameters": "published"}])
def test_another_papers_estimate_of_the_same_name_is_passed_over(more):
    assert not is_found({"paper": "cw2020"} | more)


def test_only_the_first_release_may_have_its_spending_share():
    assert not is_found(TODAY | {"parameters": TODAY["parameters"] | {"spending": 0.17}})
