"""Wording that the tables and the figures share."""

# How stock returns and funds surprises are measured, by the scenario's key `surprises`.
SURPRISE_WINDOWS = {
    "usmpd": "USMPD's window: 30 minutes, or through the press conference",
    "usmpd_statements": "USMPD's 30-minute window",
    "spliced": "Gorodnichenko and Weber's one-hour window to 2009, and then USMPD's",
    "jarocinski_karadi": "Jarociński and Karadi's 30-minute window",
    "own": "the window of the user's own file",
}
# Labels of the regressors: in the paper's regressions, and in our extensions.
FOMC_TERMS = {"funds_surprise": "Funds surprise", "breakeven_change": "10-year breakeven"}
EXTENSION_TERMS = {
    "funds_surprise": "Funds surprise",
    "breakeven_change": "Daily breakeven",
    "intraday_breakeven_change": "Intraday breakeven",
}
# The two slopes of the model's regression.
SLOPES = {"funds": "On the funds surprise", "breakeven": "On the 10-year breakeven"}
