"""The SMM objective of Appendix F and its constraints, for the continuous search.

Both are smooth functions of the twelve coordinates that the module `coordinates` defines, apart
from the absolute value of the 52nd moment's error.
"""

from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.constants import AVERAGE_QUARTERS
from macrofin.estimation.smm.local_search import Evaluation
from macrofin.habit.macro.reduced_form import ReducedForm, largest_moduli
from macrofin.habit.pricing.existence import long_run_exposure
from macrofin.papers.cpv2020.constants import LARGEST_ROOT
from macrofin.papers.cpv2020.coordinates import ESTIMATED, to_models
from macrofin.papers.cpv2020.grid_search import BOUNDS, CORRELATION_WEIGHT
from macrofin.papers.habit_shared.objective import Objective

LOWER, UPPER = np.transpose([BOUNDS[name] for name in ESTIMATED])
MARGIN = 0.01  # distance kept from the boundaries where prices are infinite or shocks collinear
SMALLEST_LOG_ROOT = -9.0  # the omitted root must be positive
MAX_TRANSITION_ENTRY = 1e4  # beyond this a point is undefined, since matrix inversion can fail
# The name of each constraint, in the order of `Evaluation.slack`. The first 24 are the parameters'
# lower bounds and then their upper bounds. Table 1's note prints the others.
CONSTRAINT_NAMES = (
    *ESTIMATED,
    *ESTIMATED,
    "our limit on the largest root",
    "the edge where prices cease to exist",
    "the edge where prices cease to exist",
    "the edge where the surplus ratio is one",
    "the edge where the three shocks are collinear",
    "the edge where the root left out is zero",
)
# The quantities whose ranges `near_best` explores. The parameters are scaled so that their bounds
# are 0 and 1. The last three are closed-form proxies for the bond beta: the bond's exposure to
# consumption innovations, that exposure relative to the stock's, and the same relative to long-run
# consumption risk.
FEATURES = (*ESTIMATED, "bond_exposure", "per_stock_exposure", "per_long_run_risk")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One period's constrained minimisation problem. `block` gives the calibrated parameters."""

    block: ReducedForm
    objective: Objective
    correlation: float  # of the five-year funds rate with the output gap, in the data
    correlation_weight: float = CORRELATION_WEIGHT
    screening: bool = False  # if true, use only a tenth of the simulated samples

    def __call__(self, points: Array) -> Evaluation:
        """Evaluate the objective's terms, the constraints and the features at `points`, (m, 12).

        The residuals are those of the 51 impulse responses, and the absolute term is the weighted
        error in the correlation. A point without finite prices violates a constraint.
        """
        with np.errstate(all="ignore"):  # far from the optimum, simulations can overflow
            return self._evaluate(np.nan_to_num(points).clip(-100, 100))

    def _evaluate(self, points: Array) -> Evaluation:
        m, p = to_models(self.block, points), self.block.preferences
        # Loadings of the states and of trend inflation on independent standard normal shocks.
        on_states, on_trend = m.impact @ m.factor, m.factor[:, 2]
        loadings = np.concatenate([on_states, on_trend[:, None]], axis=1)
        residuals = self.objective.batch_residuals(m.transition, loadings, screening=self.screening)

        # The infinite sums below need a stable transition matrix, so unstable ones are scaled down.
        # Those points violate the limit on the largest root anyway.
        undefined = ~(np.abs(m.transition).max(axis=(1, 2)) < MAX_TRANSITION_ENTRY)
        residuals[undefined], m.transition[undefined] = np.nan, 0
        largest = largest_moduli(m.transition)
        transition = m.transition * np.minimum(1, 0.9999 / largest)[:, None, None]
        identity = np.eye(3)
        cumulated = np.linalg.solve(identity - transition, on_states)
        surprise = on_states[:, 0]
        sigma_c = _norm(surprise)

        def exposure(loading: Array) -> Array:
            """Return the covariance with the standardised consumption innovation, (m,)."""
            return (loading * surprise).sum(axis=1) / sigma_c

        # News about the sum of the next five years' funds rates, eq. (F.24).
        beyond = np.linalg.matrix_power(transition, AVERAGE_QUARTERS)[:, 2:] @ cumulated
        news = cumulated[:, 2] - beyond[:, 0] + AVERAGE_QUARTERS * on_trend
        correlation_error = exposure(news) / _norm(news) - self.correlation

        # The two conditions for finite prices in `habit.pricing.existence`, for all points at once.
        growth = transition[:, 0] - self.block.phi * identity[0]
        net_growth = growth + transition[:, 1] - identity[2]
        strips = exposure(long_run_exposure(p.theta0, transition, on_states, net_growth, surprise))
        permanent = _norm(surprise + (growth[:, None] @ cumulated)[:, 0])
        discounting = p.gamma * (1 - p.theta0) / 2 + p.r_bar - p.g
        discounting_slack = 1 - abs(p.gamma - 1) * permanent / np.sqrt(2 * discounting) - MARGIN

        shares = (m.parameters - LOWER) / (UPPER - LOWER)
        slack = [
            shares,
            1 - shares,
            3 * (LARGEST_ROOT - largest),
            strips / sigma_c - MARGIN,
            np.arcsinh(discounting_slack) / 10,  # compressed, as it diverges near a unit root
            1 - sigma_c * np.sqrt(p.gamma / (1 - p.theta0)) - MARGIN,
            on_trend[:, 2] / _norm(on_trend) - MARGIN,
            (points[:, 0] - SMALLEST_LOG_ROOT) / 10,
        ]
        bond = -exposure(news)
        features = [shares, 10 * bond, bond / (10 * strips), bond / permanent]
        return Evaluation(
            residuals,
            self.correlation_weight * correlation_error,
            np.column_stack(slack),
            np.column_stack(features),
        )


def _norm(vectors: Array) -> Array:
    return np.sqrt(np.square(vectors).sum(axis=1))
