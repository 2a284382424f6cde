"""Settings of the archived estimates, which the tables quote."""

import pandas as pd

END_OF_PAPER = pd.Timestamp("2019-03-31")
