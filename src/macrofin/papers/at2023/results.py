"""The results of workflow/rules/at2023.smk, as the rules write and read them.

Parameters are quarterly and in natural units: 0.01 is one percent. The sampler works in free
coordinates, which coordinates.py defines. T counts the quarters of the sample. The order of the
fields is that of the keys in the stored file.
"""

import warnings
from dataclasses import dataclass, field

from macrofin.arrays import Array
from macrofin.errors import MacrofinWarning
from macrofin.estimation.mcmc.diagnostics import Summary

PERCENTILES = (0.5, 2, *range(5, 100, 5), 98, 99.5)  # of each posterior, as they are stored
BAND_PERCENTILES = (5, 95)  # of the posterior, in its table and around the responses
HORIZONS = (1, 12, 40)  # quarters, of Tables B.2 to B.4


def regime_source(chain: str) -> str:
    """Name a regime chain as a source of responses and variance, beside the shocks."""
    return f"{chain}_regime"


# Sampling


@dataclass(frozen=True, kw_only=True)
class Mode:
    """A local maximum of the posterior, from the rule `find_posterior_mode`."""

    point: Array  # (parameters,), in free coordinates
    log_density: float


@dataclass(frozen=True, kw_only=True)
class WeighedMode:
    """A mode of the posterior, with the probability mass around it."""

    values: dict[str, float]  # of the estimated parameters, in natural units
    searches: int  # the number from the prior that ended here; see `modes.with_mode_near` for 0
    converged: bool  # if false, the point is not a mode and `log_mass` is meaningless
    log_likelihood: float
    log_density: float  # of the free coordinates: the log likelihood plus the log prior
    log_mass: float  # by Laplace's approximation


@dataclass(frozen=True, kw_only=True)
class Proposals:
    """The starting points and proposal distribution of a round of chains, in free coordinates.

    From the rules `shape_proposals` and `reshape_proposals`.
    """

    modes: list[WeighedMode]  # the distinct ones, highest first
    heights: list[float]  # the log density at the end of each search, highest first
    starts: Array  # (chains, parameters)
    centre: Array  # (parameters,): this and `covariance` approximate the posterior
    covariance: Array  # (parameters, parameters)
    pilot_draws: int  # the number of draws in the earlier rounds


@dataclass(frozen=True, kw_only=True)
class ChainSizes:
    """The length of a Metropolis chain."""

    warm_up: int  # draws that tune the proposals' scale, and are dropped
    steps: int  # draws after the warm-up
    thin: int  # one in this many is kept


@dataclass(frozen=True, kw_only=True)
class MetropolisChain:
    """One chain, from the rule `run_metropolis`."""

    draws: Array  # (kept, parameters), in free coordinates
    log_densities: Array  # (kept,)
    acceptance: float  # the share of proposals accepted after the warm-up
    sizes: ChainSizes
    rejections: dict[str, int]  # proposals outside the support, by `likelihood.REJECTIONS`


@dataclass(frozen=True, kw_only=True)
class MarginalPosterior(Summary):
    """One parameter's posterior, in natural units."""

    mode: float
    percentiles: list[float]  # at `PERCENTILES`

    def percentile(self, level: float) -> float:
        """Return the percentile at one of the levels in `PERCENTILES`."""
        return self.percentiles[PERCENTILES.index(level)]


@dataclass(frozen=True, kw_only=True)
class SamplerRun:
    """The sampler's settings and statistics. Lengths are per chain; counts are over all chains."""

    chains: int
    warm_up: int
    steps: int
    thin: int
    acceptance: float
    rejections: dict[str, int]
    pilot_draws: int
    mode_heights: list[float]  # the log density at the end of each search, highest first


@dataclass(frozen=True, kw_only=True)
class Posterior:
    """estimates/posterior, from the rule `summarise_metropolis`. Dictionaries are by parameter.

    The archive of release 0.1.0 lacks the optional fields.
    """

    sample: str
    parameters: dict[str, MarginalPosterior]  # those that are estimated
    fixed: dict[str, float]
    overridden: list[str]  # the fixed parameters whose values the scenario gives
    draws: dict[str, list[float]]  # a few, evenly spaced along the chains
    log_density_at_mean: float  # the value of `LogPosterior.at` at `point()`
    run: SamplerRun
    centre: dict[str, float] = field(default_factory=dict)  # see `posterior.centre_of`
    modes: list[WeighedMode] = field(default_factory=list)  # highest first
    last_regimes: dict[str, float] = field(default_factory=dict)  # see `likelihood.last_regimes`

    def __post_init__(self) -> None:
        if not self.modes:
            warnings.warn(
                "This posterior is from release 0.1.0, whose searches missed the highest mode and "
                "whose default spending share was wrong. Copy archive/at2023 from a new project, "
                "or re-estimate with --config effort=paper.",
                MacrofinWarning,
                stacklevel=2,
            )

    def point(self) -> dict[str, float]:
        """Return every parameter at the posterior's centre, the fixed ones included.

        An archive of release 0.1.0 has no centre, and gives the posterior means.
        """
        means = {name: marginal.mean for name, marginal in self.parameters.items()}
        return self.fixed | (self.centre or means)

    def parameter_draws(self) -> list[dict[str, float]]:
        """Return every parameter at each stored draw, the fixed ones included."""
        rows = zip(*self.draws.values(), strict=True)
        return [self.fixed | dict(zip(self.draws, row, strict=True)) for row in rows]


@dataclass(frozen=True, kw_only=True)
class RestrictedMode:
    """estimates/restricted, from the rule `weigh_restricted_modes`: γ, ψ and h are as published."""

    sample: str
    fixed: dict[str, float]
    modes: list[WeighedMode]  # highest first
    last_regimes: dict[str, float]  # `likelihood.last_regimes` at the highest mode

    def point(self) -> dict[str, float]:
        """Return every parameter at the highest mode, the fixed ones included."""
        return self.fixed | self.modes[0].values


# The model at the posterior


@dataclass(frozen=True, kw_only=True)
class Moments:
    """Moments by observable. Means and standard deviations are in percent a year."""

    mean: dict[str, float]
    sd: dict[str, float]
    autocorrelation: dict[str, float]  # at one quarter


@dataclass(frozen=True, kw_only=True)
class ModelMoments(Moments):
    """The model's analytic moments, with measurement errors."""

    simulated_sd: dict[str, float]  # of the pruned solution, with its quadratic terms


@dataclass(frozen=True, kw_only=True)
class Response:
    """An impulse response, (quarters + 1,): rates in percent a year, and levels in percent."""

    centre: Array  # at the posterior's centre
    lower: Array  # this and `upper` are the `BAND_PERCENTILES` over posterior draws
    upper: Array


@dataclass(frozen=True, kw_only=True)
class Premia:
    """Risk premia in percent a year: by regime, (regimes,), or by date, (T,)."""

    excess_return_3y: Array  # expected over the next quarter
    excess_return_10y: Array
    term_premium_10y: Array
    equity_premium: Array


@dataclass(frozen=True, kw_only=True)
class RegimePremia(Premia):
    """Risk premia by regime, with what is needed to average them. Arrays are (regimes,)."""

    ergodic: Array  # each regime's unconditional probability
    technology: Array  # 1 where technology shocks are volatile, else 0


@dataclass(frozen=True, kw_only=True)
class Implications:
    """Moments, impulse responses, variance decompositions and premia at an estimate.

    The rule `solve_regime_model` stores them as solution, and `solve_restricted_model` as
    restricted_solution.
    """

    sample: str  # on which the posterior was estimated
    moments: ModelMoments
    draws: int  # the number of posterior draws used for the bands of the responses
    responses: dict[str, dict[str, Response]]  # by source and variable
    decompositions: dict[str, dict[str, list[float]]]  # by variable and source, at `HORIZONS`
    premia: dict[str, RegimePremia]  # by case of preferences
    last_regimes: dict[str, float] = field(default_factory=dict)  # the forecasts' initial regimes

    def variance_share(self, variable: str, source: str, quarters: int) -> float:
        """Return a source's percent of a variable's forecast variance, at one of `HORIZONS`."""
        return self.decompositions[variable][source][HORIZONS.index(quarters)]


# The data, filtered at the posterior's centre


@dataclass(frozen=True, kw_only=True)
class Fit:
    """estimates/fit, from the rule `filter_regimes`. Older archives lack the optional fields."""

    log_likelihood: float
    log_density_change: float  # of the posterior at its centre, since the chains ran
    rounding_errors: dict[str, float] = field(default_factory=dict)  # tolerances for `check`
    late_starts: dict[str, str] = field(default_factory=dict)  # first quarters, by observable
    data: Moments


@dataclass(frozen=True, kw_only=True)
class History:
    """estimates/history, from the rule `filter_regimes`. Arrays are (T,)."""

    sample: str
    year: list[float]
    filtered: dict[str, Array]  # by regime chain, the probability that it is high
    smoothed: dict[str, Array]  # the same, given the whole sample
    premia: dict[str, Premia]  # by case of preferences


@dataclass(frozen=True, kw_only=True)
class FilterRun:
    """The settings of the rule `compare_filters`.

    Results name its filters kim, regimes (particles over regimes), linearised (the appendix's "EKF
    + SMC") and full (the full particle filter).
    """

    sample: str
    particles: int  # of the full particle filter
    histories: int  # the particles of the filter over regimes
    error_share: float  # the least measurement error, as a share of its series' s.d.


@dataclass(frozen=True, kw_only=True)
class FilterLikelihoods(FilterRun):
    """estimates/likelihoods: the numbers of Table B.1."""

    correlations: dict[str, float]  # of the quarters' log likelihoods, by `pair`
    totals: dict[str, float]  # log likelihoods, by filter

    @staticmethod
    def pair(first: str, second: str) -> str:
        """Return the key of two filters in `correlations`, which holds each pair in one order."""
        return f"{first}-{second}"


@dataclass(frozen=True, kw_only=True)
class FilterSeries(FilterRun):
    """estimates/filters: the series of Figures B.1 and B.2. Arrays are (T,)."""

    year: list[float]
    log_likelihoods: dict[str, Array]  # by filter
    states: dict[str, dict[str, Array]]  # by filter and state; percent from the steady state
