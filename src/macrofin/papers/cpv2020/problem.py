"""The objective of Appendix F as a smooth function of the `coordinates`, with its constraints."""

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
MARGIN = 0.01  # kept from the edges where prices cease to exist, or a shock is redundant
SMALLEST_LOG_ROOT = -9.0  # the omitted root must be positive
WILD = 1e4  # a transition with a larger entry counts as undefined, since its inverses can fail
# What each slack limits. The first 24 are the parameters' lower bounds and then their upper ones.
LIMITS = (
    *ESTIMATED,
    *ESTIMATED,
    "our limit on the largest root",
    "the edge where prices cease to exist",
    "the edge where prices cease to exist",
    "the edge where the surplus ratio is one",
    "the edge where the three shocks are collinear",
    "the edge where the root left out is zero",
)
# The parameters, as shares of their ranges, and closed forms that move with the bond beta: the
# bond's exposure to consumption, that over the stock's, and that over long-run consumption risk.
FEATURES = (*ESTIMATED, "bond_exposure", "per_stock_exposure", "per_long_run_risk")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One period's estimation. `block` gives the parameters that are held fixed."""

    block: ReducedForm
    objective: Objective
    correlation: float  # of the five-year funds rate with the output gap, in the data
    correlation_weight: float = CORRELATION_WEIGHT
    screening: bool = False  # whether to simulate only a tenth of the samples

    def __call__(self, points: Array) -> Evaluation:
        """Evaluate `points`, (m, 12). Those without finite prices have a negative slack."""
        with np.errstate(all="ignore"):  # far from the optimum, simulations can overflow
            return self._evaluate(np.nan_to_num(points).clip(-100, 100))

    def _evaluate(self, points: Array) -> Evaluation:
        m, p = to_models(self.block, points), self.block.preferences
        on_states, on_trend = m.impact @ m.factor, m.factor[:, 2]  # of standard normal shocks
        loadings = np.concatenate([on_states, on_trend[:, None]], axis=1)
        residuals = self.objective.batch_residuals(m.transition, loadings, screening=self.screening)

        # The sums over the future need stable dynamics. Others break a constraint anyway.
        wild = ~(np.abs(m.transition).max(axis=(1, 2)) < WILD)
        residuals[wild], m.transition[wild] = np.nan, 0
        largest = largest_moduli(m.transition)
        transition = m.transition * np.minimum(1, 0.9999 / largest)[:, None, None]
        identity = np.eye(3)
        cumulated = np.linalg.solve(identity - transition, on_states)
        surprise = on_states[:, 0]
        sigma_c = _length(surprise)

        def exposure(loading: Array) -> Array:
            return (loading * surprise).sum(axis=1) / sigma_c

        # News about the sum of the next five years' funds rates, eq. (F.24).
        beyond = np.linalg.matrix_power(transition, AVERAGE_QUARTERS)[:, 2:] @ cumulated
        news = cumulated[:, 2] - beyond[:, 0] + AVERAGE_QUARTERS * on_trend
        gap = exposure(news) / _length(news) - self.correlation

        # The two tests of `habit.pricing.existence`, for many points at once.
        growth = transition[:, 0] - self.block.phi * identity[0]
        net_growth = growth + transition[:, 1] - identity[2]
        strips = exposure(long_run_exposure(p.theta0, transition, on_states, net_growth, surprise))
        permanent = _length(surprise + (growth[:, None] @ cumulated)[:, 0])
        discounting = p.gamma * (1 - p.theta0) / 2 + p.r_bar - p.g
        room = 1 - abs(p.gamma - 1) * permanent / np.sqrt(2 * discounting) - MARGIN

        shares = (m.parameters - LOWER) / (UPPER - LOWER)
        slack = [
            shares,
            1 - shares,
            3 * (LARGEST_ROOT - largest),
            strips / sigma_c - MARGIN,
            np.arcsinh(room) / 10,  # it explodes near a unit root
            1 - sigma_c * np.sqrt(p.gamma / (1 - p.theta0)) - MARGIN,
            on_trend[:, 2] / _length(on_trend) - MARGIN,
            (points[:, 0] - SMALLEST_LOG_ROOT) / 10,
        ]
        bond = -exposure(news)
        features = [shares, 10 * bond, bond / (10 * strips), bond / permanent]
        return Evaluation(
            residuals,
            self.correlation_weight * gap,
            np.column_stack(slack),
            np.column_stack(features),
        )


def _length(vectors: Array) -> Array:
    return np.sqrt(np.square(vectors).sum(axis=1))
