"""A linearised model in matrix form, reduced to one lead and one lag."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from macrofin.arrays import Array
from macrofin.dynare.expressions import Dated
from macrofin.dynare.source import MAX_STATES, MAX_VARIABLES
from macrofin.errors import SettingsError

Derivatives = Mapping[Dated, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class LinearSystem:
    """The equations 0 = lead @ E[t] y[t+1] + current @ y[t] + lag @ y[t−1] + shock @ v[t].

    y has the model's own variables, followed by auxiliary ones. A longer lead or lag, such as
    x(−2), adds ("x", −1), which equals x(−1). A lagged shock e adds ("e", 0), which equals e.
    """

    variables: list[Dated]  # the n elements of y
    equations: list[str]  # their names in error messages
    lead: Array  # (n, n)
    current: Array  # (n, n)
    lag: Array  # (n, n)
    shock: Array  # (n, n_shocks)

    @classmethod
    def from_derivatives(
        cls,
        rows: Sequence[tuple[str, Derivatives]],
        variables: Sequence[str],
        shocks: Sequence[str],
    ) -> "LinearSystem":
        """Build the system from each equation's name and derivatives, with any leads and lags."""
        shock_columns = {name: column for column, name in enumerate(shocks)}
        rows = [
            # Drop zero derivatives, and future shocks, whose expectation is zero.
            (name, {d: x for d, x in row.items() if x and not (d[0] in shock_columns and d[1] > 0)})
            for name, row in rows
        ]
        columns = {(name, 0): column for column, name in enumerate(variables)}
        _add_auxiliary_variables(columns, rows)
        n, added = len(columns), list(columns)[len(variables) :]
        by_date, shock = np.zeros((3, n, n)), np.zeros((n, len(shocks)))
        for i, row in enumerate([row for _, row in rows] + [{dated: 1.0} for dated in added]):
            for (name, lead), derivative in row.items():
                step = int(np.sign(lead))
                if name in shock_columns and not lead:
                    shock[i, shock_columns[name]] = derivative
                else:
                    by_date[1 - step, i, columns[name, lead - step]] += derivative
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
        """Return scale factors for the equations, (n, 1), and for the variables, (n,).

        Ruiz's (2001) equilibration brings the largest entry of each row and column close to one.
        """
        sizes = np.abs(self.lead) + np.abs(self.current) + np.abs(self.lag)
        rows, columns = np.ones((len(sizes), 1)), np.ones(len(sizes))
        for _ in range(20):
            scaled = sizes * rows * columns
            rows /= np.sqrt(scaled.max(axis=1, keepdims=True).clip(1e-12))
            columns /= np.sqrt(scaled.max(axis=0).clip(1e-12))
        return rows, columns


def _add_auxiliary_variables(
    columns: dict[Dated, int], rows: Sequence[tuple[str, Derivatives]]
) -> None:
    """Extend `columns` by a variable for each quarter of the longer leads and lags in `rows`.

    The limits are checked here, before any matrix is built, since the time to solve the model grows
    with the cube of its size.
    """
    lagged: set[Dated] = set()
    led: set[Dated] = set()
    for equation, row in rows:
        for name, lead in (dated for dated in row if dated[1]):
            for nearer in range(0, lead, np.sign(lead)):
                columns.setdefault((name, nearer), len(columns))
                (lagged if lead < 0 else led).add((name, nearer))
            for count, limit, what in (
                (len(lagged), MAX_STATES, "states"),
                (len(led), MAX_STATES, "forward-looking variables"),
                (len(columns), MAX_VARIABLES, "variables"),
            ):
                if count > limit:
                    raise SettingsError(
                        f"With {name}({lead:+}) in {equation}, the model has more than the limit "
                        f"of {limit:,} {what}. Each quarter of a lead or lag counts as one."
                    )
