"""Constants that the estimation and the tables share."""

import pandas as pd

END_OF_PAPER = pd.Timestamp("2019-03-31")  # the end of its sample of FOMC meetings
ESTIMATED = ("sigma_x", "sigma_pi", "sigma_st", "sigma_lt")  # the parameters of the SMM
