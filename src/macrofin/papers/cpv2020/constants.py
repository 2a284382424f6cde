"""Settings of the archived estimates, which the notes quote."""

PHI_GRID = tuple(hundredths / 100 for hundredths in range(80, 100))
NEWEY_WEST_LAGS = 4
