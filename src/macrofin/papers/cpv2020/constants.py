"""Constants that the estimates share with the exhibits, which must not import the estimators."""

PERIODS = {"period1": "Period 1", "period2": "Period 2"}  # each one's label, by its name
PHI_GRID = tuple(hundredths / 100 for hundredths in range(80, 100))
NEWEY_WEST_LAGS = 4

# The next three are our choices, which the tables' notes state.
LARGEST_ROOT = 0.995  # of the dynamics, in the global search; the authors' period 2 has 0.991
AGREEMENT = 1.0  # a start agrees if its objective ends within this of the best
NEAR_BEST = 10.0  # a point fits about as well if its objective is within this of the best
