"""The model's responses to its structural shocks, for Figures 3 and 4."""

from macrofin.calibrations.calibration import Calibration
from macrofin.calibrations.pricing import grid_warning
from macrofin.habit.responses import impulse_responses
from macrofin.habit.solution import Numerics, solve
from macrofin.papers.pr2020.results import ShockResponses

SHOCK_SIZE = 1  # standard deviations
BOND_QUARTERS = 40


def trace_shocks(
    calibration: Calibration, scenario: str, case: str, *, numerics: Numerics, tolerance: float
) -> ShockResponses:
    """Solve the model, and return its responses to each shock from the steady state.

    A warning that the paper's grid misprices the model is stored in the result instead of being
    issued, because it applies to Figure 4 but not to Figure 3, which shows no asset prices.
    """
    solution = solve(calibration.economy(), numerics, tolerance)
    # The paper discusses a fall in trend inflation, and a rise in each of the other shocks.
    sizes = dict.fromkeys(solution.economy.dynamics.shocks, SHOCK_SIZE)
    sizes["long_term_policy"] = -SHOCK_SIZE
    responses = impulse_responses(solution, bond_quarters=BOND_QUARTERS, size=list(sizes.values()))
    return ShockResponses(
        **{shock: responses.loc[shock].to_dict(orient="list") for shock in sizes},
        shock_size=SHOCK_SIZE,
        bond_quarters=BOND_QUARTERS,
        grid_warning=grid_warning(calibration, solution, tolerance, scenario, case),
    )
