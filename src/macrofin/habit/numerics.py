"""The names of the two solvers, and the settings that scenarios share with them."""

from typing import Literal

Numerics = Literal["paper", "converged"]
PAPER_GRID_STATES = 3  # the largest number of macro states that the papers' grid supports
DEFAULT_TOLERANCE = 2e-4  # 0.02% of a price, or 0.2 bp of a 10-year yield
