import numpy as np
import pytest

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


def test_the_check_sees_the_lines_but_not_the_guides():
    assert chart().record()["numbers"] == {"panel 1, line 1": pytest.approx(12.5**0.5)}


def test_lines_can_be_told_apart_without_colour():
    assert len({style["linestyle"] for style in LINES}) == len(LINES)


def test_a_line_near_zero_gets_a_margin_on_its_panels_scale():
    figure, grid = panels()
    grid[0, 0].plot([2, 2], "-", [1e-4, 1e-4], "--")
    errors = Chart("Title", "", figure, monte_carlo_share=0.1).record()["monte_carlo_errors"]
    assert list(errors.values()) == pytest.approx([0.2, 0.02])
