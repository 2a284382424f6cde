import numpy as np

from macrofin.exhibits.figure import LINES, Chart, panels, zero_line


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
