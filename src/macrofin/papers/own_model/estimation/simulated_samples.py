"""A model's moments in many simulated samples, each shaped like the data's.

The standard normal draws are made once (common random numbers), so every moment is a smooth
function of the parameters. One long path is cut into the samples.
"""

import functools
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import Functions, Moments, sample_moments
from macrofin.empirics.constants import LEAD_IN
from macrofin.empirics.macro_var import VARIABLES, VECM
from macrofin.empirics.moment_names import FOMC_OUTCOMES, MOMENTS, VAR_MOMENTS
from macrofin.empirics.samples import Samples
from macrofin.empirics.var import fit_samples, responses
from macrofin.habit.announcements import Announcements
from macrofin.habit.dividends import log_price_dividend
from macrofin.habit.economy import Economy
from macrofin.habit.event_study import BOND_QUARTERS, EventSample
from macrofin.habit.news import EventStudy
from macrofin.habit.pricing.claims import BONDS, Prices
from macrofin.habit.simulation import (
    BURN_IN,
    Path,
    forward_breakeven,
    lever_smoothly,
    path_from_shocks,
)
from macrofin.papers.own_model.results import Window

STOCK_COLUMNS = {"stock", "log_price_dividend"}
BOND_COLUMNS = {"nominal_bond", "real_bond", "nominal_yield", "yield_spread", "forward_breakeven"}


@dataclass(frozen=True, kw_only=True)
class Needs:
    """What must be priced and simulated for a set of moments."""

    columns: frozenset[str]  # of the quarterly samples; those that need no prices are always there
    outcomes: frozenset[str]  # of the announcement regressions, among `FOMC_OUTCOMES`
    responses: bool  # whether the VAR's impulse responses are among the moments
    stocks: bool
    bonds: bool

    @classmethod
    def of(
        cls, names: Collection[str], study: EventStudy | None, columns: Collection[str] = ()
    ) -> "Needs":
        """Return what the moments `names` need, and these further `columns`."""
        columns = {
            *columns,
            *(x for name in names if name in MOMENTS for x in MOMENTS[name].columns),
        }
        outcomes = {
            outcome
            for outcome, word in FOMC_OUTCOMES.items()
            if any(name.startswith(f"fomc_{word}_on_") for name in names)
        }
        rates = study.regressors.values() if study and outcomes else ()
        on_yields = any(not rate.startswith(("funds_rate", "path")) for rate in rates)
        return cls(
            columns=frozenset(columns),
            outcomes=frozenset(outcomes),
            responses=not VAR_MOMENTS.keys().isdisjoint(names),
            stocks=bool(columns & STOCK_COLUMNS) or "stock" in outcomes,
            bonds=bool(columns & BOND_COLUMNS or outcomes & set(BONDS)) or on_yields,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class SimulatedSamples:
    """`count` samples of the shape `window`, and as many announcements as they have quarters."""

    window: Window
    var_quarters: int  # the length of the sample to which the VAR is fitted
    count: int
    seed: int
    study: EventStudy | None
    functions: Functions

    def moments(self, economy: Economy, prices: Prices | None, needs: Needs) -> Moments:
        """Return the moments that `needs` allows, each (count,). `prices` must cover the needs.

        The announcements are pooled, so each of their slopes is one number.
        """
        history = self._history(self.path(economy), prices, needs.columns)
        moments = self._responses(history) if needs.responses else {}
        for name, positions in self.window.missing.items():
            if name in history:
                history[name] = history[name].copy()
                history[name][self._firsts + np.array(positions)[:, None]] = np.nan
        samples = Samples(history, self._rows)
        moments |= sample_moments(samples, economy.dynamics.series_names, self.functions)
        if needs.outcomes and self.study and prices:
            normals = np.array([self._normals(economy, stream) for stream in (1, 2)])
            days = Announcements.from_normals(
                economy, self.study.news_sd(economy.dynamics), normals
            )
            moments |= EventSample(self.study, days, prices).slopes(needs.outcomes)
        return moments

    def path(self, economy: Economy) -> Path:
        """Return the long path from which the samples are cut, with its burn-in."""
        return path_from_shocks(
            economy, self._normals(economy, 0) @ economy.dynamics.shock_factor.T
        )

    @functools.cached_property
    def _firsts(self) -> NDArray[np.intp]:
        """The first presample quarter of each sample, (count,)."""
        return BURN_IN + (LEAD_IN + self.window.length) * np.arange(self.count)

    @functools.cached_property
    def _rows(self) -> NDArray[np.intp]:
        return self._firsts + LEAD_IN + np.arange(self.window.length)[:, None]

    def _normals(self, economy: Economy, stream: int) -> Array:
        quarters = BURN_IN + 1 + self.count * (LEAD_IN + self.window.length)
        return _standard_normals(self.seed, stream, economy.dynamics.shocks, quarters)

    def _history(
        self, path: Path, prices: Prices | None, columns: Collection[str]
    ) -> dict[str, Array]:
        """Return the path's series in the units of the data, from its second quarter on."""
        levels = path.rates() | path.further_series()
        changes = {"consumption": 100 * path.consumption_growth.cumsum()}
        if prices and STOCK_COLUMNS.intersection(columns):
            price = path.price_consumption(prices)
            claim = path.claim_excess_return(price)
            changes["stock"] = 100 * lever_smoothly(claim, path.economy.equity_share)
            if "log_price_dividend" in columns:
                changes["log_price_dividend"] = log_price_dividend(path, price, consistent=False)
        if prices and BOND_COLUMNS.intersection(columns):
            yields = path.yields(prices)
            for bond in (bond for bond in BONDS if f"{bond}_bond" in columns):
                changes[f"{bond}_bond"] = 100 * path.bond_excess_return(yields, bond, BOND_QUARTERS)
            if "yield_spread" in columns:
                levels["nominal_yield"] = 400 * yields("nominal", BOND_QUARTERS)
                levels["yield_spread"] = levels["nominal_yield"] - levels["funds_rate"]
            if "forward_breakeven" in columns:
                levels["forward_breakeven"] = 400 * forward_breakeven(yields)
        return changes | {name: level[1:] for name, level in levels.items()}

    def _responses(self, history: Mapping[str, Array]) -> Moments:
        """Fit the data's VAR to each sample, and return its impulse responses."""
        if "output_gap" not in history:
            return {}
        rows = self._rows[0] + np.arange(-1, self.var_quarters)[:, None]
        series = VECM.variables(*(history[name][rows] for name in VARIABLES))
        paths = responses(*fit_samples(series), np.arange(VECM.horizons[-1] + 1))
        return dict(zip(VAR_MOMENTS, VECM.moments(VECM.in_levels(paths)), strict=True))


@functools.lru_cache(maxsize=3)  # the streams of one set of samples
def _standard_normals(seed: int, stream: int, shocks: tuple[str, ...], quarters: int) -> Array:
    """Return draws, (quarters, k). A shock's depend on its name, not on which others there are."""
    generators = (np.random.default_rng([seed, stream, *name.encode()]) for name in shocks)
    return np.column_stack([rng.standard_normal(quarters) for rng in generators])
