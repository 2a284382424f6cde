"""The labels and notes that tables and figures share."""

from macrofin.papers.at2023.parameters import PUBLISHED_PREFERENCES
from macrofin.papers.at2023.results import FilterRun, Implications

VARIABLES = {
    "inflation": "Inflation",
    "consumption_growth": "Consumption growth",
    "output_growth": "Output growth",
    "funds_rate": "Policy rate",
    "real_rate": "Real rate",
    "natural_rate": "Natural rate",
    "yield_3y": "3-year yield",
    "expectations_10y": "10-year expectations",
    "yield_10y": "10-year yield",
    "equity_premium": "Equity premium",
    "equity_price": "Equity price",
    "consumption": "Consumption",
}
SHOCKS = {
    "growth": "Growth",
    "technology": "Technology",
    "policy": "Policy",
    "markup": "Mark-up",
    "spending": "Spending",
}
REGIMES = {
    "target": "High inflation target",
    "policy": "Volatile policy shocks",
    "technology": "Volatile technology shocks",
}
FILTERS = {
    "kim": "Kim + EKF",
    "regimes": "Regime particles + EKF",
    "linearised": "EKF + SMC",
    "full": "SMC",
}
CASES = {"baseline": "Baseline", "no_habits": "No habits", "expected_utility": "Expected utility"}
NATURAL_RATE = (
    "The natural rate is the real riskless rate with flexible prices and a constant wage mark-up, "
    "where the habit follows that economy's own consumption."
)
RESTRICTED = (
    "The restricted mode holds γ, ψ and h at the published {gamma}, {psi} and {h}. Its other "
    "parameters are our estimates, so it is not the authors' point."
).format(**PUBLISHED_PREFERENCES)


def estimated_on(sample: str) -> str:
    """Return the sentence that says whose estimates an exhibit shows."""
    return f"Our implementation, estimated on public US data from {sample}."


def filter_note(run: FilterRun) -> str:
    """Return the sentences that say how the filters were compared."""
    return (
        f"Our posterior's centre, {run.sample}, with each measurement error raised to at least "
        f"{run.error_share:.0%} of its series' standard deviation. Kim + EKF is Kim's filter "
        f"with extended Kalman steps, and SMC the full particle filter, with {run.particles:,} "
        "particles."
    )


def decomposition_note(solution: Implications) -> str:
    """Return the sentences that say where forecasts start, and what each source stands for."""
    start = "Forecasts start from the ergodic regimes."
    if probabilities := solution.last_regimes:
        start = (
            "Forecasts start from the filtered regimes of the sample's last quarter: the target is "
            "high with probability {target:.2f}, policy shocks are volatile with {policy:.2f}, and "
            "technology shocks with {technology:.2f}."
        ).format(**probabilities)
    return (
        f"{start} Shares are exact, given the state and without quadratic terms. A shock's share "
        "is computed at its low variance. A regime's share includes its switches and the shock "
        f"variance that it adds. Errors are measurement errors. {NATURAL_RATE}"
    )
