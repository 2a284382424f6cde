"""Campbell, Pflueger and Viceira (2020), "Macroeconomic Drivers of Bond and Equity Risks"."""
