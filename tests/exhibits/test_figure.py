import csv
import io

import numpy as np

from macrofin.exhibits.figure import LINES, Chart, label_grid, panels, zero_line
from macrofin.exhibits.figure_data import figure_csv


def chart():
    figure, grid = panels()
    grid[0, 0].plot([0, 1, 2], [3, np.nan, -4])
    zero_line(grid[0, 0])
    return Chart("Title", r"A label with $\undefined{$ stays text.", figure)


def test_two_drawings_have_the_same_bytes(tmp_path):
    for name in "ab":
        chart().save(str(tmp_path / f"{name}.pdf"), str(tmp_path / f"{name}.png"))
    for extension in ("pdf", "png"):
        first, second = (tmp_path / f"{name}.{extension}" for name in "ab")
        assert first.read_bytes() == second.read_bytes()


def test_the_record_has_the_plotted_numbers():
    line = chart().record().plotted["panel 1, line 1"]
    assert (line.x, line.y) == ([0, 1, 2], [3, None, -4])


def test_lines_can_be_told_apart_without_colour():
    assert len({style["linestyle"] for style in LINES}) == len(LINES)


def test_the_csv_has_the_plotted_numbers_under_the_grids_labels():
    figure, grid = panels(2, 2)
    grid[1, 1].plot([0, 1, 2], [3, np.nan, -4], label="=Model")
    grid[1, 1].fill_between([0, 1], [1, 2], [5, 6])
    grid[0, 0].plot([0.1], [7.0])
    grid[0, 0].set_xticks([0, 1], ["Early", "Late"])
    label_grid(grid, ["Output", "Stock\nreturn"], ["Demand", "Policy"], "Quarters")
    first, *rows = csv.DictReader(io.StringIO(figure_csv(figure)))
    assert (first["title"], first["y"], first["category"]) == ("Demand", "7", "Early")
    labels = {(row["panel"], row["title"], row["x_label"], row["y_label"]) for row in rows}
    assert labels == {("4", "Policy", "Quarters", "Stock return")}
    assert [(row["series"], row["legend"], row["y"]) for row in rows] == [
        *(("line 1", "'=Model", y) for y in ("3", "", "-4")),
        *(("band 1, lower", "", y) for y in "12"),
        *(("band 1, upper", "", y) for y in "56"),
    ]


def test_coloured_points_are_recorded_with_their_values():
    figure, grid = panels()
    grid[0, 0].scatter([1, 2, 1], [0.5, 0.5, 0.7], c=[10, 20, 30])
    plotted = Chart("Title", "Note", figure).record().plotted
    rows = [plotted[f"panel 1, values 1 at y = {y}"] for y in (0.5, 0.7)]
    assert [(row.x, row.y) for row in rows] == [([1, 2], [10, 20]), ([1], [30])]
