"""The results of workflow/rules/cw2020.smk. The order of the fields is that of the stored keys.

Yields, premia and returns are in percent a year, and Sharpe ratios are annualised. Parameters are
in monthly decimals. A `sample` gives the first and last month in words, and a `year` the middle of
each month as a year with a fraction.
"""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from macrofin.arrays import Array
from macrofin.estimation.mcmc.diagnostics import Summary
from macrofin.papers.cw2020.inputs import QUOTED_GAMMA

Part = TypeVar("Part")
BETA_LIMIT_KEY = f"Largest β at γ = {QUOTED_GAMMA:.0f}"  # in `ExistenceLimits.quoted`


def gamma_limit_key(psi: float) -> str:
    """Return the key in `ExistenceLimits.quoted` of the largest gamma at this psi."""
    return f"Largest γ at ψ = {psi}"


class ByVariant(Generic[Part]):
    """A result that has a field for each of `inputs.VARIANTS`."""

    def variant(self, name: str) -> Part:
        """Return one variant's part of the result."""
        return getattr(self, name)


# From the rule summarise_particle_gibbs


@dataclass(frozen=True, kw_only=True)
class Likelihood:
    """An estimate of the log likelihood by the mixture Kalman filter."""

    log: float
    error: float  # the Monte Carlo standard error of `log`


@dataclass(frozen=True, kw_only=True)
class ChainSizes:
    """The sizes of the chains and of the filter."""

    chains: int
    warm_up: int  # sweeps dropped from each chain
    draws: int  # sweeps kept
    particles: int  # for each volatility factor, in particle Gibbs
    path_steps: int  # extra Metropolis steps in each sweep
    filter_particles: int  # in each run of the mixture Kalman filter


@dataclass(frozen=True, kw_only=True)
class Posterior:
    """One model's posterior: estimates/posterior_MODEL. Mappings are by parameter."""

    sample: str
    parameters: dict[str, Summary]
    percentiles: dict[str, Array]  # at `inputs.PERCENTILES`, for the trends' parameters
    prior_percentiles: dict[str, Array]
    likelihood: Likelihood  # at the posterior mean
    run: ChainSizes


@dataclass(frozen=True, kw_only=True)
class FactorPath:
    """A trend, or the square root of a volatility factor, times 1200. Each array is (months,)."""

    mean: Array  # the posterior mean, given the whole sample
    lower: Array  # the posterior percentiles `inputs.BAND_PERCENTILES`
    upper: Array
    filtered: Array  # given the data up to each month, at the parameters' posterior mean


@dataclass(frozen=True, kw_only=True)
class Factors:
    """One model's latent states by date: estimates/factors_MODEL."""

    sample: str
    year: Array
    series: dict[str, FactorPath]  # trend_pi, trend_c, and each volatility factor by its shock


# From the rule fit_affine_preferences


@dataclass(frozen=True, kw_only=True)
class FittedPreferences:
    """One variant's least-squares estimates of the preferences."""

    theta: Array  # the posterior mean of the time-series parameters
    beta: float  # the monthly discount factor
    gamma: float  # relative risk aversion
    psi: float  # the elasticity of intertemporal substitution
    mean_pc: float  # the mean log ratio of price to a month's consumption
    phi_q: Array  # (4,): the trends' persistence under Q, by rows
    lambda_g: Array  # (4,): the preference shock's loadings on the trends, by rows
    rmse: float  # the root mean squared error of the model's yields
    unrestricted_rmse: float  # the same for OLS regressions of the yields on the same factors


@dataclass(frozen=True, kw_only=True)
class RestrictedFit:
    """The estimates under one of `inputs.RESTRICTIONS`, and what they imply."""

    beta: float
    gamma: float
    psi: float
    phi_q: Array  # (4,), by rows
    rmse: float
    gap_se: float  # the standard error of `rmse` less the free fit's
    slope: float  # the slope of the mean yield curve
    term_premium: float  # the mean, at the longest maturity


@dataclass(frozen=True, kw_only=True)
class Range:
    """The extremes of a quantity over the points found to fit about as well as the best."""

    lowest: float
    highest: float


@dataclass(frozen=True, kw_only=True)
class PreferenceEstimates(ByVariant[FittedPreferences]):
    """Every variant's estimates: estimates/preferences."""

    sample: str
    limits: str  # the constraints of the search, in words
    limits_reached: dict[str, tuple[str, ...]]  # by variant, the names of those that bind
    four_factor: FittedPreferences
    two_factor: FittedPreferences
    gaussian: FittedPreferences
    four_factor_no_shock: FittedPreferences
    two_factor_no_shock: FittedPreferences
    # Older archives lack these fields. A restriction under which no solution was found is left out.
    restricted: dict[str, RestrictedFit] = field(default_factory=dict)
    ranges: dict[str, dict[str, Range]] = field(default_factory=dict)  # by variant and quantity
    # Tolerances of `snakemake check`, by the path of the number in this result.
    rounding_errors: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class MeanCurve:
    """Nominal yields, averaged over time."""

    mean_yield: Array  # (maturities,)
    level: float  # the mean over the maturities
    slope: float  # the longest less the shortest


@dataclass(frozen=True, kw_only=True)
class YieldMoments(MeanCurve):
    """A model's mean curve, and moments over time of its premia. Each array is (maturities,)."""

    mean_term_premium: Array
    term_premium_volatility: Array
    mean_excess_return: Array  # the mean of the expected one-month log excess return
    mean_sharpe_ratio: Array
    sharpe_ratio_volatility: Array

    def longest_premia(self) -> dict[str, float]:
        """Return the moments of the longest bond's premia, by their columns in table_premia."""
        return {
            "term_premium": self.mean_term_premium[-1],
            "term_premium_sd": self.term_premium_volatility[-1],
            "excess_return": self.mean_excess_return[-1],
            "sharpe_ratio": self.mean_sharpe_ratio[-1],
            "sharpe_ratio_sd": self.sharpe_ratio_volatility[-1],
        }


@dataclass(frozen=True, kw_only=True)
class TermStructure(ByVariant[YieldMoments]):
    """Moments in the data, and in each variant at the smoothed states: estimates/term_structure."""

    sample: str
    units: str
    months: tuple[int, ...]  # the maturities
    data: MeanCurve
    four_factor: YieldMoments
    two_factor: YieldMoments
    gaussian: YieldMoments
    four_factor_no_shock: YieldMoments
    two_factor_no_shock: YieldMoments


@dataclass(frozen=True, kw_only=True)
class Line:
    """A series at the posterior mean of the states, (months,)."""

    mean: Array


@dataclass(frozen=True, kw_only=True)
class Band:
    """A series' `inputs.BAND_PERCENTILES` and mean across draws of the states, each (months,)."""

    lower: Array
    upper: Array
    mean: Array


@dataclass(frozen=True, kw_only=True)
class PremiaPaths:
    """One variant's yield curve, and the risk premia of its longest bond, by date."""

    level: Band
    slope: Band
    term_premium: Band
    excess_return: Line
    sharpe_ratio: Line


@dataclass(frozen=True, kw_only=True)
class Premia:
    """Yields and risk premia by date: estimates/premia."""

    sample: str
    year: Array
    data: dict[str, Array]  # level and slope, each (months,)
    four_factor: PremiaPaths
    two_factor: PremiaPaths
    gaussian: PremiaPaths
    four_factor_no_shock: PremiaPaths
    two_factor_no_shock: PremiaPaths


# From the rule solve_affine_models


@dataclass(frozen=True, kw_only=True)
class MeanStateYields:
    """A model's yields at the mean state. Each array is (maturities,)."""

    mean_pc: float  # the mean log ratio of price to a month's consumption
    nominal: Array
    real: Array
    term_premium: Array  # of nominal bonds


@dataclass(frozen=True, kw_only=True)
class ExistenceLimits:
    """The points that Appendix F discusses on the boundary of the region with a solution."""

    critical_gamma: float  # of Corollary 1
    quoted: dict[str, float | str]  # the limits of Appendix F.1; text if outside the grid of gamma

    def quoted_gamma(self, psi: float) -> float | str:
        """Return the largest gamma at the figures' beta and one of `inputs.QUOTED_PSIS`."""
        return self.quoted[gamma_limit_key(psi)]

    @property
    def quoted_beta(self) -> float | str:
        """The largest beta at the figure's psi and `inputs.QUOTED_GAMMA`."""
        return self.quoted[BETA_LIMIT_KEY]


@dataclass(frozen=True, kw_only=True)
class ExistenceRegion(ExistenceLimits):
    """The preferences for which a solution exists, given by the largest beta that has one."""

    largest_beta_by_psi: Array  # (gammas, psis)
    largest_beta: Array  # (gammas,), at the psi of Figure S1 or S2


@dataclass(frozen=True, kw_only=True)
class ModelSolution:
    """One model with stochastic volatility, by the source of its parameters."""

    yields: dict[str, MeanStateYields]  # "published" and "ours"
    # The same keys, and two Gaussian models: "gaussian" (ours) and "recovered" (the authors').
    existence: dict[str, ExistenceRegion]


@dataclass(frozen=True, kw_only=True)
class SimulatedVariant(YieldMoments):
    """One variant's moments, and the estimation's objectives, on its own simulated states."""

    pricing_error: float  # the root of the least-squares objective, against a flat yield curve
    log_likelihood: float
    log_prior: float


@dataclass(frozen=True, kw_only=True)
class Simulations(ByVariant[SimulatedVariant]):
    """Every variant on one simulated path."""

    months: int  # the length of the path
    particles: int  # in the mixture Kalman filter
    flat_yield: float  # the level of the flat curve behind `pricing_error`
    four_factor: SimulatedVariant
    two_factor: SimulatedVariant
    gaussian: SimulatedVariant
    four_factor_no_shock: SimulatedVariant
    two_factor_no_shock: SimulatedVariant


@dataclass(frozen=True, kw_only=True)
class Solutions:
    """Everything that is computed from the estimates without data: solutions.json."""

    gamma: Array  # (gammas,), the grid on which existence is evaluated
    psi: Array  # (psis,), its other axis
    sample: str  # of the yields to which our estimates are fitted
    two_factor: ModelSolution
    four_factor: ModelSolution
    other_sigma_c: ExistenceLimits  # of Table S1's model, completed by `inputs.OTHER_SIGMA_C`
    persistent: ExistenceLimits | None  # of our two-factor fit with persistent trends, if stored
    simulated: Simulations

    def model(self, name: str) -> ModelSolution:
        """Return the solution of "two_factor" or "four_factor"."""
        return getattr(self, name)
