"""Statistics that are computed in the same way on actual and on simulated data.

asset_moments   moments of returns, valuation ratios and macro series
return_errors   standard errors of the moments of returns
regression      OLS with robust standard errors, for actual data; `results` holds its output
least_squares   OLS slopes alone, for long simulated samples
daily_betas     quarterly bond-stock betas from daily returns, and their Kalman filter
var             a VAR(1), fitted to many samples at once
macro_var       the papers' VARs in the output gap, inflation and the funds rate
bands           bias-corrected bootstrap bands for impulse responses
constants       constants that table notes quote too
"""
