"""Amisano and Tristani's model: Epstein-Zin utility with habits, sticky prices and regimes.

Three independent two-state Markov chains move the inflation target and the variances of the policy
and technology shocks. The equations are their A.6 to A.10, with the corrections that
docs/amisano-tristani.md lists. Quantities are divided by the stochastic trend. Everything is
quarterly, in natural units: 0.01 is one percent.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from sympy import exp, log

from macrofin.arrays import Array
from macrofin.dsge import perturbation, switching
from macrofin.dsge.model import Model, lag, lead, parameters, shocks, variables
from macrofin.dsge.switching.bonds import Bonds, price_bonds
from macrofin.dsge.switching.solution import Dynamics, Quadratic, RegimeChains
from macrofin.errors import EquilibriumError

CHAINS = ("target", "policy", "technology")
LAGGED = ("c", "y", "pi", "i")
SHOCKS = ("growth", "technology", "policy", "markup", "spending", "target")


class SteadyStateError(EquilibriumError):
    """The model has no steady state at these parameters."""


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The structural parameters, quarterly and in natural units. parameters.py describes each.

    Only `h`, `gamma`, `psi`, `theta` and `mu_w` default to the authors' own values.
    """

    beta: float = 0.9985
    gamma: float = 7.14  # risk aversion
    psi: float = 1.49  # inverse elasticity of intertemporal substitution
    h: float = 0.82  # habit
    phi: float = 1.0  # Frisch elasticity
    zeta: float = 15.0  # cost of changing prices
    iota: float = 0.5  # indexation to past inflation
    theta: float = 6.0  # elasticity of substitution between goods
    mu_w: float = 1.2  # gross wage mark-up
    alpha: float = 0.64  # elasticity of output to hours
    spending: float = 0.17  # G/Y
    growth: float = math.log(1.005)  # mean log growth of the trend
    target: float = math.log(1.008)  # mean over the two regimes of ln Π*
    target_gap: float = 0.0  # ln Π*, high less low
    rho_i: float = 0.85  # interest-rate smoothing
    psi_pi: float = 1.5  # response to inflation, not multiplied by 1 − rho_i
    psi_y: float = 0.3  # response to output, not multiplied either
    rho_xi: float = 0.0  # each rho is an AR(1) coefficient; `model` names the processes
    rho_z: float = 0.98
    rho_mu: float = 0.5
    rho_g: float = 0.9
    sigma_xi: float = 0.001  # each sigma is the standard deviation of an innovation
    sigma_z: float = 0.0075  # in the low regime
    sigma_i: float = 0.003  # in the low regime
    sigma_mu: float = 0.01
    sigma_g: float = 0.004
    ratio_z: float = 2.0  # the high regime's standard deviation over the low one's
    ratio_i: float = 1.0
    target_stays_low: float = 0.95  # probabilities, from one quarter to the next
    target_stays_high: float = 0.8
    policy_stays_low: float = 0.95
    policy_stays_high: float = 0.8
    technology_stays_low: float = 0.95
    technology_stays_high: float = 0.8


@dataclass(frozen=True)
class Economy:
    """The solved model. Its states are `LAGGED`, then the processes of `SHOCKS`."""

    dynamics: Dynamics
    rule: Quadratic  # the decision rules of all the `variables`
    exposures: Mapping[str, Array]  # (states,): each log discount factor's derivatives in x_{t+1}
    variables: Sequence[str]

    def rows(self, *names: str) -> Quadratic:
        """Return the decision rules of the named variables."""
        return self.rule.rows([self.variables.index(name) for name in names])

    def bonds(self, maturities: Sequence[int]) -> Bonds:
        """Price nominal bonds, of `maturities` in quarters."""
        return price_bonds(self.dynamics, self.rows("i"), self.exposures["nominal"], maturities)


def chains_of(p: Parameters) -> RegimeChains:
    """Return the three regime chains, in the order of `CHAINS`."""
    stay = [[getattr(p, f"{name}_stays_{level}") for level in ("low", "high")] for name in CHAINS]
    return RegimeChains(np.array(stay))


def solve(p: Parameters, *, assets: bool = True) -> Economy:
    """Solve the model to second order, with switching regimes.

    Parameters
    ----------
    p
        Quarterly, in natural units.
    assets
        If false, the real rates and equity are left out, as the likelihood does not need them.

    Returns
    -------
    Economy
        Decision rules in logs and quarterly decimals, for 8 regimes and 10 states.
    """
    chains = chains_of(p)
    rho_target = chains.persistence[0]
    values = vars(p) | steady_state(p) | {"rho_target": rho_target}
    solution = perturbation.solve(model(assets), values)

    target, policy, technology = chains.high.T
    deviations = np.broadcast_arrays(
        p.sigma_xi,
        p.sigma_z * p.ratio_z**technology,
        p.sigma_i * p.ratio_i**policy,
        p.sigma_mu,
        p.sigma_g,
        p.target_gap * np.sqrt(chains.surprise_variances[:, 0]),
    )
    reduced = switching.reduce(
        solution,
        chains,
        lagged=LAGGED,
        persistence=[p.rho_xi, p.rho_z, 0.0, p.rho_mu, p.rho_g, rho_target],
        variances=np.square(deviations).T,
        levels=p.target_gap * (target - chains.share_high[0]),
    )
    return Economy(*reduced, solution.model.variables)


def solve_natural(p: Parameters) -> Economy:
    """Solve the economy with flexible prices and a constant mark-up. Its `r` is the natural rate.

    Its habit depends on its own past consumption. With flexible prices the policy rule affects only
    nominal variables, so any rule with a unique solution will do.
    """
    return solve(replace(p, zeta=0.0, sigma_mu=0.0, rho_i=0.0, psi_pi=2.0, psi_y=0.0))


@functools.cache
def model(assets: bool = True) -> Model:
    """Return the equilibrium conditions, with those of the real rates and equity if `assets`.

    All variables are logs:

    - c, y, dc, dy: detrended consumption and output, and the growth rates of their levels;
    - pi, i: inflation and the policy rate;
    - j, v: utility and its certainty equivalent, as deviations from the steady state;
    - xi, z, mu, g, star: trend growth, technology, the wage mark-up, spending and the inflation
      target, also as deviations;
    - r, r_bar: the real riskless rate, and the ex ante real rate;
    - p, dividend, premium: the detrended equity price and dividend, and the equity premium.
    """
    names = variables("c y pi i j v dc dy xi z mu g star")
    c, y, pi, i, j, v, dc, dy, xi, z, mu, g, star = names
    u_xi, u_z, u_i, u_mu, u_g, u_star = innovations = shocks(" ".join(f"u_{s}" for s in SHOCKS))
    beta, gamma, psi, h, phi, eta, mu_w = parameters("beta gamma psi h phi eta mu_w")
    zeta, iota, theta, alpha, spending = parameters("zeta iota theta alpha spending")
    growth, target, rho_i, psi_pi, psi_y = parameters("growth target rho_i psi_pi psi_y")
    rho_xi, rho_z, rho_mu, rho_g, rho_target = parameters("rho_xi rho_z rho_mu rho_g rho_target")

    disutility = eta * exp((1 + 1 / phi) * (y - z) / alpha)  # η N^(1+1/φ), with Y = Z N^α
    surplus, leisure = exp(c) - h * exp(lag(c)), 1 - (1 - psi) * disutility
    wage_bill = mu_w * exp(mu) * psi * (1 + 1 / phi) * surplus * disutility / leisure
    log_marginal = psi * (log(leisure) - log(surplus))
    trend, pi_star = growth + xi, target + star
    log_sdf = log(beta) - psi * lead(trend) + lead(log_marginal) - log_marginal
    log_sdf += (gamma - psi) * (v - lead(xi + j))
    utility = (surplus / ((1 - h) * (1 - spending))) ** (1 - psi)
    utility *= (leisure / (1 - (1 - psi) * eta)) ** psi  # u^(1−ψ), over its steady state
    adjusted_beta = beta * exp((1 - psi) * growth)
    inflation_gap = exp(pi) - exp((1 - iota) * pi_star + iota * lag(pi))
    adjustment = zeta * inflation_gap * exp(pi + y)
    equations = [
        # The Epstein-Zin recursion, and the certainty equivalent.
        (1 - adjusted_beta) * utility + adjusted_beta * exp((1 - psi) * v) - exp((1 - psi) * j),
        exp((1 - gamma) * (lead(xi + j) - v)) - 1,
        # The Euler equation for the policy rate.
        exp(i + log_sdf - lead(pi)) - 1,
        # Price setting with quadratic adjustment costs: the Phillips curve.
        (theta - 1) * exp(y)
        + adjustment
        - theta / alpha * wage_bill
        - exp(log_sdf + lead(trend)) * lead(adjustment),
        # The resource constraint.
        exp(c) + spending * exp(g) + zeta / 2 * inflation_gap**2 * exp(y) - exp(y),
        # The policy rule.
        (1 - rho_i) * (pi_star + psi * trend - log(beta))
        + psi_pi * (pi - pi_star)
        + psi_y * y
        + rho_i * lag(i)
        + u_i
        - i,
        # The observed growth rates.
        c - lag(c) + trend - dc,
        y - lag(y) + trend - dy,
        # The exogenous processes.
        rho_xi * lag(xi) + u_xi - xi,
        rho_z * lag(z) + u_z - z,
        rho_mu * lag(mu) + u_mu - mu,
        rho_g * lag(g) + u_g - g,
        rho_target * lag(star) + u_star - star,
    ]
    if assets:
        r, r_bar, p, dividend, premium = more = variables("r r_bar p dividend premium")
        equity_return = lead((exp(p) + exp(dividend)) * exp(trend)) / exp(p)
        names += more
        equations += [
            exp(r + log_sdf) - 1,  # the real riskless rate
            exp(i - r_bar) - exp(lead(pi)),  # the ex ante real rate of A.10
            exp(log_sdf) * equity_return - 1,  # the Euler equation for equity
            exp(y) - wage_bill - exp(dividend),  # dividends are output less wages
            equity_return * exp(lead(pi) - i) - exp(premium),  # the expected excess return
        ]
    return Model(equations, names, innovations, discounts={"nominal": log_sdf - lead(pi)}, order=2)


def habit_limit(values: Mapping[str, float]) -> float:
    """Return the upper bound on the habit h for which a steady state exists.

    As h rises to the bound, the weight η on hours in `steady_state` goes to infinity. Above it, no
    level of hours makes the wage bill equal to the labour share of output. `values` has the other
    parameters, by name.
    """
    psi, phi, theta = values["psi"], values["phi"], values["theta"]
    if phi > 0:
        wage = values["mu_w"] * psi * (1 + 1 / phi) * (1 - values["spending"])
        if (limit := 1 - values["alpha"] * (theta - 1) / theta * (psi - 1) / wage) > 0:
            return limit
    raise SteadyStateError(
        "There is no steady state at any habit. Keep phi positive, or lower psi."
    )


def steady_state(p: Parameters) -> dict[str, float]:
    """Return the deterministic steady state of the variables of `model`, at the mean target.

    The result also has `eta`, the weight on hours in utility that normalises output to one.
    """
    if p.phi <= 0:
        raise SteadyStateError("There is no steady state unless phi is positive.")
    labour_share = p.alpha * (p.theta - 1) / p.theta
    denominator = p.mu_w * p.psi * (1 + 1 / p.phi) * (1 - p.h) * (1 - p.spending)
    denominator -= labour_share * (p.psi - 1)
    if denominator <= 0:
        raise SteadyStateError(
            "There is no steady state: at no level of hours does the wage reach its share of "
            "output. Lower h, phi or psi."
        )
    log_adjusted_beta = math.log(p.beta) + (1 - p.psi) * p.growth
    adjusted_beta = math.exp(log_adjusted_beta)  # underflows to 0 at a very large psi
    if adjusted_beta >= 1:
        raise SteadyStateError("There is no steady state: utility is infinite. Lower beta.")
    real_rate = p.psi * p.growth - math.log(p.beta)
    return {
        **dict.fromkeys(["y", "j", "v", "xi", "z", "mu", "g", "star", "premium"], 0.0),
        **dict.fromkeys(["dc", "dy"], p.growth),
        **dict.fromkeys(["r", "r_bar"], real_rate),
        "c": math.log(1 - p.spending),
        "pi": p.target,
        "i": p.target + real_rate,
        "dividend": math.log(1 - labour_share),
        "p": math.log((1 - labour_share) / (1 - adjusted_beta)) + log_adjusted_beta,
        "eta": labour_share / denominator,
    }
