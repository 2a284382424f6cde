"""Statistics computed in the same way on actual and on simulated data."""
