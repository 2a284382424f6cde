"""Estimate the extended model by matching the data column of Table A1."""

import contextlib
import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from macrofin.arrays import Array
from macrofin.errors import EquilibriumError, MacrofinWarning, NumericsError
from macrofin.estimation.smm.moment_matching import Fit, MomentMatching
from macrofin.papers.hkm2021.means import decompose_means, mean_inflation
from macrofin.papers.hkm2021.moments import table_moments
from macrofin.papers.hkm2021.parameters import DEBT_CASES, PARAMETERS, Parameters
from macrofin.papers.hkm2021.results import DataMoments, FittedModel, LocalSearch
from macrofin.papers.hkm2021.simulation import draw_shocks, nonlinearity, simulator
from macrofin.papers.hkm2021.starts import STORED

CANDIDATES = 100  # random points drawn for a random start, which is the best of them
STORED_STARTS = {0: "best", 2: "rival"}  # by the number of the search


@dataclass(frozen=True, kw_only=True)
class Estimation:
    """The simulated method of moments for one debt case (varying or constant government debt).

    The limit on mean inflation is ours, not the paper's. No targeted moment is the mean of an
    interest rate or of inflation, and the intercept of the policy rule (A11) ignores risk. Without
    the limit, the estimates imply deflation of several percent a year, far from the steady state
    around which the model is approximated.
    """

    data: DataMoments
    case: str  # a key of DEBT_CASES
    overrides: Mapping[str, float]  # held at these values, and not estimated
    quarters: int  # the length of the simulation
    seed: int
    inflation_limit: float | None = None  # bound on |mean inflation|, in annual percent

    @property
    def estimated(self) -> list[str]:
        """The estimated parameters' names, in the order of a point's entries."""
        return [n for n, entry in PARAMETERS.items() if entry.search and n not in self.overrides]

    @property
    def targeted(self) -> list[str]:
        """The targeted moments' names: all but the Sharpe ratio, which follows from two others."""
        return [name for name in self.data.moments if name != "sharpe_equity"]

    def parameters(self, point: Sequence[float] | Array) -> Parameters:
        """Return all the parameters, with the estimated ones at `point`."""
        fixed = Parameters(constant_debt=self.case == "constant_debt")
        chosen: dict[str, Any] = dict(zip(self.estimated, map(float, point), strict=True))
        chosen.update(self.overrides)
        return replace(fixed, **chosen)

    def problem(self) -> MomentMatching:
        """Return the minimum-distance problem, with the simulation's shocks held fixed."""
        simulate, names = simulator(draw_shocks(self.quarters, self.seed)), self.targeted

        def moments(point: Array) -> Array:
            values = table_moments(simulate(self.parameters(point)))
            return np.array([values[name] for name in names])

        limit = self.inflation_limit
        lower, upper = np.array([PARAMETERS[n].search for n in self.estimated]).reshape(-1, 2).T
        return MomentMatching(
            moments=moments,
            targets=np.array([self.data.moments[name] for name in names]),
            covariance=np.array([[self.data.covariance[b][a] for b in names] for a in names]),
            lower=lower,
            upper=upper,
            restriction=(lambda x: mean_inflation(self.parameters(x)) / limit) if limit else None,
        )

    def search(self, start: int, iterations: int) -> LocalSearch:
        """Run local search number `start`, with at most `iterations` trial points.

        Searches 0 and 2 start from the points in `starts.STORED`, and search 1 from the default
        `Parameters`. Any other starts from the best of `CANDIDATES` random points. If the overrides
        leave the model without a solution at the stored point, search 0 falls back on the defaults
        and search 2 on a random start.
        """
        problem = self.problem()
        point = np.array([getattr(Parameters(), name) for name in self.estimated])
        if start in STORED_STARTS:
            stored = STORED[self.case, STORED_STARTS[start]]
            known = np.array([stored[name] for name in self.estimated])
            with contextlib.suppress(EquilibriumError, NumericsError):  # overrides may rule it out
                return self._as_result(problem.search(known, iterations), from_stored_optimum=True)
        if start > 1:  # start nearer expected utility: the defaults' premia are far too large
            point *= np.array(self.estimated) != "ez"
            point = problem.best_random_start(
                point, CANDIDATES, np.random.default_rng([self.seed, start])
            )
        return self._as_result(problem.search(point, iterations), from_stored_optimum=False)

    def finish(
        self, searches: Sequence[LocalSearch], polish: bool, long_quarters: int | None = None
    ) -> FittedModel:
        """Select the best search, refine it by Newton steps if `polish`, and add standard errors.

        The searches are ranked on a simulation of `long_quarters`, by default as long as their own.
        When yields are very persistent, a short simulation can favour the wrong local minimum.

        Warns if mean inflation exceeds its limit, the search has not converged, standard errors
        cannot be computed, or the solution's higher-order terms are large.
        """
        problem, long_quarters = self.problem(), long_quarters or self.quarters
        long_problem = replace(self, quarters=long_quarters).problem()
        with_distances = [
            (search, long_problem.distance(np.array(search.point))) for search in searches
        ]
        best, _ = min(with_distances, key=lambda pair: (pair[0].excess, pair[1]))
        fit = Fit(
            point=np.array(best.point),
            distance=best.distance,
            free=np.array(best.free, bool),
            converged=best.converged,
            binding=best.binding,
            excess=best.excess,
        )
        errors: dict[str, float] = {}
        if polish:
            fit = problem.polish(fit)
        free = [name for name, inside in zip(self.estimated, fit.free, strict=True) if inside]
        p = self.parameters(fit.point)
        if fit.excess:
            self._warn(
                f"Mean inflation is {mean_inflation(p):.2f}% a year, and no search brought it "
                f"within {self.inflation_limit:g} of zero. Override fewer parameters, or raise "
                "inflation_limit."
            )
        elif not fit.converged:
            self._warn("The search stopped before it converged.")
        try:
            # for simulation noise.
            noise_factor = math.sqrt(1 + self.data.quarters / self.quarters)
            errors = dict(zip(free, noise_factor * problem.standard_errors(fit), strict=True))
        except NumericsError as error:
            self._warn(str(error))
        if (ratio := nonlinearity(p, draw_shocks(self.quarters, self.seed))) > 1:
            self._warn("Higher-order terms outweigh the first, so the solution may be inaccurate.")
        allowed = [
            (search.driver, distance) for search, distance in with_distances if not search.excess
        ]
        return FittedModel(
            sample=self.data.sample,
            parameters=p,
            nonlinearity=ratio,
            estimated=self.estimated,
            overridden=list(self.overrides),
            at_bound=[name for name in self.estimated if name not in free],
            standard_errors=errors,
            distance=fit.distance,
            moments=len(self.targeted),
            quarters=self.quarters,
            distances=[search.distance for search in searches],
            from_stored_optimum=[search.from_stored_optimum for search in searches],
            best_search=searches.index(best),
            inflation_limit=self.inflation_limit,
            binding=fit.binding,
            long_quarters=long_quarters,
            long_distance=long_problem.distance(fit.point),
            best_by_driver=dict(sorted(allowed, reverse=True)),  # keeps each driver's minimum
        )

    def _warn(self, message: str) -> None:
        warnings.warn(f"{DEBT_CASES[self.case]}: {message}", MacrofinWarning, stacklevel=2)

    def _as_result(self, fit: Fit, from_stored_optimum: bool) -> LocalSearch:
        return LocalSearch(
            point=fit.point.tolist(),
            distance=fit.distance,
            free=fit.free.tolist(),
            converged=fit.converged,
            from_stored_optimum=from_stored_optimum,
            binding=fit.binding,
            excess=fit.excess,
            driver=decompose_means(self.parameters(fit.point)).driver("term_premium"),
        )
