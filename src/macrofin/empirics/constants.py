"""Constants that both the computations and the notes of tables and figures use."""

import math

AVERAGE_QUARTERS = 20  # in the five-year averages of eqs. (F.19) to (F.24)
BAND_STANDARD_ERRORS = 1.96  # on each side of an estimate
BAND_COVERAGE = math.erf(BAND_STANDARD_ERRORS / math.sqrt(2))
BLOCK_QUARTERS = 8  # in each block of the bootstrap of quarterly moments
# Newey-West lags for the standard error of a volatility. That is twice the three quarters by which
# annual changes overlap, since Bartlett's weights discount the longer lags.
HAC_LAGS = 6
LEAD_IN = 4  # presample quarters, which only supply lags
MIN_MEETINGS = 8  # one year of scheduled FOMC meetings
NO_VARIATION = 1e-9  # a smaller standard deviation is rounding error
