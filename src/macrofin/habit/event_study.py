"""Regress asset prices on policy surprises, on simulated announcement days.

An announcement may carry news of several shocks. The regressors are measures of the surprise that
the data have too, so that the model's slopes and the data's can be compared.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.empirics.least_squares import slopes
from macrofin.empirics.moment_names import FOMC_OUTCOMES
from macrofin.empirics.surprises import FUTURES, path_factor, policy_news_shock
from macrofin.errors import SettingsError
from macrofin.habit.announcements import Announcements, has_full_rank
from macrofin.habit.news import EventStudy, parse_rate
from macrofin.habit.pricing.claims import BONDS, Prices
from macrofin.habit.simulation import lever_smoothly

BOND_QUARTERS = 40


@dataclass(frozen=True, eq=False)
class EventSample:
    """Simulated announcement `days`, with the regressors of a `study` at these `prices`."""

    study: EventStudy
    days: Announcements
    prices: Prices

    def surprises(self) -> Array:
        """Return the regressors, (days, regressors), in percentage points a year."""
        values = np.column_stack([self._measure(name) for name in self.study.regressors.values()])
        if not has_full_rank(values):
            raise SettingsError(
                f"The model's surprises ({', '.join(self.study.regressors)}) do not vary "
                "independently. Choose other regressors, or other shocks under 'news'."
            )
        return values

    def slopes(self, outcomes: Collection[str]) -> dict[str, float]:
        """Return the slopes of these `FOMC_OUTCOMES`, named as `moment_names.fomc_moments` does.

        A stock return is defined even if the firm goes bankrupt; see `lever_smoothly`.
        """
        changes: dict[str, Array] = {
            bond: self.days.yield_change(self.prices, bond, BOND_QUARTERS)
            for bond in BONDS
            if bond in outcomes
        }
        if "stock" in outcomes:
            delta = self.days.after.economy.equity_share
            changes["stock"] = 100 * lever_smoothly(self.days.claim_return(self.prices), delta)
        surprises = self.surprises()
        return {
            f"fomc_{FOMC_OUTCOMES[outcome]}_on_{name}": float(slope)
            for outcome, change in changes.items()
            for name, slope in zip(self.study.regressors, slopes(change, surprises), strict=True)
        }

    def _measure(self, name: str) -> Array:
        """Return the jump in a rate that `parse_rate` knows, or a factor of the futures."""
        if name == "path":
            return path_factor(self._futures())
        if name == "nakamura_steinsson":
            return policy_news_shock(self._futures(), self._measure("nominal_yield_4q"))
        kind, quarters = parse_rate(name)
        if kind == "funds_rate":
            return self.days.rate_surprise(quarters)
        if kind == "breakeven":
            nominal, real = (self._measure(f"{x}_yield_{quarters}q") for x in ("nominal", "real"))
            return nominal - real
        bond = next(bond for bond in BONDS if kind.startswith(bond))
        return self.days.yield_change(self.prices, bond, quarters)

    def _futures(self) -> Array:
        return np.column_stack([self.days.rate_surprise(ahead) for ahead in FUTURES.values()])
