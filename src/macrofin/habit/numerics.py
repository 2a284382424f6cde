"""The choice of solver. Scenarios import this module, so it imports no solver."""

from typing import Literal

Numerics = Literal["paper", "converged"]
PAPER_GRID_STATES = 3  # the most that the papers' grid takes
DEFAULT_TOLERANCE = 2e-4  # 0.02% of a price, or 0.2 bp of a 10-year yield
