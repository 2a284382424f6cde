import pytest

from macrofin.pipeline.targets import unknown_target


@pytest.mark.parametrize(
    ("target", "nearest"),
    [
        ("chek", "check"),
        ("PR2020", "pr2020"),
        ("figure_5", "figures/pr2020/figure_5.pdf"),
        ("figures/pr2020/figure_5", "figures/pr2020/figure_5.pdf"),
        ("figures/pr2020/Figure_5.pdf", "figures/pr2020/figure_5.pdf"),
        ("figures/pr202/figure_5.png", "figures/pr2020/figure_5.png"),
        ("tables/scorecard.cvs", "tables/scorecard.csv"),
        ("report/index.htm", "report/index.html"),
    ],
)
def test_a_misspelt_target_gets_the_nearest_name(shipped_workflow, target, nearest):
    message = unknown_target(target, shipped_workflow["known_targets"]())
    assert message == f"Unknown target '{target}'. Did you mean '{nearest}'?"
