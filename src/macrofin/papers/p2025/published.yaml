# Pflueger (2025). We have not seen the article: these numbers are saved with the author's public code
# of February 2025. See macrofin/exhibits/published.py.
format: 1
authors: Pflueger (2025)
coverage:
  source: the numbers that are saved with the author's public code. We have not seen the article.
  unscored:
    table_1: these parameters are the model's inputs.
blocks:
  - exhibit: table_2
    kind: model
    columns:
      1980s: "1980s"
      2000s: "2000s A"
      2000s_b: "2000s B"
    rows:
      stocks/equity_premium: ["Stocks: Equity premium", "7.333 9.153 8.785"]
      stocks/equity_volatility: ["Stocks: Volatility", "14.948 19.288 18.462"]
      stocks/price_dividend_autocorrelation: ["Stocks: Autocorrelation of the price-dividend ratio", "0.959 0.929 0.932"]
      stocks/stock_on_price_dividend_slope: ["Stocks: A year's return on that ratio", "-0.379 -0.377 -0.370"]
      stocks/stock_on_price_dividend_r2: ["Stocks: Its R²", "0.060 0.143 0.138"]
      bonds/bond_excess_return: ["Bonds: Return over the one-year yield", "4.260 . -0.765"]
      bonds/nominal_bond_volatility: ["Bonds: Volatility", "15.825 2.122 1.915"]
      bonds/nominal_bond_beta: ["Bonds: Stock beta", "0.857 -0.089 -0.085"]
      bonds/real_bond_beta: ["Bonds: Stock beta of the real bond", "0.051 -0.079 -0.077"]
      bonds/bond_on_spread_slope: ["Bonds: A year's return on the spread", "1.264 -0.312 -0.319"]
      macro/annual_consumption_change_volatility: ["Std. of annual consumption growth", "0.760 1.592 1.456"]
      macro/annual_funds_rate_change_volatility: ["Std. of the annual change in the funds rate", "1.640 0.652 0.592"]
      macro/annual_forecast_change_volatility: ["Std. of that in the inflation forecast", "0.623 0.121 0.104"]
    causes:
      - note: >-
          The author's code prices on a coarse grid, and ours is converged.
        ours:
          stocks/equity_volatility: ". 20.02 19.15"
          bonds/nominal_bond_volatility: "16.26 2.192 1.977"
          bonds/nominal_bond_beta: "0.8852 . ."
          bonds/real_bond_beta: "0.05376 . ."

  - exhibit: table_projections
    kind: data
    columns:
      data_1980s: "1980s"
      data_2000s: "2000s"
    rows:
      gap_on_inflation/h1: ["Output gap on inflation: h = 1", "0.259 0.653"]
      gap_on_inflation/h1_se: ["Output gap on inflation: h = 1, s.e.", "0.258 0.204"]
      gap_on_inflation/h3: ["Output gap on inflation: h = 3", "0.157 0.596"]
      gap_on_inflation/h3_se: ["Output gap on inflation: h = 3, s.e.", "0.235 0.191"]
      gap_on_inflation/h9: ["Output gap on inflation: h = 9", "-0.765 0.046"]
      gap_on_inflation/h9_se: ["Output gap on inflation: h = 9, s.e.", "0.148 0.365"]
      rate_on_inflation/h1: ["Funds rate on inflation: h = 1", "0.355 0.520"]
      rate_on_inflation/h1_se: ["Funds rate on inflation: h = 1, s.e.", "0.251 0.167"]
      rate_on_inflation/h3: ["Funds rate on inflation: h = 3", "1.104 0.649"]
      rate_on_inflation/h3_se: ["Funds rate on inflation: h = 3, s.e.", "0.252 0.172"]
      rate_on_inflation/h9: ["Funds rate on inflation: h = 9", "0.332 0.533"]
      rate_on_inflation/h9_se: ["Funds rate on inflation: h = 9, s.e.", "0.202 0.297"]
      gap_on_rate/h1: ["Output gap on the funds rate: h = 1", "0.227 2.757"]
      gap_on_rate/h1_se: ["Output gap on the funds rate: h = 1, s.e.", "0.201 0.519"]
      gap_on_rate/h3: ["Output gap on the funds rate: h = 3", "0.044 2.941"]
      gap_on_rate/h3_se: ["Output gap on the funds rate: h = 3, s.e.", "0.180 0.483"]
      gap_on_rate/h9: ["Output gap on the funds rate: h = 9", "-0.406 0.442"]
      gap_on_rate/h9_se: ["Output gap on the funds rate: h = 9, s.e.", "0.115 0.897"]
    standard_errors:
      rows:
        gap_on_inflation/h1: gap_on_inflation/h1_se
        gap_on_inflation/h3: gap_on_inflation/h3_se
        gap_on_inflation/h9: gap_on_inflation/h9_se
        rate_on_inflation/h1: rate_on_inflation/h1_se
        rate_on_inflation/h3: rate_on_inflation/h3_se
        rate_on_inflation/h9: rate_on_inflation/h9_se
        gap_on_rate/h1: gap_on_rate/h1_se
        gap_on_rate/h3: gap_on_rate/h3_se
        gap_on_rate/h9: gap_on_rate/h9_se
    causes:
      - note: >-
          Our series are of another vintage, and we keep every lead and lag inside the sample.
          Without the author's data file we cannot say how much each matters.
        ours:
          gap_on_inflation/h1: "0.2974 0.5678"
          gap_on_inflation/h1_se: "0.259 0.2524"
          gap_on_inflation/h3: "0.1814 0.5834"
          gap_on_inflation/h3_se: "0.2512 0.206"
          gap_on_inflation/h9: "-0.7608 0.05112"
          gap_on_inflation/h9_se: "0.1351 0.3309"
          rate_on_inflation/h1: "0.3514 0.5149"
          rate_on_inflation/h1_se: "0.2489 0.1647"
          rate_on_inflation/h3: "1.11 0.6331"
          rate_on_inflation/h3_se: "0.2311 0.1653"
          rate_on_inflation/h9: "0.4374 0.5746"
          rate_on_inflation/h9_se: "0.1865 0.2899"
          gap_on_rate/h1: "0.2339 2.65"
          gap_on_rate/h1_se: "0.19 0.4565"
          gap_on_rate/h3: "0.07986 3.312"
          gap_on_rate/h3_se: "0.1749 0.5483"
          gap_on_rate/h9: "-0.3419 0.9096"
          gap_on_rate/h9_se: "0.1159 0.7631"

  - exhibit: table_counterfactuals
    kind: model
    columns:
      halfway_nominal: "Nominal"
      halfway_real: "Real"
    rows:
      1980s/shocks: ["From 1980s: Shock volatilities", "0.024 -0.030"]
      1980s/rule: ["From 1980s: Whole policy rule", "-0.400 0.106"]
      1980s/inertia: ["From 1980s: Its inertia", "0.415 0.080"]
      1980s/weights: ["From 1980s: Its two weights", "0.157 0.073"]
      1980s/expectations: ["From 1980s: Adaptive expectations", "1.012 0.052"]
      2000s_b/shocks: ["From 2000s B: Shock volatilities", "-0.133 -0.034"]
      2000s_b/rule: ["From 2000s B: Whole policy rule", "-0.099 -0.075"]
      2000s_b/inertia: ["From 2000s B: Its inertia", "-0.116 -0.088"]
      2000s_b/weights: ["From 2000s B: Its two weights", "-0.076 -0.065"]
      2000s_b/expectations: ["From 2000s B: Adaptive expectations", "-0.105 -0.076"]
    causes:
      - note: >-
          The author's code prices on a coarse grid, and ours is converged.
        ours:
          1980s/rule: ". 0.1124"
          1980s/inertia: "0.4397 0.08396"
          1980s/weights: ". 0.07797"
          1980s/expectations: ". 0.05453"
      - note: >-
          We solve and simulate the halfway point with its own shocks, and a second solver agrees
          with ours. The gap is too large for the grid, and we have not reproduced the saved number.
        ours:
          2000s_b/shocks: "-0.1936 -0.0232"

  - exhibit: table_policy
    kind: model
    columns:
      rho_0_gamma_0: "Inertia 0.54, weight 1.1"
      rho_0_gamma_1: "Inertia 0.54, weight 1.5"
      rho_0_gamma_2: "Inertia 0.54, weight 2"
      rho_1_gamma_0: "Inertia 0.8, weight 1.1"
      rho_1_gamma_1: "Inertia 0.8, weight 1.5"
      rho_1_gamma_2: "Inertia 0.8, weight 2"
    rows:
      sigma_5: ["Supply shocks of 0.91", "-0.272 0.082 0.261 -0.459 -0.128 0.054"]
