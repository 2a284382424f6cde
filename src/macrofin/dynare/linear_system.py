"""A linearised model as matrices, with one lead and one lag."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare.expressions import Dated
from macrofin.dynare.source import MOST_VARIABLES
from macrofin.errors import SettingsError

Slopes = Mapping[Dated, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class LinearSystem:
    """0 = lead @ E y' + current @ y + lag @ y₋₁ + shock @ v.

    After the model's own variables, y has ("x", −1) for x(−1) and so on, where a longer lead or lag
    needs it, and ("e", 0) for a shock that has a lag.
    """

    variables: list[Dated]
    equations: list[str]  # as messages name them
    lead: Array
    current: Array
    lag: Array
    shock: Array

    @classmethod
    def stacked(
        cls, rows: Sequence[tuple[str, Slopes]], variables: Sequence[str], shocks: Sequence[str]
    ) -> "LinearSystem":
        """Take each equation's name and slopes, with leads and lags of any length."""
        shock_columns = {name: column for column, name in enumerate(shocks)}
        rows = [
            # No shock is expected.
            (name, {d: s for d, s in row.items() if s and not (d[0] in shock_columns and d[1] > 0)})
            for name, row in rows
        ]
        columns = {(name, 0): column for column, name in enumerate(variables)}
        for name, lead in dict.fromkeys(dated for _, row in rows for dated in row if dated[1]):
            for nearer in range(0, lead, np.sign(lead)):
                columns.setdefault((name, nearer), len(columns))
            if len(columns) > MOST_VARIABLES:
                raise SettingsError(
                    f"With one for each quarter of a lead or lag, as of {name}({lead:+}), the "
                    f"model has more than the limit of {MOST_VARIABLES:,} variables."
                )
        n, added = len(columns), list(columns)[len(variables) :]
        by_date, shock = np.zeros((3, n, n)), np.zeros((n, len(shocks)))
        for i, row in enumerate([row for _, row in rows] + [{dated: 1.0} for dated in added]):
            for (name, lead), slope in row.items():
                step = int(np.sign(lead))
                if name in shock_columns and not lead:
                    shock[i, shock_columns[name]] = slope
                else:
                    by_date[1 - step, i, columns[name, lead - step]] += slope
        by_date[1, len(rows) :, len(variables) :] -= np.eye(len(added))
        return cls(
            variables=list(columns),
            equations=[name for name, _ in rows] + [f"the timing of {name}" for name, _ in added],
            lead=by_date[0],
            current=by_date[1],
            lag=by_date[2],
            shock=shock,
        )

    def scales(self) -> tuple[Array, Array]:
        """Return factors for the rows, (n, 1), and columns that bring their top slopes to one."""
        sizes = np.abs(self.lead) + np.abs(self.current) + np.abs(self.lag)
        rows, columns = np.ones((len(sizes), 1)), np.ones(len(sizes))
        for _ in range(20):  # Ruiz (2001)
            scaled = sizes * rows * columns
            rows /= np.sqrt(scaled.max(axis=1, keepdims=True).clip(1e-12))
            columns /= np.sqrt(scaled.max(axis=0).clip(1e-12))
        return rows, columns
