"""Summarise an estimation at its final point: errors, fit, sensitivity and the J test."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrofin.arrays import Array
from macrofin.empirics.asset_moments import Moments
from macrofin.empirics.constants import BAND_STANDARD_ERRORS
from macrofin.estimation.smm.inference import LocalFit
from macrofin.papers.own_model.blocks import Specification
from macrofin.papers.own_model.estimation.targets import Targets
from macrofin.papers.own_model.results import (
    AGREEMENT,
    EstimationRecord,
    LocalSearch,
    MomentFit,
    ParameterEstimate,
    QuarterlyMoments,
)

NEAR_BOUND = 1e-3  # as a share of the range; a search stops just short of a bound that binds
LARGEST_ERROR = 100.0  # in ranges; a larger standard error is noise in the derivatives


def summarise(
    specification: Specification,
    targets: Targets,
    quarterly: QuarterlyMoments | None,
    *,
    point: Array,
    jacobian: Array,
    moments: Moments,
    start: Array,
    start_objective: float | None,
    searches: Sequence[LocalSearch],
    samples: int,
    price_error: float | None,
) -> EstimationRecord:
    """Return the record of an estimation.

    `jacobian`, (m, k), is that of the gaps in the rescaled parameters, and `moments` has the
    model's moments in each of the `samples`. A standard error is the larger of two: with the
    targets' own covariance, and with the moments' covariance across the simulated samples. The
    first alone is too small in short samples.
    """
    names, parameters = list(specification.moments), specification.parameters
    lower, upper = np.array([entry.bounds for entry in parameters.values()]).T
    width, scale = upper - lower, targets.standard_errors(names)
    fits = {name: _moment_fit(name, specification, targets, moments) for name in names}
    gaps = np.array([moment.gap for moment in fits.values()])
    in_data, in_model = (
        (1 + 1 / samples) * covariance / np.outer(scale, scale)  # the factor is simulation noise
        for covariance in _covariances(names, targets, moments)
    )

    free = np.minimum(point - lower, upper - point) > NEAR_BOUND * width
    unconstrained, constrained = LocalFit(jacobian), LocalFit(jacobian[:, free])
    all_free, errors = unconstrained.standard_errors(in_data, in_model), np.full(len(free), np.inf)
    errors[free] = constrained.standard_errors(in_data, in_model)
    best = min(search.objective for search in searches)
    return EstimationRecord(
        estimates=dict(zip(parameters, point.tolist(), strict=True)),
        objective=float(gaps @ gaps),
        start_objective=start_objective,
        parameters={
            name: ParameterEstimate(
                estimate=float(point[i]),
                se=_in_own_units(errors[i], width[i]),
                se_unconstrained=_in_own_units(all_free[i], width[i]),
                bounds=entry.bounds,
                start=float(start[i]),
                on_bound=not free[i],
                identified=bool(2 * BAND_STANDARD_ERRORS * all_free[i] < 1),
            )
            for i, (name, entry) in enumerate(parameters.items())
        },
        moments=fits,
        untargeted={
            name: _moment_fit(name, specification, targets, moments)
            for name in specification.untargeted
            if name in moments and np.isfinite(moments[name]).all()
        },
        j_test=constrained.j_test(gaps, in_model),
        sensitivity={
            name: dict(zip(names, (row / error).tolist(), strict=True))
            for name, row, error in zip(
                parameters, unconstrained.sensitivity, all_free, strict=True
            )
            if 0 < error < LARGEST_ERROR
        },
        weakest_direction=dict(
            zip(parameters, unconstrained.weakest_direction().tolist(), strict=True)
        ),
        searches=list(searches),
        agreeing=sum(search.objective < best + AGREEMENT for search in searches),
        sample=quarterly.sample if quarterly else "",
        partial=quarterly.partial if quarterly else {},
        quarters=quarterly.quarters if quarterly else targets.window.length,
        samples=samples,
        price_error=price_error,
    )


def _covariances(names: list[str], targets: Targets, moments: Moments) -> tuple[Array, Array]:
    """Return the moments' covariance, (m, m), from the targets and across the simulated samples.

    Both take the announcement slopes' from the targets. The model's announcement returns have no
    noise, so its slopes would be far too precise.
    """
    in_data = targets.covariance.loc[names, names]
    quarterly = [name for name in names if np.ndim(moments[name])]
    in_model = in_data.copy()
    in_model.loc[quarterly, quarterly] = pd.DataFrame({x: moments[x] for x in quarterly}).cov()
    return in_data.to_numpy(), in_model.to_numpy()


def _moment_fit(
    name: str, specification: Specification, targets: Targets, moments: Moments
) -> MomentFit:
    known, target = name in targets.values, specification.moments.get(name)
    return MomentFit(
        target=float(targets.values[name]) if known else None,
        se=targets.standard_errors([name]).item() if known else None,
        model=float(np.mean(moments[name])),
        given=bool(target and target.se),
    )


def _in_own_units(error: float, width: float) -> float | None:
    return float(error * width) if error < LARGEST_ERROR else None
