"""Parameter files in the papers' units, and the numbers that the papers print."""
