"""Second-order solutions with Markov-switching regimes, and their filters."""

from macrofin.dsge.switching.solution import reduce

__all__ = ["reduce"]
