"""The result of `macrofin.estimate`, and how it prints."""

import html
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from macrofin.calibrations.calibration import Calibration
from macrofin.papers.own_model.results import EstimationRecord, MomentFit

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class EstimationResult:
    """An estimated model.

    - `objective`: the sum of the squared gaps between model and targets, in standard errors.
    - `parameters`: a data frame with `estimate`, `se`, `se_unconstrained`, `on_bound` and
      `identified`. [An error that cannot be given](estimate.md#inference) is NaN.
    - `moments`, `untargeted`: data frames with `target`, `se`, `model` and `gap`.
    - `sensitivity`: by how many of its standard errors each estimate (row) moves when a target
      (column) rises by one of its own.
    - `starts`: where each search ended, and its objective.
    - `j_test`: `statistic`, `degrees_of_freedom` and `p_value`, or None if there are no more
      moments than free parameters.
    - `calibration`: the calibration with the estimates in place.
    """

    def __init__(self, record: EstimationRecord, calibration: Calibration) -> None:
        self._record, self.calibration = record, calibration
        self.objective, self.j_test = record.objective, record.j_test
        rows = {name: asdict(entry) for name, entry in record.parameters.items()}
        errors = {"se": float, "se_unconstrained": float}
        columns = ["estimate", *errors, "on_bound", "identified"]
        self.parameters = pd.DataFrame.from_dict(rows, orient="index")[columns].astype(errors)
        self.moments, self.untargeted = _fit(record.moments), _fit(record.untargeted)
        self.sensitivity = pd.DataFrame.from_dict(record.sensitivity, orient="index")
        ends = [{"objective": search.objective, **search.end} for search in record.searches]
        self.starts = pd.DataFrame(ends, pd.RangeIndex(1, len(ends) + 1, name="start"))

    def save(self, path: str | Path) -> None:
        """Write the calibration at the estimates, as a file that `load_calibration` reads."""
        self.calibration.save(path)

    def to_dict(self) -> dict[str, Any]:
        """Return everything as plain data, as `macrofin estimate --json` prints it."""
        return asdict(self._record)

    def plot(self, axes: "Axes | None" = None) -> "Axes":
        """Draw the workflow's figure of the fit on `axes`, or in a new figure."""
        from macrofin.papers.own_model.plotting import plot_fit  # matplotlib is slow to import

        return plot_fit(self._record, axes)

    def __repr__(self) -> str:
        tables = (
            frame.to_string(float_format="{:z.4g}".format, na_rep="") for frame in self._tables()
        )
        return "\n\n".join(["\n".join(self._sentences()), *tables])

    def _repr_html_(self) -> str:
        tables = (x.to_html(float_format="{:z.4g}".format, na_rep="") for x in self._tables())
        return f"<p>{html.escape(' '.join(self._sentences()))}</p>{''.join(tables)}"

    def _sentences(self) -> list[str]:
        record = self._record
        start = "" if record.start_objective is None else f", from {record.start_objective:.2f}"
        sentences = [
            f"Objective {record.objective:.2f}{start}, with {len(record.moments)} moments over "
            f"{record.quarters} quarters.",
            f"{record.agreeing} of {len(record.searches)} starts agree.",
        ]
        if test := record.j_test:
            sentences.append(
                f"J = {test.statistic:.1f} on {test.degrees_of_freedom} d.f., "
                f"p = {test.p_value:.3f}{': the model is rejected' * record.is_rejected}."
            )
        return sentences

    def _tables(self) -> list[pd.DataFrame]:
        record = self._record
        parameters = self.parameters[["estimate", "se", "se_unconstrained"]].assign(
            remark=[entry.remark for entry in record.parameters.values()],
            driven_by=[", ".join(record.drivers(name)) for name in record.parameters],
        )
        parameters["estimate"] = parameters["estimate"].round(9)  # 0 on a bound, not 7e-11
        if not self.parameters["on_bound"].any():
            parameters = parameters.drop(columns="se_unconstrained")
        return [parameters, self.moments]


def _fit(moments: dict[str, MomentFit]) -> pd.DataFrame:
    rows = [(fit.target, fit.se, fit.model, fit.gap) for fit in moments.values()]
    return pd.DataFrame(rows, list(moments), ["target", "se", "model", "gap"], dtype=float)
