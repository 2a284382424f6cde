"""Constants that both the computations and the notes of tables and figures use."""

import math

AVERAGE_QUARTERS = 20  # in the five-year averages of eqs. (F.19) to (F.24)
BAND_STANDARD_ERRORS = 1.96  # on each side of an estimate
BAND_COVERAGE = math.erf(BAND_STANDARD_ERRORS / math.sqrt(2))
LEAD_IN = 4  # presample quarters, which only supply lags
NO_VARIATION = 1e-9  # a smaller standard deviation is rounding error
