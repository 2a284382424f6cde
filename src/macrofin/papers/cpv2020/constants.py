"""Constants that the estimates share with the exhibits, which must not import the estimators."""

PERIODS = {"period1": "Period 1", "period2": "Period 2"}  # each one's label, by its name
PHI_GRID = tuple(hundredths / 100 for hundredths in range(80, 100))
NEWEY_WEST_LAGS = 4
