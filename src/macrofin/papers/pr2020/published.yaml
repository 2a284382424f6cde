# Pflueger and Rinaldi (2020), NBER Working Paper 27856. See macrofin/exhibits/published.py.
format: 1
authors: Pflueger and Rinaldi
coverage:
  source: Tables 1 to 4 and A1 to A3 of the working paper.
blocks:
  - exhibit: table_1
    kind: input
    columns:
      value: Value
    rows:
      calibrated/g: ["A. Calibrated: Consumption growth rate", "1.89"]
      calibrated/gamma: ["A. Calibrated: Utility curvature", "2.00"]
      calibrated/r_bar: ["A. Calibrated: Steady-state risk-free rate", "0.94"]
      calibrated/theta0: ["A. Calibrated: Persistence of surplus", "0.87"]
      calibrated/theta1: ["A. Calibrated: Habit on the output gap", "-0.67"]
      calibrated/theta2: ["A. Calibrated: Habit on the lagged output gap", "0.60"]
      calibrated/tau: ["A. Calibrated: Capital share of production", "0.33"]
      calibrated/phi: ["A. Calibrated: Smoothing of trend consumption", "0.93"]
      calibrated/eta: ["A. Calibrated: Inverse Frisch elasticity", "1.00"]
      calibrated/alpha: ["A. Calibrated: Price stickiness", "0.67"]
      calibrated/theta: ["A. Calibrated: Cross-goods substitutability", "6.00"]
      calibrated/rho_a: ["A. Calibrated: Productivity growth on the real rate", "0.34"]
      calibrated/delta: ["A. Calibrated: Equity share of the consumption claim", "0.40"]
      calibrated/gamma_x: ["A. Calibrated: Policy response to output", "0.50"]
      calibrated/gamma_pi: ["A. Calibrated: Policy response to inflation", "1.50"]
      calibrated/rho_i: ["A. Calibrated: Policy persistence", "0.90"]
      implied/beta: ["C. Implied: Discount factor", "0.90"]
      implied/surplus_ratio: ["C. Implied: Steady-state surplus ratio", "0.04"]
      implied/max_surplus_ratio: ["C. Implied: Maximum surplus ratio", "0.07"]
      implied/rho_x: ["C. Implied: Euler equation: lag", "0.37"]
      implied/f_x: ["C. Implied: Euler equation: lead", "0.63"]
      implied/psi: ["C. Implied: Euler equation: real rate", "0.08"]
      implied/rho_pi: ["C. Implied: Phillips curve: lag", "0.51"]
      implied/f_pi: ["C. Implied: Phillips curve: lead", "0.49"]
      implied/kappa: ["C. Implied: Phillips curve: slope", "0.06"]
    other_kinds:
      - kind: model
        rows:
          - implied/beta
          - implied/surplus_ratio
          - implied/max_surplus_ratio
          - implied/rho_x
          - implied/f_x
          - implied/psi
          - implied/rho_pi
          - implied/f_pi
          - implied/kappa
    causes:
      - note: >-
          The printed 0.06 needs a price stickiness of 2/3; we take the printed 0.67.
        ours:
          implied/kappa: "0.05404"

  - exhibit: table_1
    scenario: pr2020_estimated
    kind: estimate
    columns:
      grid: Grid
    rows:
      estimated/sigma_x: ["B. Estimated: Std. of the demand shock", "0.37"]
      estimated/sigma_pi: ["B. Estimated: Std. of the inflation shock", "0.49"]
      estimated/sigma_st: ["B. Estimated: Std. of the short-term policy shock", "0.37"]
      estimated/sigma_lt: ["B. Estimated: Std. of the long-term policy shock", "0.22"]
    causes:
      - note: >-
          Our estimate, on a later vintage of the national accounts and with our own draws. The
          paper leaves the VAR's intercept and the timing of the gap open, and the estimates move
          with both.
        ours:
          estimated/sigma_pi: "0.37474"
          estimated/sigma_st: "0.32263"
      - note: >-
          The target differs: the paper's is from inflation swaps, which are not public, and TIPS
          breakevens are more volatile (Table 2).
        ours:
          estimated/sigma_lt: "0.27053"

  - exhibit: table_2
    kind: model
    columns:
      model: Model
      data: Data
    rows:
      equity/volatility: ["Stocks: Volatility", "13.55 16.96"]
      equity/premium: ["Stocks: Premium", "6.82 7.41"]
      equity/sharpe: ["Stocks: Sharpe ratio", "0.50 0.44"]
      breakeven/volatility: ["10-year breakeven: Volatility", "4.76 7.01"]
      breakeven/beta: ["10-year breakeven: Stock beta", "-0.13 -0.23"]
      breakeven/premium: ["10-year breakeven: Premium", "-0.67 0.55"]
      breakeven/sharpe: ["10-year breakeven: Sharpe ratio", "-0.14 0.08"]
      real_bond/volatility: ["10-year real bonds: Volatility", "1.56 6.83"]
      real_bond/beta: ["10-year real bonds: Stock beta", "0.03 -0.08"]
      real_bond/premium: ["10-year real bonds: Premium", "0.07 3.76"]
      real_bond/sharpe: ["10-year real bonds: Sharpe ratio", "0.05 0.55"]
      forward_breakeven/volatility: ["10-on-10-year breakeven: Std. of quarterly changes", "0.26 0.26"]
    other_kinds:
      - kind: data
        columns: [data]
    causes:
      - note: >-
          The paper uses CRSP's market index, which is licensed. French's holds only US common
          shares.
        ours:
          equity/volatility: ". 16.783"
          equity/premium: ". 7.6918"
          equity/sharpe: ". 0.45831"
          real_bond/beta: ". -0.090891"
      - note: >-
          The paper uses CRSP's bill rate and an earlier vintage of the deflator and the yield
          curves; we use FRED's bill rate.
        ours:
          breakeven/volatility: ". 7.018"
          breakeven/premium: ". 0.5925"
          real_bond/volatility: ". 6.8413"
          real_bond/premium: ". 3.7322"
      - note: >-
          The text gives the model's value as equal to the data's. At the printed volatility of the
          long-term shock the model gives less; the paper's grid steps by 0.05 and cannot hit 0.26.
        ours:
          forward_breakeven/volatility: "0.24469 ."
      - note: >-
          The paper uses inflation swaps, which are not public; we use TIPS breakevens.
        ours:
          forward_breakeven/volatility: ". 0.28588"

  - exhibit: table_3
    kind: data
    columns:
      stocks_on_funds: "Stock return: (1)"
      stocks_on_breakeven: "Stock return: (2)"
      stocks_on_both: "Stock return: (3)"
      breakeven_on_funds: "Breakeven: (4)"
    rows:
      funds_surprise: [Funds surprise, "-4.89 . -4.11 -0.15"]
      funds_surprise_se: ["Funds surprise, s.e.", "1.64 . 1.50 0.11"]
      breakeven_change: [10-year breakeven, ". 5.90 5.05 ."]
      breakeven_change_se: ["10-year breakeven, s.e.", ". 2.54 2.60 ."]
      constant: [Constant, "0.07 0.06 0.05 0.004"]
      constant_se: ["Constant, s.e.", "0.05 0.06 0.06 0.003"]
      observations: [Observations, "146 146 146 146"]
      r2: [R², "0.08 0.09 0.14 0.03"]
      adjusted_r2: [Adjusted R², "0.07 0.08 0.13 0.03"]
      sd/stock_return: ["Standard deviations: Stock return (%)", "0.67 . . ."]
      sd/funds_surprise: ["Standard deviations: Funds surprise (bp)", "4.3 . . ."]
      sd/breakeven_change: ["Standard deviations: 10-year breakeven (bp)", "3.3 . . ."]
    standard_errors:
      rows:
        funds_surprise: funds_surprise_se
        breakeven_change: breakeven_change_se
        constant: constant_se
    causes:
      - note: &surprises >-
          The paper's one-hour funds surprises and TAQ stock returns are not public after 2009. We
          use USMPD's windows of 30 minutes, or through the press conference.
        ours:
          funds_surprise: "-4.4409 . -3.7149 ."
          funds_surprise_se: "1.4796 . . 0.099025"
          breakeven_change: ". 5.6604 4.8107 ."
          breakeven_change_se: ". 1.7015 1.6999 ."
          constant: "-0.010782 -0.018217 -0.029112 ."
          constant_se: ". 0.046894 0.046292 ."
          r2: "0.085999 . 0.15029 ."
          adjusted_r2: "0.079652 0.08589 0.13841 ."
          sd/stock_return: "0.61169 . . ."
          sd/funds_surprise: "4.0393 . . ."

  - exhibit: table_4
    kind: model
    columns:
      data: "Data: (1)"
      overall: "Overall: (2)"
      overall_given_risk_neutral: "Overall: (3)"
      risk_premium: "Risk premium: (4)"
      risk_premium_given_risk_neutral: "Risk premium: (5)"
    rows:
      funds_surprise: [Funds surprise, "-4.11 -5.27 -5.35 -2.54 -2.58"]
      funds_surprise_se: ["Funds surprise, s.e.", "1.50 . . . ."]
      breakeven_change: [10-year breakeven, "5.05 5.89 . 2.70 ."]
      breakeven_change_se: ["10-year breakeven, s.e.", "2.50 . . . ."]
      risk_neutral_breakeven: [Risk-neutral breakeven, ". . 5.96 . 2.73"]
    other_kinds:
      - kind: data
        columns: [data]
    standard_errors:
      rows:
        funds_surprise: funds_surprise_se
        breakeven_change: breakeven_change_se
    causes:
      - note: *surprises
        ours:
          funds_surprise: "-3.7149 . . . ."
          breakeven_change: "4.8107 . . . ."
          breakeven_change_se: "1.6999 . . . ."

  - exhibit: table_a1
    kind: model
    columns:
      baseline: Baseline
      no_rho_a: "Set to zero: ρ^a"
      no_sigma_x: "Set to zero: σ_x"
      no_sigma_pi: "Set to zero: σ_π"
      no_sigma_st: "Set to zero: σ_ST"
      no_sigma_lt: "Set to zero: σ_LT"
    rows:
      overall/funds: ["A. Stock return: On the funds surprise", "-5.27 -11.38 -15.43 -5.15 -4.96 -5.20"]
      overall/breakeven: ["A. Stock return: On the 10-year breakeven", "5.89 11.54 17.00 5.74 5.54 5.81"]
      risk_premium/funds: ["B. Its risk-premium part: On the funds surprise", "-2.54 -7.71 -14.16 -2.49 -2.21 -2.46"]
      risk_premium/breakeven: ["B. Its risk-premium part: On the 10-year breakeven", "2.7 7.57 15.34 2.64 2.35 2.63"]
      beta/real_bond: ["C. Stock betas: Real bond", "0.03 0.07 0.17 0.02 -0.02 0.01"]
      beta/breakeven: ["C. Stock betas: Breakeven", "-0.13 -0.16 -0.22 -0.13 -0.11 -0.04"]
    causes:
      - note: >-
          Without the demand shock the shocks span two dimensions, and the rotation in (A97) and
          (A98) is not defined. The paper does not say what it did instead, so the cause is probable
          but not established. Clamping explains none of the gap.
        ours:
          overall/funds: ". . -15.858 . . ."
          overall/breakeven: ". . 17.969 . . ."
          risk_premium/funds: ". . -13.624 . . ."
      - note: >-
          The printed slopes lie slightly above ours in all the columns of Tables 4 and A1 that have
          a demand shock, as they would if the columns shared one draw; most stay within the
          tolerance. Reading prices without the clamping of Appendix D.2 closes part of the gap.
        ours:
          overall/funds: ". . . . -4.8357 ."
      - note: >-
          The cause is not established. The gap exceeds the sampling error, and is not due to
          clamping or to the rounding of the price stickiness.
        ours:
          beta/breakeven: ". -0.17195 . -0.14827 -0.12731 ."

  - exhibit: table_a2
    kind: model
    columns:
      data: Data
      model: Model
      no_growth_news: "Model, ρ^a = 0"
    rows:
      real_5y/overall: ["5-year real yield: Overall", "0.42 0.36 0.32"]
      real_5y/overall_se: ["5-year real yield: Overall, s.e.", "0.22 . ."]
      real_5y/risk_neutral: ["5-year real yield: Risk-neutral", ". 0.35 0.29"]
      real_10y/overall: ["10-year real yield: Overall", "0.28 0.17 0.18"]
      real_10y/overall_se: ["10-year real yield: Overall, s.e.", "0.16 . ."]
      real_10y/risk_neutral: ["10-year real yield: Risk-neutral", ". 0.17 0.15"]
    other_kinds:
      - kind: data
        columns: [data]
    standard_errors:
      rows:
        real_5y/overall: real_5y/overall_se
        real_10y/overall: real_10y/overall_se
    causes:
      - note: *surprises
        ours:
          real_5y/overall: "0.42707 . ."
          real_5y/overall_se: "0.20809 . ."
          real_10y/overall: "0.27019 . ."
          real_10y/overall_se: "0.15252 . ."
      - note: >-
          Clamping the state to the grid, as Appendix D.2 prescribes, flattens this slope. Without
          it we get the printed value.
        ours:
          real_5y/overall: ". 0.34819 ."

  - exhibit: table_a3
    kind: data
    columns:
      stocks_on_funds: "Stock return: (1)"
      stocks_on_breakeven: "Stock return: (2)"
      stocks_on_both: "Stock return: (3)"
    rows:
      funds_surprise: [Funds surprise, "-6.66 . -4.23"]
      funds_surprise_se: ["Funds surprise, s.e.", "4.85 . 6.46"]
      breakeven_change: [10-year breakeven, ". 10.26 8.22"]
      breakeven_change_se: ["10-year breakeven, s.e.", ". 8.81 10.38"]
      constant: [Constant, "0.33 0.07 0.07"]
      constant_se: ["Constant, s.e.", "0.38 0.25 0.28"]
      observations: [Observations, "10 10 10"]
      r2: [R², "0.08 0.09 0.14"]
      sd/stock_return: ["Standard deviations: Stock return (%)", "1.04 . ."]
      sd/funds_surprise: ["Standard deviations: Funds surprise (bp)", "4.3 . ."]
      sd/breakeven_change: ["Standard deviations: 10-year breakeven (bp)", "3.4 . ."]
    standard_errors:
      rows:
        funds_surprise: funds_surprise_se
        breakeven_change: breakeven_change_se
        constant: constant_se
    causes:
      - note: >-
          The paper's surprises and stock returns are not public. With so few meetings, that of 16
          December 2008 dominates, and the public sources disagree on its surprise.
        ours:
          funds_surprise: "-3.4842 . -3.3632"
          funds_surprise_se: "4.8043 . 5.2822"
          breakeven_change: ". 2.1456 0.68541"
          breakeven_change_se: ". 10.078 11.11"
          constant: "0.093557 0.10129 ."
          constant_se: "0.31382 0.32169 0.35202"
          r2: "0.036093 0.0055686 0.036618"
          sd/stock_return: "0.86855 . ."
          sd/funds_surprise: "4.7359 . ."
      - note: >-
          The same ten meetings' changes in the public breakeven series give a smaller value.
        ours:
          sd/breakeven_change: "3.0208 . ."
