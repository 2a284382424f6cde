# Pflueger and Rinaldi's model, fitted to macro moments, their Table 2 and the slopes of their Table 3.
# It is the worked example of docs/estimate.md.
format: 1
paper: own_model
label: Pflueger and Rinaldi (2020), estimated on macro moments, returns and FOMC days
calibration: pr2020
sample: {start: 2001Q2, end: 2019Q2}
fomc_sample: {start: 2001-01-01, end: 2019-03-31}
estimate:
  parameters:
    sigma_x: {bounds: [0.01, 1.5]}
    sigma_pi: {bounds: [0.01, 2]}
    sigma_st: {bounds: [0.01, 2]}
    sigma_lt: {bounds: [0.01, 1]}
    gamma_x: {bounds: [0, 2]}
    gamma_pi: {bounds: [1.01, 4]}
    rho_i: {bounds: [0.3, 0.98]}
    theta0: {bounds: [0.6, 0.97]}
    delta: {bounds: [0.15, 1]}
    gamma: {bounds: [0.5, 2.9]}
  moments:
    output_gap_volatility: data
    output_gap_ar1: data
    inflation_change_volatility: data
    inflation_change_ar1: data
    funds_rate_change_volatility: data
    funds_rate_change_ar1: data
    forward_breakeven_volatility: data
    equity_volatility: data
    equity_premium: data
    breakeven_volatility: data
    breakeven_premium: data
    breakeven_beta: data
    real_bond_volatility: data
    real_bond_premium: data
    real_bond_beta: data
    fomc_stock_on_funds: data
    fomc_stock_on_breakeven: data
  starts: 4
