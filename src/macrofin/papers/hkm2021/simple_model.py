"""Horvath, Kaszab and Marsal's simple model, in closed form (their Appendices A and B).

It is the three-equation New Keynesian model with a share λ of households that hold no assets. The
only shock, ξ, is to the monetary policy rule. The appendix's formulas for the price-dividend ratio
and the equity premium assume σ = 1; those here hold for any σ.
"""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class TwoAgentModel:
    """The simple model's parameters, quarterly, and the closed forms that follow from them.

    The appendix gives only σ; the other defaults are Galí's (2008, chapter 3).
    """

    share: float = 0.0  # λ, the share of households without assets
    beta: float = 0.99  # discount factor
    sigma: float = 1.0  # inverse elasticity of intertemporal substitution
    phi: float = 1.0  # inverse Frisch elasticity
    epsilon: float = 6.0  # elasticity of substitution between goods
    kappa: float = 0.17  # Phillips slope on marginal cost, for a Calvo probability of 2/3
    phi_pi: float = 1.5  # the policy rate's response to inflation
    rho: float = 0.5  # persistence of ξ
    shock_sd: float = 0.0025  # s.d. of the innovation in ξ

    @property
    def holders_elasticity(self) -> float:
        """A_c, the elasticity of asset holders' consumption to output; (A5)."""
        return (1 - self.share * (1 + self.phi)) / (1 - self.share)

    @property
    def non_holders_elasticity(self) -> float:
        """The elasticity to output of the consumption of households without assets; (A3)."""
        return 1 + self.phi

    @property
    def dividend_elasticity(self) -> float:
        """κ_d, the elasticity of dividends to output."""
        return 1 - (self.epsilon - 1) * (self.sigma + self.phi)

    @property
    def output(self) -> float:
        """y_ξ, the response of log output to ξ; Proposition 1."""
        demand = self.sigma * self.holders_elasticity * (1 - self.rho) * self._discounting
        return -self._discounting / (demand + (self.phi_pi - self.rho) * self._output_slope)

    @property
    def inflation(self) -> float:
        """π_ξ, the response of quarterly inflation to ξ; Proposition 1 and (A2)."""
        return self._output_slope * self.output / self._discounting

    @property
    def price_dividend(self) -> float:
        """A_z1, the response of the log price-dividend ratio; Proposition 3."""
        exposure = self.sigma * self.holders_elasticity - self.dividend_elasticity
        return (1 - self.rho) * self.output * exposure / self._discounting

    @property
    def equity_premium(self) -> float:
        """The quarterly premium, -Cov(log discount factor, return); Proposition 4."""
        surprise = self.beta * self.price_dividend + self.dividend_elasticity * self.output
        return self.sigma * self.holders_elasticity * self.output * surprise * self.shock_sd**2

    @property
    def determinate(self) -> bool:
        """Whether the equilibrium is unique.

        If A_c >= 0, this is the Taylor principle. If A_c < 0, a higher real rate raises demand, and
        policy must be either very active or passive.
        """
        if self.holders_elasticity >= 0:
            return self.phi_pi > 1
        ratio = -self.sigma * self.holders_elasticity / self._output_slope
        flip = 2 * (1 + self.beta) * ratio - 1  # the response at which a root crosses −1
        return self.phi_pi > max(1, flip) or self.phi_pi < min(1, (1 - self.beta) * ratio, flip)

    @property
    def _discounting(self) -> float:
        return 1 - self.beta * self.rho

    @property
    def _output_slope(self) -> float:
        return self.kappa * (self.sigma + self.phi)
