"""Constants that the estimation and the exhibits share."""

PERIODS = {"period1": "Period 1", "period2": "Period 2"}  # each one's label, by its name
# The values tried for φ, the smoothing parameter of trend consumption.
PHI_GRID = tuple(hundredths / 100 for hundredths in range(80, 100))
NEWEY_WEST_LAGS = 4

# The next three are our choices, which the tables' notes state.
# The global search's limit on the modulus of the transition matrix's eigenvalues. The authors'
# period 2 has 0.991.
LARGEST_ROOT = 0.995
AGREEMENT = 1.0  # a start counts as reaching the optimum if its objective ends within this of it
NEAR_BEST = 10.0  # a point is near-optimal if its objective is within this of the minimum

# The range of each period's minimum under other simulation draws, with the paper's samples and
# calibration. docs/estimation.md says how it was measured.
OBJECTIVE_RANGES = ((25, 42), (40, 49))
RESTRICTED_OBJECTIVE_RANGES = ((29, 46), (47, 60))  # with θ1 = θ2 = 0
