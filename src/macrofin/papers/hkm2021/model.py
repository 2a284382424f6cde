"""Horvath, Kaszab and Marsal's extended model, as we reconstruct it from their Appendix C.

Asset holders (suffix _o) have Epstein-Zin preferences and own the firms. A share λ of households
(suffix _r) holds no assets and consumes its income. Both types have external habits.
docs/horvath-kaszab-marsal.md lists where the system departs from the appendix. Everything is
quarterly, in natural units.

The variables are:

- c, n, w: consumption, hours and the real wage;
- v, f: the asset holders' value and its certainty equivalent, relative to the steady state;
- r, r_f, p: the nominal and real short rates, and the price of unlevered equity;
- y, mc, i, k, q: output, real marginal cost, investment, capital and Tobin's q;
- pi, pi_bar: inflation, and the moving average of it to which policy responds;
- b, tau, g: government debt, the labour tax rate and government spending;
- a: technology.
"""

import functools
import math

from sympy import exp, log

from macrofin.dsge import perturbation
from macrofin.dsge.model import Model, lag, lead, parameters, shocks, variables
from macrofin.errors import EquilibriumError
from macrofin.papers.hkm2021.parameters import Parameters


def solve(p: Parameters, order: int = 3) -> perturbation.Solution:
    """Solve the model by perturbation to this `order`, or raise an `EquilibriumError`."""
    return perturbation.solve(model(), vars(p) | steady_state(p), order)


@functools.cache
def model() -> Model:
    """Return the 23 equations. Variables are logs, except debt b and the tax rate tau."""
    names = variables("c_o c_r c n_o n_r n v f r r_f y w mc i k q pi pi_bar b tau p a g")
    c_o, c_r, c, n_o, n_r, n, v, f, r, r_f, y, w, mc, i, k, q, pi, pi_bar, b, tau, p, a, g = names
    u_a, u_g, u_i, u_tau = innovations = shocks("technology purchases policy tax")
    share, beta, sigma, phi, ez = parameters("share beta sigma phi ez")
    habit_o, habit_r, alpha, delta = parameters("habit_o habit_r alpha delta")
    adjustment, epsilon, chi_p = parameters("adjustment epsilon chi_p")
    rho_i, g_pi, g_y, theta_pi = parameters("rho_i g_pi g_y theta_pi")
    rho_tau, tau_b, tau_y, constant_debt = parameters("rho_tau tau_b tau_y constant_debt")
    rho_a, rho_g, transfer = parameters("rho_a rho_g transfer")
    sigma_a, sigma_g, sigma_i, sigma_tau = parameters("sigma_a sigma_g sigma_i sigma_tau")
    v_ss, y_ss, g_ss, b_ss, tau_ss = parameters("v_ss y_ss g_ss b_ss tau_ss")

    surplus_o = exp(c_o) - habit_o * exp(lag(c_o))
    surplus_r = exp(c_r) - habit_r * exp(lag(c_r))
    consumption_utility = (surplus_o ** (1 - sigma) - 1) / (1 - sigma)
    utility = consumption_utility - exp((1 + phi) * n_o) / (1 + phi)  # (A8)
    # The value is v_ss exp(v), and its certainty equivalent v_ss exp(f): both branches of (A7).
    log_sdf = log(beta) - sigma * (log(lead(surplus_o)) - log(surplus_o)) - ez * (lead(v) - f)
    sdf = exp(log_sdf)

    # The appendix's adjustment cost function ω(I/K) is 0/0 at χ_K = 1. We use its cubic Taylor
    # polynomial, which is defined there and has the same first three derivatives.
    x, curvature = i - lag(k) - log(delta), 1 - adjustment
    capital_growth = 1 + delta * (x + curvature * x**2 / 2 + curvature**2 * x**3 / 6)
    capital_payoff = alpha * exp(mc + y - lag(k)) - exp(i - lag(k)) + exp(q) * capital_growth
    price_cost = chi_p / 2 * (exp(pi) - 1) ** 2 * exp(y)
    repricing = chi_p * (exp(pi) - 1) * exp(pi)
    dividend = exp(y) - exp(w + n) - exp(i) - price_cost

    target_rate = -log(beta) + (1 + g_pi) * pi_bar + g_y * (y - log(y_ss))
    tax_response = (tau_b * (lag(b) - b_ss) + tau_y * (exp(lag(y)) - y_ss)) / y_ss
    tax_rule = tau - tau_ss - rho_tau * (lag(tau) - tau_ss) - tax_response - sigma_tau * u_tau
    equations = [
        # Households: hours, the budget of those without assets, and totals.
        phi * n_o + sigma * log(surplus_o) - log(1 - tau) - w,
        phi * n_r + sigma * log(surplus_r) - log(1 - tau) - w,
        exp(c_r) - (1 - tau) * exp(w + n_r) - transfer,
        exp(c) - share * exp(c_r) - (1 - share) * exp(c_o),
        exp(n) - share * exp(n_r) - (1 - share) * exp(n_o),
        # Asset holders: value (A7), the nominal and real short rates, and the price of equity.
        exp(v) - utility / v_ss - beta * exp(f),
        exp((1 - ez) * (lead(v) - f)) - 1,
        sdf * exp(r - lead(pi)) - 1,
        sdf * exp(r_f) - 1,
        sdf * lead(exp(p) + dividend) * exp(-p) - 1,
        # Firms: production, labour demand, capital, and the Phillips curve from (A10).
        y - a - alpha * lag(k) - (1 - alpha) * n,
        w - log(1 - alpha) - mc - y + n,
        exp(k - lag(k)) - capital_growth,
        q - adjustment * x,
        exp(q) - sdf * lead(capital_payoff),
        repricing - 1 + epsilon * (1 - exp(mc)) - sdf * lead(repricing) * exp(lead(y) - y),
        exp(y) - exp(c) - exp(i) - exp(g) - price_cost,
        # Policy: (A12), (A11), (A14), and (A15) or a constant debt.
        pi_bar - theta_pi * lag(pi_bar) - (1 - theta_pi) * pi,
        r - rho_i * lag(r) - (1 - rho_i) * target_rate - sigma_i * u_i,
        b + tau * exp(w + n) - exp(lag(r) - pi) * lag(b) - exp(g),
        constant_debt * (b - b_ss) + (1 - constant_debt) * tax_rule,
        # Technology, and spending (A13).
        a - rho_a * lag(a) - sigma_a * u_a,
        g - log(g_ss) - rho_g * (lag(g) - log(g_ss)) - sigma_g * u_g,
    ]
    discounts = {"nominal": log_sdf - lead(pi), "risk_neutral": -r}
    return Model(equations, names, innovations, discounts=discounts)


def steady_state(p: Parameters) -> dict[str, float]:
    """Return the deterministic steady state, and the constants that the equations derive from it.

    The variables are in the units of `model`. Inflation is zero, and a transfer gives both types of
    household the same consumption.
    """
    mc, interest = 1 - 1 / p.epsilon, 1 / p.beta - 1
    capital_output = p.alpha * mc / (interest + p.delta)
    productivity = capital_output ** (p.alpha / (1 - p.alpha))
    wage = (1 - p.alpha) * mc * productivity
    consumption_share = 1 - p.spending - p.delta * capital_output
    tau = (p.spending + interest * p.debt) / ((1 - p.alpha) * mc)
    if consumption_share <= 0 or tau >= 1:
        raise EquilibriumError(
            f"There is no steady state: consumption would be {consumption_share:.0%} of output, "
            f"and the tax rate {tau:.0%}. Lower spending or debt."
        )
    # Stronger habits raise marginal utility, and so hours, by these factors.
    effort_o, effort_r = ((1 - h) ** (-p.sigma / p.phi) for h in (p.habit_o, p.habit_r))
    effort = p.share * effort_r + (1 - p.share) * effort_o
    incentive = effort**p.phi * (1 - tau) * wage * (consumption_share * productivity) ** -p.sigma
    hours = incentive ** (1 / (p.phi + p.sigma))
    hours_o, hours_r = hours * effort_o / effort, hours * effort_r / effort
    output = productivity * hours
    consumption, capital = consumption_share * output, capital_output * output
    surplus = (1 - p.habit_o) * consumption
    utility = (surplus ** (1 - p.sigma) - 1) / (1 - p.sigma) - hours_o ** (1 + p.phi) / (1 + p.phi)
    levels = {
        **dict.fromkeys(["c_o", "c_r", "c"], consumption),
        **dict.fromkeys(["v", "f", "q", "pi", "pi_bar", "a"], 1.0),
        **dict.fromkeys(["r", "r_f"], 1 / p.beta),
        **{"n_o": hours_o, "n_r": hours_r, "n": hours, "y": output, "w": wage, "mc": mc},
        **{"i": p.delta * capital, "k": capital, "g": p.spending * output},
        "p": (output - wage * hours - p.delta * capital) / interest,
    }
    return {name: math.log(level) for name, level in levels.items()} | {
        **dict.fromkeys(["b", "b_ss"], p.debt * output),
        **dict.fromkeys(["tau", "tau_ss"], tau),
        "v_ss": utility / (1 - p.beta),
        "y_ss": output,
        "g_ss": levels["g"],
        "transfer": consumption - (1 - tau) * wage * hours_r,
        "chi_p": (p.epsilon - 1) * p.calvo / ((1 - p.calvo) * (1 - p.beta * p.calvo)),
    }
