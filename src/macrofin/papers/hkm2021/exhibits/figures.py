"""The simple model against λ, and the extended model's responses and premia."""

from typing import Any

import numpy as np
from matplotlib.patches import Patch

from macrofin.exhibits.figure import BAND, GREY, LINES, Chart, legend_above, panels, zero_line
from macrofin.papers.hkm2021.parameters import BAND_QUANTILES, DEBT_CASES
from macrofin.papers.hkm2021.results import ClosedForms, ModelMoments, PolicyResponses, PolicyVar

SHARE = r"Share without assets, $\lambda$"
NOT_UNIQUE: dict[str, Any] = {"color": GREY, "alpha": 0.25, "linewidth": 0}
BAND_LABEL = f"{BAND_QUANTILES[1] - BAND_QUANTILES[0]:.0%} band"
MAX_SHARE = 0.6  # largest λ plotted; above it the closed forms approach a pole
RESPONSES = {
    "funds_rate": "Policy rate (% a year)",
    "inflation": "Inflation (% a year)",
    "equity": "Excess stock return (%)",
    "output": "Output (%)",
    "investment": "Investment (%)",
    "real_wage": "Real wage (%)",
    "consumption": "Consumption (%)",
    "consumption_o": "Consumption, asset holders (%)",
    "consumption_r": "Consumption, others (%)",
    "hours": "Hours (%)",
    "hours_o": "Hours, asset holders (%)",
    "hours_r": "Hours, others (%)",
}


def figure_simple_model(model: ClosedForms) -> Chart:
    """Plot the simple model's responses on impact, and its equity premium, against λ."""
    figure, grid = panels(2, 2, height=4.8, sharex=True)
    shown = model.share < MAX_SHARE
    share, unique = model.share[shown], np.array(model.determinate)[shown]
    lines: dict[str, dict[str, str | None]] = {
        "Consumption (%)": {
            "output": "All (output)",
            "consumption_o": "Asset holders",
            "consumption_r": "Others",
        },
        "Inflation (% a year)": {"inflation": None},
        "Price-dividend ratio (%)": {"price_dividend": None},
        "Equity premium (% a year)": {"equity_premium": None},
    }
    for axes, (title, names) in zip(grid.flat, lines.items(), strict=True):
        for (name, label), style in zip(names.items(), LINES, strict=False):
            axes.plot(share, np.array(getattr(model, name))[shown], label=label, **style)
        axes.axvspan(share[~unique][0], MAX_SHARE, label="Not unique", **NOT_UNIQUE)
        axes.set(ylabel=title, xlim=(0, MAX_SHARE))
        zero_line(axes)
    for axes in grid[-1]:
        axes.set_xlabel(SHARE)
    legend_above(figure, grid[0, 0])
    return Chart(
        "The simple model: a policy tightening, and the equity premium",
        "Closed forms of Propositions 1, 3 and 4. Responses are on impact, to a shock of "
        f"{400 * model.parameters.shock_sd:g} percentage point a year. {_calibration(model)}",
        figure,
    )


def figure_determinacy(model: ClosedForms) -> Chart:
    """Shade the pairs of λ and φ_π at which the simple model has no unique equilibrium."""
    figure, grid = panels(height=3.4)
    axes, p = grid[0, 0], model.parameters
    not_unique = np.array([[cell == "0" for cell in row] for row in model.regions], dtype=float)
    axes.contourf(model.share, model.phi_pi, not_unique, [0.5, 1.5], colors=GREY, alpha=0.25)
    axes.axhline(p.phi_pi, label="Calibrated response", **LINES[1])
    axes.axvline(1 / (1 + p.phi), label="Demand slopes upward from here", **LINES[2])
    axes.set(xlabel=SHARE, ylabel=r"Policy response to inflation, $\phi_\pi$")
    handles = [Patch(label="Not unique", **NOT_UNIQUE), *axes.get_legend_handles_labels()[0]]
    figure.legend(handles=handles, loc="outside upper center", ncols=3)
    return Chart(
        "The simple model: where the equilibrium is unique",
        "To the left of λ = 1/(1 + φ) the Taylor principle determines uniqueness. To its right a "
        "higher real rate raises demand, and policy must be very active or passive. "
        f"{_calibration(model)}",
        figure,
    )


def figure_responses(var: PolicyVar, models: dict[str, PolicyResponses]) -> Chart:
    """Plot the VAR's responses to a monetary tightening, and those of each debt case."""
    innovation = next(iter(models.values())).innovation
    figure, grid = panels(4, 3, height=7.6, sharex=True)
    for axes, (name, title) in zip(grid.flat, RESPONSES.items(), strict=True):
        if name in var.response:
            quarters = range(len(var.response[name]))
            axes.plot(var.response[name], label="VAR", **LINES[0])
            axes.fill_between(quarters, var.lower[name], var.upper[name], label=BAND_LABEL, **BAND)
        for (case, label), style in zip(DEBT_CASES.items(), LINES[1:], strict=False):
            axes.plot(getattr(models[case], name), label=label, **style)
        axes.set_title(title)
        zero_line(axes)
    for axes in grid[-1]:
        axes.set_xlabel("Quarters")
    legend_above(figure, grid[0, 0])
    return Chart(
        "Responses to a monetary tightening",
        f"A VAR(1) for {var.sample} in output, consumption, investment and hours per head and the "
        "real wage, each less a linear trend, then inflation, commodity inflation, the funds rate "
        "and the excess stock return, identified in that order. The appendix does not give the "
        "authors' specification. The band is corrected for bias (Kilian, 1998), and the line is "
        f"not. The VAR's shock is one standard deviation, {innovation:.2f} percentage points; the "
        "model's rule gets the same innovation, at the risky steady state and our estimates. "
        "Unlike in the VAR, all variables in the model can respond on impact. These responses are "
        "not targets of the estimation.",
        figure,
    )


def figure_premia(models: dict[str, ModelMoments]) -> Chart:
    """Plot each debt case's mean equity and term premia as one parameter moves at a time."""
    figure, grid = panels(2, 3, height=4.8, sharex="col")
    columns = {
        "share": SHARE,
        "calvo": r"Price rigidity, $\xi$",
        "g_pi": r"Response to inflation less 1, $g_\pi$",
    }
    rows = {"equity": "Equity premium (% a year)", "term_premium": "Term premium (% a year)"}
    for row, (premium, y_label) in zip(grid, rows.items(), strict=True):
        for axes, name in zip(row, columns, strict=True):
            for (case, label), style in zip(DEBT_CASES.items(), LINES[1:], strict=False):
                values, premia = models[case].sweep(name, premium)
                estimate = [values.index(getattr(models[case].parameters, name))]
                axes.plot(values, premia, label=label, marker="o", markevery=estimate, **style)
            zero_line(axes)
        row[0].set_ylabel(y_label)
    for axes, label in zip(grid[-1], columns.values(), strict=True):
        axes.set_xlabel(label)
    legend_above(figure, grid[0, 0])
    return Chart(
        "Premia against participation, price rigidity and monetary policy",
        "Mean premia on levered equity and the ten-year bond in the extended model, as one "
        "parameter moves and the others stay at our estimates, which the dots mark. Lines break "
        "where there is no unique equilibrium, or where higher-order terms outweigh the first. "
        "Appendix D discusses the last two columns.",
        figure,
    )


def _calibration(model: ClosedForms) -> str:
    p = model.parameters
    return (
        f"σ = {p.sigma:g} is published. The rest are substitutes from Galí (2008): "
        f"β = {p.beta:g}, φ = {p.phi:g}, ε = {p.epsilon:g}, κ = {p.kappa:g}, a "
        f"response to inflation of {p.phi_pi:g} and a shock with persistence {p.rho:g}."
    )
