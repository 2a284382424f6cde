"""The simulated method of moments for one calibration: local searches, then a final step.

The objective is the sum of the squared gaps between the model's moments and their targets, each in
standard errors of its target. A search prices assets on one coarse grid. The final step refines the
best search with more samples, and reports moments that are priced with the converged solver.
"""

import contextlib
import functools
import itertools
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy
from tqdm import tqdm

from macrofin.arrays import Array
from macrofin.calibrations.calibration import Calibration
from macrofin.empirics.asset_moments import Moments
from macrofin.errors import InfinitePriceError, MacrofinError, MacrofinWarning, NumericsError
from macrofin.estimation.smm.moment_matching import Fit, MomentMatching
from macrofin.habit.economy import Economy
from macrofin.habit.pricing.claims import Prices
from macrofin.habit.pricing.converged import solve_coarsely
from macrofin.habit.pricing.existence import existence_margin, long_run_discount_rate
from macrofin.habit.simulation import BankruptcyError
from macrofin.habit.solution import Solution, solve, why_infinite
from macrofin.papers.habit_shared.results import MeetingRegressions
from macrofin.papers.own_model.blocks import Specification
from macrofin.papers.own_model.estimation.simulated_samples import (
    BOND_COLUMNS,
    Needs,
    SimulatedSamples,
)
from macrofin.papers.own_model.estimation.summary import summarise
from macrofin.papers.own_model.estimation.targets import Targets
from macrofin.papers.own_model.results import EstimationRecord, LocalSearch, QuarterlyMoments

FINAL_SAMPLES = 1000
SEARCH_ITERATIONS, SEARCH_GAIN = 60, 1e-4
FINAL_ITERATIONS, FINAL_GAIN = 8, 1e-4
SOBOL_POINTS = 512  # candidates for the further starts
# Steps of the numerical derivatives, as shares of a parameter's range. Prices jump very slightly
# where the number of grid points or strips changes. A search's steps are so short that they almost
# never cross such a jump, and those for the standard errors so long that it does not matter.
SEARCH_STEP, INFERENCE_STEP = 1e-6, 1e-3
START_MARGIN = 0.01  # a start moves this far inside its bounds, or its first steps would be tiny
MIN_EXISTENCE_MARGIN = 0.05  # below this a penalty turns the search away from infinite prices


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimator:
    """One estimation. A `point` holds the k parameters in the calibration's units."""

    calibration: Calibration
    specification: Specification
    quarterly: QuarterlyMoments | None = None
    meetings: MeetingRegressions | None = None

    def search(self, number: int) -> LocalSearch:
        """Search from the start with this `number`: the given one, then feasible Sobol points."""
        problem = self._problem(self.specification.samples)
        start = self._feasible_start(problem, number)
        fit, evaluations = self._minimise(
            problem, start, SEARCH_ITERATIONS, SEARCH_GAIN, f"start {number + 1}"
        )
        return LocalSearch(
            start=self._by_name(start),
            end=self._by_name(fit.point),
            objective=fit.distance,
            evaluations=evaluations,
        )

    def finish(self, searches: Sequence[LocalSearch]) -> EstimationRecord:
        """Refine the best of the `searches`, and compute the fit and the standard errors."""
        spec = self.specification
        count = spec.samples if spec.test_run else max(spec.samples, FINAL_SAMPLES)
        problem, best = self._problem(count), min(searches, key=lambda search: search.objective)
        start = np.array(list(best.end.values()))
        fit, _ = self._minimise(problem, start, FINAL_ITERATIONS, FINAL_GAIN, "final step")
        if fit.binding or fit.excess:
            _warn(
                "The estimates lie next to parameters at which stocks have no finite price. The "
                "standard errors ignore that limit."
            )
        moments, price_error = self._final_moments(fit.point, self.samples(count))
        infeasible = self._failure(problem, self._given_start)
        return summarise(
            spec,
            self.targets,
            self.quarterly,
            point=fit.point,
            jacobian=problem.derivatives(fit.point, INFERENCE_STEP),
            moments=moments,
            start=self._given_start,
            start_objective=None if infeasible else problem.distance(self._given_start),
            searches=searches,
            samples=count,
            price_error=price_error,
        )

    def model_moments(self, point: Array, samples: SimulatedSamples) -> Array:
        """Return the targeted moments, (m,), averaged over the `samples` and priced coarsely.

        Raises NumericsError, with the reason, wherever the model gives no such moments.
        """
        try:
            economy = self._economy(*point)
            moments = samples.moments(economy, self._coarse_prices(economy), self._needs)
        except MacrofinError as error:
            raise NumericsError(str(error)) from None
        means = np.array([np.mean(moments[name]) for name in self.specification.moments])
        if not np.isfinite(means).all():
            name = list(self.specification.moments)[np.argmin(np.isfinite(means))]
            raise NumericsError(f"The moment {name} is not defined in the model.")
        return means

    @functools.cached_property
    def targets(self) -> Targets:
        return Targets.collect(self.specification, self.quarterly, self.meetings)

    def samples(self, count: int) -> SimulatedSamples:
        """Return this many simulated samples, shaped like the data's."""
        spec = self.specification
        return SimulatedSamples(
            window=self.targets.window,
            var_quarters=self.targets.var_quarters,
            count=count,
            seed=spec.seed,
            study=spec.study,
            functions={name: x.function for name, x in spec.moments.items() if x.function},
        )

    def _problem(self, count: int) -> MomentMatching:
        names = list(self.specification.moments)
        lower, upper = np.array([x.bounds for x in self.specification.parameters.values()]).T
        return MomentMatching(
            moments=functools.partial(self.model_moments, samples=self.samples(count)),
            targets=self.targets.values[names].to_numpy(),
            covariance=self.targets.covariance.loc[names, names].to_numpy(),
            lower=lower,
            upper=upper,
            restriction=self._nearness_to_infinite_prices if self._needs.stocks else None,
        )

    @functools.cached_property
    def _needs(self) -> Needs:
        """What the targets need. A function may read any column, so it gets them all."""
        spec, columns = self.specification, set()
        if any(target.function for target in spec.moments.values()):
            try:
                has_stocks = existence_margin(self._economy(*self._given_start)) > 0
            except MacrofinError:
                has_stocks = True
            columns = BOND_COLUMNS | ({"stock"} if has_stocks else set())
        return Needs.of(spec.moments, spec.study, columns)

    @functools.cached_property
    def _given_start(self) -> Array:
        entries = self.specification.parameters.items()
        return np.array(
            [self.calibration.value(x) if e.start is None else e.start for x, e in entries]
        )

    def _by_name(self, point: Sequence[float] | Array) -> dict[str, float]:
        return dict(zip(self.specification.parameters, map(float, point), strict=True))

    @functools.lru_cache(maxsize=1)  # noqa: B019 (the moments and the restriction share a point)
    def _economy(self, *point: float) -> Economy:
        try:
            with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
                return self.calibration.with_values(**self._by_name(point)).economy()
        except MacrofinError as error:
            raise NumericsError(str(error)) from None

    def _coarse_prices(self, economy: Economy) -> Prices | None:
        needs = self._needs
        if needs.stocks and (reason := why_infinite(economy)):
            raise InfinitePriceError(reason)
        if not (needs.stocks or needs.bonds or needs.outcomes):
            return None
        return solve_coarsely(economy, stocks=needs.stocks, bonds=needs.bonds)

    def _nearness_to_infinite_prices(self, point: Array) -> float:
        """Return the search's restriction, which exceeds 1 where the margin is too small."""
        economy = self._economy(*point)
        margin = min(existence_margin(economy), 100 * long_run_discount_rate(economy))
        return max(1 + 10 * (MIN_EXISTENCE_MARGIN - margin), 0.0)

    def _feasible_start(self, problem: MomentMatching, number: int) -> Array:
        """Return a start at which the model has all the moments.

        If there are fewer such candidates than starts, they are used again.
        """
        spec = self.specification
        if spec.study and self._needs.outcomes and not self._failure(problem, self._given_start):
            with warnings.catch_warnings(action="ignore", category=MacrofinWarning):
                spec.study.check_sizes(self._economy(*self._given_start).dynamics, refuse=True)
        feasible = (x for x in self._candidates(problem) if not self._failure(problem, x))
        if found := list(itertools.islice(feasible, number + 1)):
            return found[number % len(found)]
        raise NumericsError(
            f"No feasible point was found: neither the start nor any of {SOBOL_POINTS} points "
            "within the bounds gives all the moments. At the start: "
            f"{self._failure(problem, self._given_start)}"
        )

    def _candidates(self, problem: MomentMatching) -> Iterator[Array]:
        width = problem.upper - problem.lower
        margin = START_MARGIN * width
        yield self._given_start.clip(problem.lower + margin, problem.upper - margin)
        sobol = scipy.stats.qmc.Sobol(len(width), seed=self.specification.seed)
        yield from problem.lower + margin + (width - 2 * margin) * sobol.random(SOBOL_POINTS)

    @staticmethod
    def _failure(problem: MomentMatching, point: Array) -> str:
        """Return the reason why the model has no moments at `point`, or an empty string."""
        try:
            with np.errstate(all="ignore"):
                problem.moments(point)
        except NumericsError as error:
            return str(error)
        return ""

    def _minimise(
        self, problem: MomentMatching, start: Array, iterations: int, gain: float, stage: str
    ) -> tuple[Fit, int]:
        """Run one search with a progress bar. Return its end and its number of evaluations."""
        counter = itertools.count()
        with tqdm(desc=stage, unit=" evaluations", disable=None, delay=1, leave=False) as progress:

            def counted(point: Array) -> Array:
                next(counter)
                progress.update()
                return problem.moments(point)

            iterations = 2 if self.specification.test_run else iterations
            fit = replace(problem, moments=counted).search(
                start, iterations, gain=gain, step=SEARCH_STEP
            )
        return fit, next(counter)

    def _final_moments(
        self, point: Array, samples: SimulatedSamples
    ) -> tuple[Moments, float | None]:
        """Return every moment to report, in each sample, and the estimated error in log prices."""
        spec = self.specification
        economy = self.calibration.with_values(**self._by_name(point)).economy()
        solution = self._converged(economy)
        prices = solution.prices if solution else self._coarse_prices(economy)
        moments = samples.moments(economy, prices, self._needs)
        has_stocks = not solution.no_stocks if solution else self._needs.stocks
        if has_stocks and prices:
            path = samples.path(economy)
            try:
                path.stock_excess_return(path.price_consumption(prices))
            except BankruptcyError:
                _warn("At the estimates the firm goes bankrupt in some simulated quarters.")
        if spec.study and self._needs.outcomes:
            spec.study.check_sizes(economy.dynamics, refuse=False)
        reported = [
            name
            for name, needs in ((x, Needs.of([x], spec.study)) for x in spec.untargeted)
            if (has_stocks or not needs.stocks)
            and (solution or not (needs.bonds or needs.outcomes))
        ]
        # Dividends can be negative, so their moments come last, and are left out if they fail.
        for names in ([name for name in reported if "price_dividend" not in name], reported):
            if not moments.keys() >= set(names):
                with contextlib.suppress(MacrofinError), np.errstate(all="ignore"):
                    needs = Needs.of(names, spec.study)
                    moments = (
                        replace(samples, functions={}).moments(economy, prices, needs) | moments
                    )
        return moments, solution.error.total if solution and solution.error else None

    def _converged(self, economy: Economy) -> Solution | None:
        """Solve to the tolerance, or as near as can be. Warn, and return None, if that fails."""
        try:
            solution = solve(economy, "converged", self.specification.tolerance, partial=True)
        except NumericsError as error:
            reason = str(error)
        else:
            if not (reason := solution.no_stocks if self._needs.stocks else ""):
                return solution
        _warn(f"The converged solver fails at the estimates, so any prices are coarse. {reason}")
        return None


def _warn(message: str) -> None:
    warnings.warn(message, MacrofinWarning, stacklevel=2)
