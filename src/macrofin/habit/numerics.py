"""The choice of solver. Scenarios import this module, so it imports no solver."""

from typing import Literal

Numerics = Literal["paper", "converged"]
DEFAULT_TOLERANCE = 2e-4  # 0.02% of a price, or 0.2 bp of a 10-year yield
