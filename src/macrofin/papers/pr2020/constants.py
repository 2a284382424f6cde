"""Constants that the estimation and the tables share."""

from datetime import datetime

END_OF_PAPER = datetime(2019, 3, 31)  # the end of the paper's sample of FOMC meetings
ESTIMATED = ("sigma_x", "sigma_pi", "sigma_st", "sigma_lt")  # the parameters of the SMM
# The objective at our estimates for the paper's sample, under other simulation draws; see
# docs/estimation.md.
OBJECTIVE_RANGE = (118, 132)
