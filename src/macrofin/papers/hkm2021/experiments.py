"""The two models' moments, responses and comparative statics, as the exhibits show them."""

import contextlib
import warnings
from dataclasses import replace

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, MacrofinWarning
from macrofin.papers.hkm2021.means import decompose_means
from macrofin.papers.hkm2021.moments import table_moments
from macrofin.papers.hkm2021.parameters import Parameters
from macrofin.papers.hkm2021.results import ClosedForms, ModelMoments, PolicyResponses, PolicyVar
from macrofin.papers.hkm2021.simple_model import TwoAgentModel
from macrofin.papers.hkm2021.simulation import (
    draw_shocks,
    nonlinearity,
    policy_responses,
    simulated_series,
)

SWEEPS = {
    "share": np.linspace(0, 0.8, 17),
    "calvo": np.linspace(0.5, 0.95, 10),
    "g_pi": np.geomspace(0.05, 2.5, 15),
}
SWEEP_QUARTERS = 4000  # enough, because means over antithetic paths converge quickly


def solve_simple_model() -> ClosedForms:
    """Evaluate the simple model's responses, equity premium and determinacy on a grid of λ."""
    shares, responses = np.arange(0, 0.9, 0.002) + 0.001, np.linspace(0, 4, 401)
    models = [TwoAgentModel(share=float(share)) for share in shares]
    shock = 100 * TwoAgentModel().shock_sd
    return ClosedForms(
        parameters=TwoAgentModel(),
        share=shares,
        determinate=[m.determinate for m in models],
        output=[shock * m.output for m in models],
        consumption_o=[shock * m.output * m.holders_elasticity for m in models],
        consumption_r=[shock * m.output * m.non_holders_elasticity for m in models],
        inflation=[4 * shock * m.inflation for m in models],
        price_dividend=[shock * m.price_dividend for m in models],
        equity_premium=[400 * m.equity_premium for m in models],
        phi_pi=responses,
        regions=[
            "".join(str(int(replace(m, phi_pi=float(phi_pi)).determinate)) for m in models)
            for phi_pi in responses
        ],
    )


def simulate_extended_model(p: Parameters, quarters: int, seed: int) -> ModelMoments:
    """Compute one debt case's columns of Table A1, its means by shock, and comparative statics.

    The columns come from two antithetic paths of `quarters` each, after a burn-in. The comparative
    statics are the mean premia as each parameter in `SWEEPS` varies alone.
    """
    shocks = draw_shocks(quarters, seed)
    with_costs = table_moments(simulated_series(p, shocks))
    try:
        no_costs = table_moments(simulated_series(replace(p, adjustment=0), shocks))
    except EquilibriumError as error:
        no_costs = {}
        warnings.warn(f"Without adjustment costs: {error}", MacrofinWarning, stacklevel=2)
    short = draw_shocks(min(quarters, SWEEP_QUARTERS), seed)
    return ModelMoments(
        quarters=quarters,
        parameters=p,
        with_costs=with_costs,
        no_costs=no_costs,
        sweeps={name: _sweep(p, name, short) for name in SWEEPS},
        means=decompose_means(p),
    )


def _sweep(p: Parameters, name: str, shocks: Array) -> list[dict[str, float]]:
    """Return the mean equity and term premia, in annual percent, as the parameter `name` varies.

    The premia are omitted at values with no unique equilibrium, or with large higher-order terms.
    """
    points = []
    for value in sorted({*SWEEPS[name].round(6).tolist(), getattr(p, name)}):
        points.append({"value": value})
        moved = replace(p, **{name: value})
        with contextlib.suppress(EquilibriumError):
            if nonlinearity(moved, shocks) <= 1:
                series = simulated_series(moved, shocks)
                points[-1] |= {key: series[key].mean() for key in ("equity", "term_premium")}
    return points


def trace_policy_shock(p: Parameters, var: PolicyVar) -> PolicyResponses:
    """Return the extended model's responses to the VAR's monetary shock, over the same horizon.

    The policy rule's innovation is the funds rate's response on impact in the VAR.
    """
    rate = var.response["funds_rate"].tolist()
    return PolicyResponses(innovation=rate[0], **policy_responses(p, rate[0], len(rate) - 1))
