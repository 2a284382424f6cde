# Campbell, Pflueger and Viceira (2020): the May 2019 appendix, and the main paper's Tables 2 to 4 as
# the authors' manual reproduces them. See macrofin/exhibits/published.py.
format: 1
authors: Campbell, Pflueger and Viceira
coverage:
  source: the appendix of May 2019, and Tables 2 to 4 as the authors' manual reproduces them. We have
    not seen the main text, so its Tables 1 and 5 are not scored.
  unscored:
    table_1: we have not seen the paper's Table 1, which the authors' manual does not reproduce.
    table_5: we have not seen the paper's Table 5. Table G3 scores the same returns' correlations.
blocks:
  - exhibit: table_2
    kind: model
    columns: &both
      period1_data: "Period 1: Data"
      period1_model: "Period 1: Model"
      period2_data: "Period 2: Data"
      period2_model: "Period 2: Model"
    rows:
      returns/equity_premium: ["Excess returns: Premium", "7.97 10.99 4.03 8.11"]
      returns/equity_volatility: ["Excess returns: Volatility", "16.42 21.92 20.00 15.95"]
      returns/equity_sharpe: ["Excess returns: Sharpe ratio", "0.49 0.50 0.20 0.51"]
      ratio/price_dividend_mean:
        ["Price-dividend ratio: Exp. of mean log ratio", "34.04 14.43 53.73 20.33"]
      ratio/price_dividend_volatility:
        ["Price-dividend ratio: Std. of log ratio", "0.46 0.14 0.20 0.16"]
      ratio/price_dividend_ar1: ["Price-dividend ratio: AR(1) coefficient", "1.00 0.95 0.86 0.98"]
      ratio/stock_on_price_dividend_slope:
        ["Price-dividend ratio: Forecast slope", "-0.01 -0.33 -0.43 -0.22"]
      ratio/stock_on_price_dividend_r2: ["Price-dividend ratio: Forecast R²", "0.00 0.05 0.22 0.05"]
    other_kinds:
      - kind: data
        columns: [period1_data, period2_data]
    causes:
      - note: &crsp >-
          The paper uses CRSP's market index, which is licensed. French's holds only US common
          shares.
        ours:
          returns/equity_premium: "8.3409 . 3.541 ."
          returns/equity_volatility: "16.519 . 19.524 ."
          returns/equity_sharpe: "0.50493 . 0.18137 ."
          ratio/stock_on_price_dividend_r2: ". . 0.22742 ."
      - note: >-
          We use a later release of Shiller's file.
        ours:
          ratio/price_dividend_mean: "34.023 . . ."

  - exhibit: table_3
    kind: model
    columns: *both
    rows:
      returns/nominal_bond_premium: ["Excess returns: Premium", "2.31 1.68 3.23 -1.41"]
      returns/nominal_bond_volatility: ["Excess returns: Volatility", "8.37 6.26 5.98 3.78"]
      returns/nominal_bond_sharpe: ["Excess returns: Sharpe ratio", "0.28 0.27 0.54 -0.37"]
      spread/spread_mean: ["Yield spread: Mean", "1.16 0.94 1.40 -0.77"]
      spread/spread_volatility: ["Yield spread: Volatility", "1.29 0.82 0.93 0.47"]
      spread/spread_ar1: ["Yield spread: AR(1) coefficient", "0.70 0.82 0.79 0.89"]
      spread/bond_on_spread_slope: ["Yield spread: Forecast slope", "2.78 -0.15 0.39 0.89"]
      spread/bond_on_spread_r2: ["Yield spread: Forecast R²", "0.19 0.00 0.01 0.01"]
      fisher/nominal_rate_error_bp:
        ["Fisher approximation of the short rate: Std. of error (bp)", ". 4 . 4"]
    other_kinds:
      - kind: data
        columns: [period1_data, period2_data]
    causes:
      - note: >-
          We sell the bond at a 4.75-year yield interpolated on the Gürkaynak-Sack-Wright curve,
          which earns the roll down the curve. Selling at the 5-year yield gives premia near the
          paper's, but volatilities further from them. The paper's recipe is not stated.
        ours:
          returns/nominal_bond_premium: "2.852 . 4.4764 ."
          returns/nominal_bond_volatility: "8.3562 . 5.9586 ."
          returns/nominal_bond_sharpe: "0.3413 . 0.75124 ."
          spread/bond_on_spread_slope: "3.1942 . 0.74917 ."
          spread/bond_on_spread_r2: "0.22649 . 0.024541 ."
      - note: >-
          The paper uses CRSP's bill rate, which is licensed; we use FRED's.
        ours:
          spread/spread_mean: "1.1788 . 1.3776 ."
          spread/spread_volatility: "1.2717 . . ."
          spread/spread_ar1: "0.71378 . 0.80955 ."

  - exhibit: table_4
    kind: model
    columns: *both
    rows:
      comovement/nominal_bond_correlation:
        ["Bond and stock returns: Correlation", "0.21 0.50 -0.64 -0.66"]
      comovement/nominal_bond_beta: ["Bond and stock returns: Bond beta", "0.11 0.14 -0.19 -0.16"]
      gap/inflation_gap_correlation:
        ["Correlation with the output gap: Inflation", "-0.28 -0.37 0.65 0.35"]
      gap/inflation_5y_gap_correlation:
        ["Correlation with the output gap: Five-year inflation", "-0.15 -0.05 0.20 0.14"]
      gap/funds_rate_5y_gap_correlation:
        ["Correlation with the output gap: Five-year funds rate", "-0.38 -0.38 0.57 0.57"]
      forecasts/stock_on_gap_slope:
        ["Forecasts by the output gap: Stock slope", "-1.05 -1.56 -4.71 -0.54"]
      forecasts/stock_on_gap_r2: ["Forecasts by the output gap: Stock R²", "0.02 0.02 0.21 0.04"]
      forecasts/bond_on_gap_slope:
        ["Forecasts by the output gap: Bond slope", "-0.89 -0.20 -0.11 0.05"]
      forecasts/bond_on_gap_r2: ["Forecasts by the output gap: Bond R²", "0.05 0.00 0.00 0.01"]
    other_kinds:
      - kind: data
        columns: [period1_data, period2_data]
    causes:
      - note: *crsp
        ours:
          comovement/nominal_bond_correlation: ". . -0.62467 ."
      - note: &vintage >-
          The paper's national accounts are in 2009 dollars. We have that vintage only of the
          deflator: output is in 2012 dollars, and consumption is built from current price indexes.
        ours:
          gap/inflation_gap_correlation: "-0.23732 . 0.63648 ."
          gap/inflation_5y_gap_correlation: "-0.14253 . 0.2294 ."
          gap/funds_rate_5y_gap_correlation: "-0.39544 . . ."
      - note: >-
          The paper probably dates reported output at the start of its quarter. That timing gives
          stock slopes near the paper's; ours use the gap as reported. The gap is also of a later
          vintage, and the returns are French's and our interpolated bond's.
        ours:
          forecasts/stock_on_gap_slope: "-0.1347 . -5.4764 ."
          forecasts/stock_on_gap_r2: "0.00035172 . 0.30439 ."
          forecasts/bond_on_gap_slope: "-0.64824 . -0.20181 ."
          forecasts/bond_on_gap_r2: "0.024466 . 0.007675 ."

  - exhibit: table_a1
    kind: data
    columns:
      gap: "(1)"
      with_inflation: "(2)"
      with_funds_rate: "(3)"
    rows:
      output_gap: ["Output gap", "0.88 0.88 0.86"]
      inflation: ["Inflation", ". 0.00 ."]
      funds_rate: ["Funds rate", ". . 0.09"]
      constant: ["Constant", "11.73 11.72 11.16"]
      phi/correlation: ["Choice of φ: Correlation with the gap", "0.77 . ."]
      phi/best: ["Choice of φ: Best φ in 0.80 to 0.99", "0.93 . ."]
    causes:
      - note: *vintage
        ours:
          output_gap: "0.78324 0.7836 0.76227"
          inflation: ". 0.032614 ."
          constant: "10.783 10.688 10.226"
          phi/correlation: "0.77952 . ."
      - note: >-
          On our later vintage the correlation is nearly flat in φ, so its peak is barely defined.
        ours:
          phi/best: "0.98 . ."

  - exhibit: table_f6
    kind: estimate
    columns:
      beta: "Beta"
      correlation: "Correlation"
    rows:
      mean: ["Mean", "0.60 0.08"]
      persistence: ["Persistence", "0.96 0.95"]
      shock_sd: ["Std. of shocks", "0.04 0.10"]
      noise_sd: ["Std. of noise", "0.08 0.17"]
    causes:
      - note: >-
          The printed 0.60 exceeds every quarter's beta, and is surely a misprint for 0.06.
        ours:
          mean: "0.073405 ."
      - note: >-
          The appendix gives neither the sample nor the bond's maturity. We use the paper's two
          periods and five years.
        ours:
          mean: ". 0.053932"
          persistence: ". 0.94292"
          shock_sd: ". 0.12438"
          noise_sd: "0.087489 ."

  - exhibit: table_g1
    kind: model
    columns: *both
    rows:
      rate/funds_rate_change_volatility:
        ["Change in the funds rate: Volatility", "1.94 0.86 0.53 0.37"]
      rate/funds_rate_change_ar1:
        ["Change in the funds rate: AR(1) coefficient", "-0.36 -0.03 0.60 -0.10"]
      inflation/inflation_change_volatility:
        ["Change in inflation: Volatility", "0.83 0.96 1.03 1.28"]
      inflation/inflation_change_ar1:
        ["Change in inflation: AR(1) coefficient", "-0.27 -0.06 -0.40 -0.26"]
      growth/consumption_growth_volatility:
        ["Consumption growth: Volatility", "0.90 1.75 0.90 1.59"]
      growth/consumption_growth_ar1:
        ["Consumption growth: AR(1) coefficient", "0.21 0.03 0.60 0.25"]
      gap/output_gap_volatility: ["Output gap: Volatility", "1.93 2.09 2.04 5.46"]
      gap/output_gap_ar1: ["Output gap: AR(1) coefficient", "0.92 0.91 0.94 0.99"]
    other_kinds:
      - kind: data
        columns: [period1_data, period2_data]
    causes:
      - note: *vintage
        ours:
          growth/consumption_growth_volatility: "0.90848 . 0.84703 ."
          growth/consumption_growth_ar1: "0.18588 . . ."
          gap/output_gap_volatility: "2.0648 . 2.0334 ."
          gap/output_gap_ar1: "0.93367 . 0.94507 ."

  - exhibit: table_g2
    kind: model
    columns: *both
    rows:
      returns/real_bond_premium: ["Excess returns: Premium", ". 1.41 . -0.94"]
      returns/real_bond_volatility: ["Excess returns: Volatility", ". 2.97 . 2.05"]
      returns/real_bond_sharpe: ["Excess returns: Sharpe ratio", ". 0.48 . -0.46"]
      spread/real_spread_mean: ["Yield spread: Mean", ". 0.77 . -0.44"]
      spread/real_spread_volatility: ["Yield spread: Volatility", ". 1.15 . 0.55"]
      comovement/real_bond_beta: ["Bond and stock returns: Bond beta", ". 0.13 -0.08 -0.11"]
      comovement/real_bond_correlation:
        ["Bond and stock returns: Correlation", ". 0.96 -0.33 -0.88"]
    other_kinds:
      - kind: data
        columns: [period1_data, period2_data]
    causes:
      - note: >-
          The paper uses Bloomberg's TIPS yield, which is licensed; we use Gürkaynak-Sack-Wright's.
        ours:
          comovement/real_bond_beta: ". . -0.048249 ."
          comovement/real_bond_correlation: ". . -0.185 ."

  - exhibit: table_g3
    kind: model
    columns:
      period1_cash_flow: "Period 1: Cash flow"
      period1_real_rate: "Period 1: Real rate"
      period1_risk_premium: "Period 1: Risk premium"
      period1_total: "Period 1: Total"
      period2_cash_flow: "Period 2: Cash flow"
      period2_real_rate: "Period 2: Real rate"
      period2_risk_premium: "Period 2: Risk premium"
      period2_total: "Period 2: Total"
    rows:
      stocks/cash_flow: ["A. Stocks: Cash flow", "1.00 0.92 0.93 0.96 1.00 -0.99 0.92 0.94"]
      stocks/real_rate: ["A. Stocks: Real rate", ". 1.00 0.92 0.94 . 1.00 -0.90 -0.91"]
      stocks/risk_premium: ["A. Stocks: Risk premium", ". . 1.00 1.00 . . 1.00 1.00"]
      stocks/total: ["A. Stocks: Total", ". . . 1.00 . . . 1.00"]
      bonds/cash_flow: ["B. Bonds: Cash flow", "1.0 -0.11 0.01 0.86 1.00 -0.32 0.07 0.80"]
      bonds/real_rate: ["B. Bonds: Real rate", ". 1.00 0.83 0.41 . 1.00 0.76 0.29"]
      bonds/risk_premium: ["B. Bonds: Risk premium", ". . 1.00 0.48 . . 1.00 0.60"]
      bonds/total: ["B. Bonds: Total", ". . . 1.00 . . . 1.00"]
      cross/cash_flow:
        ["C. Bonds (rows) with stocks: Cash flow", "0.06 -0.08 0.01 0.01 0.04 -0.16 -0.09 -0.12"]
      cross/real_rate:
        ["C. Bonds (rows) with stocks: Real rate", "0.90 0.98 0.88 0.91 -0.92 0.95 -0.81 -0.81"]
      cross/risk_premium:
        ["C. Bonds (rows) with stocks: Risk premium", "0.88 0.86 0.97 0.96 -0.87 0.85 -0.95 -0.94"]
      cross/total:
        ["C. Bonds (rows) with stocks: Total", "0.53 0.43 0.49 0.50 -0.54 0.44 -0.63 -0.66"]
    # The diagonals of the correlation matrices.
    by_construction:
      - rows: [stocks/cash_flow, bonds/cash_flow]
        columns: [period1_cash_flow, period2_cash_flow]
      - rows: [stocks/real_rate, bonds/real_rate]
        columns: [period1_real_rate, period2_real_rate]
      - rows: [stocks/risk_premium, bonds/risk_premium]
        columns: [period1_risk_premium, period2_risk_premium]
      - rows: [stocks/total, bonds/total]
        columns: [period1_total, period2_total]

  - exhibit: table_g4
    kind: input
    columns: &values
      period1_value: "Period 1: Value"
      period2_value: "Period 2: Value"
    rows:
      calibrated/g: ["A. Calibrated: Consumption growth rate", "1.89 ."]
      calibrated/gamma: ["A. Calibrated: Utility curvature", "2.00 ."]
      calibrated/r_bar: ["A. Calibrated: Steady-state risk-free rate", "0.94 ."]
      calibrated/theta0: ["A. Calibrated: Persistence of surplus", "0.87 ."]
      calibrated/theta1: ["A. Calibrated: Habit on the output gap", "0 ."]
      calibrated/theta2: ["A. Calibrated: Habit on the lagged output gap", "0 ."]
      calibrated/phi: ["A. Calibrated: Smoothing of trend consumption", "0.93 ."]
      calibrated/delta: ["A. Calibrated: Equity share of the consumption claim", "0.50 ."]
      implied/beta: ["C. Implied: Discount factor", "0.90 ."]
      implied/rho_x: ["C. Implied: Euler equation: lag", "0 ."]
      implied/f_x: ["C. Implied: Euler equation: lead", "1.08 ."]
      implied/psi: ["C. Implied: Euler equation: real rate", "0.13 ."]
      implied/surplus_ratio: ["C. Implied: Steady-state surplus ratio", "0.07 0.06"]
      implied/max_surplus_ratio: ["C. Implied: Maximum surplus ratio", "0.11 0.10"]
    other_kinds:
      - kind: model
        rows:
          - implied/beta
          - implied/rho_x
          - implied/f_x
          - implied/psi
          - implied/surplus_ratio
          - implied/max_surplus_ratio
    # With θ2 = 0 the Euler equation has no lag.
    by_construction:
      - rows: [implied/rho_x]

  - exhibit: table_g4
    scenario: cpv2020_estimated
    kind: estimate
    columns: *values
    rows:
      estimated/b_pi_x: ["B. Estimated: Inflation on the output gap", "0.44 -0.44"]
      estimated/b_pi_pi: ["B. Estimated: Inflation on inflation", "1.00 1.00"]
      estimated/b_pi_i: ["B. Estimated: Inflation on the funds rate", "0.56 1.00"]
      estimated/b_i_x: ["B. Estimated: Funds rate on the output gap", "-0.44 -0.44"]
      estimated/b_i_pi: ["B. Estimated: Funds rate on inflation", "0.78 1.00"]
      estimated/b_i_i: ["B. Estimated: Funds rate on the funds rate", "0.11 1.00"]
      estimated/sigma_pi: ["B. Estimated: Std. of the inflation shock", "0.43 0.56"]
      estimated/sigma_i: ["B. Estimated: Std. of the funds rate shock", "0.68 0.43"]
      estimated/sigma_star: ["B. Estimated: Std. of the trend inflation shock", "0.43 0.30"]
      estimated/rho_pi_i: ["B. Estimated: Correlation: inflation, funds rate", "-0.33 -0.11"]
      estimated/rho_pi_star: ["B. Estimated: Correlation: inflation, trend", "-0.11 0.33"]
      estimated/rho_i_star: ["B. Estimated: Correlation: funds rate, trend", "0.11 -0.33"]
    not_comparable:
      - note: >-
          With θ2 = 0 the output gap is a function of inflation and the funds rate, so the six
          slopes are not identified. Of the slopes that fit equally well, we report those whose
          slopes on the gap are nearest zero.
        rows:
          - estimated/b_pi_x
          - estimated/b_pi_pi
          - estimated/b_pi_i
          - estimated/b_i_x
          - estimated/b_i_pi
          - estimated/b_i_i
    causes:
      - note: >-
          The paper's is the best point of two grids, which fix the shocks while they pick the
          slopes. Ours is that of a global search, on a later vintage of output and with our own
          draws, and has a far lower objective. The shocks are weakly identified, above all in
          period 2; see table_identification_restricted.
        ours:
          estimated/sigma_pi: "0.7059 0.62858"
          estimated/sigma_i: "1.2 0.092625"
          estimated/sigma_star: "0.58662 0.52359"
          estimated/rho_pi_i: "-0.17773 0.12929"
          estimated/rho_pi_star: "-0.31576 -0.30347"
          estimated/rho_i_star: "0.30635 0.83589"
