"""Read the plotted numbers back from a drawn figure."""

from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch
from matplotlib.path import Path
from numpy.typing import ArrayLike

from macrofin.arrays import Array
from macrofin.exhibits.figure_labels import legend_entry, own_label
from macrofin.exhibits.records import Series

GUIDE = "guide"  # the matplotlib gid of a reference line, such as the zero line


def plotted_series(figure: Figure) -> dict[str, Series]:
    """Return every line, band edge, histogram and contour, by names like "panel 1, line 2"."""
    return {
        f"panel {panel}, {name}": Series(
            panel=panel,
            kind=kind,
            x=_to_list(x),
            y=_to_list(y),
            label=own_label(artist),
            legend=legend_entry(figure, axes, artist),
            is_guide=artist.get_gid() == GUIDE,
        )
        for panel, axes in enumerate(figure.axes, 1)
        for name, artist, kind, (x, y) in drawn_series(axes)
    }


def drawn_series(axes: Axes) -> Iterator[tuple[str, Artist, Literal["curve", "outline"], Array]]:
    """Yield (name, artist, kind, points) for each series in a panel.

    `points` has shape (2, n): the x and y values in data coordinates. `records.Series` explains
    `kind`.
    """
    for number, line in enumerate(axes.get_lines(), 1):
        yield f"line {number}", line, "curve", np.transpose(line.get_xydata())
    for number, collection in enumerate(axes.collections, 1):
        if isinstance(collection, PolyCollection):
            x, lower, upper = _band(collection.get_paths(), axes.get_xlim())
            yield f"band {number}, lower", collection, "curve", np.array([x, lower])
            yield f"band {number}, upper", collection, "curve", np.array([x, upper])
        elif len(points := np.asarray(collection.get_offsets())) > 1 or points.any():
            yield f"points {number}", collection, "curve", points.T
            if (values := collection.get_array()) is not None:  # shown by the points' colours
                x, y = points.T
                for level in np.unique(y):
                    row = np.array([x, values])[:, y == level]
                    yield f"values {number} at y = {level:g}", collection, "curve", row
        else:
            yield f"contour {number}", collection, "outline", _outline(collection.get_paths())
    for number, patch in enumerate(axes.patches, 1):
        if isinstance(patch, StepPatch):
            density, edges, _ = patch.get_data()
            midpoints = (edges[1:] + edges[:-1]) / 2
            yield f"histogram {number}", patch, "curve", np.array([midpoints, density])
        else:
            path = patch.get_path().transformed(patch.get_patch_transform())
            yield f"area {number}", patch, "outline", _outline([path])


def _band(paths: Iterable[Path], limits: tuple[float, float]) -> tuple[Array, Array, Array]:
    """Return x and the lower and upper edges of a shaded band, within the x-axis `limits`."""
    x, y = _outline(paths)
    visible = (x >= min(limits)) & (x <= max(limits))
    unique_x, index = np.unique(x[visible], return_inverse=True)
    lower, upper = np.full(len(unique_x), np.inf), np.full(len(unique_x), -np.inf)
    np.minimum.at(lower, index, y[visible])
    np.maximum.at(upper, index, y[visible])
    return unique_x, lower, upper


def _outline(paths: Iterable[Path]) -> Array:
    """Return the paths' vertices, shape (2, n), with NaN between disconnected pieces."""
    points = [np.empty((0, 2))]
    for path in paths:
        vertices = np.asarray(path.vertices, dtype=float)
        codes = np.full(len(vertices), Path.LINETO) if path.codes is None else path.codes
        for piece in np.split(vertices, np.flatnonzero(np.equal(codes, Path.MOVETO))):
            if len(piece):
                points += [piece, np.full((1, 2), np.nan)]
    return np.concatenate(points).T


def _to_list(values: ArrayLike) -> list[float | None]:
    """Convert to a list for JSON, with None in place of NaN and infinity."""
    return [float(value) if np.isfinite(value) else None for value in np.asarray(values, float)]
