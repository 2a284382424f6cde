# Campbell, Pflueger and Viceira (2020): the May 2019 appendix, and the main paper's Tables 2 to 4 as
# the authors' manual reproduces them. See macrofin/exhibits/published.py.
format: 1
authors: Campbell, Pflueger and Viceira
blocks:
  - exhibit: table_2
    kind: model
    columns: &both ["Period 1: Data", "Period 1: Model", "Period 2: Data", "Period 2: Model"]
    rows:
      "Excess returns: Premium": "7.97 10.99 4.03 8.11"
      "Excess returns: Volatility": "16.42 21.92 20.00 15.95"
      "Excess returns: Sharpe ratio": "0.49 0.50 0.20 0.51"
      "Price-dividend ratio: Exp. of mean log ratio": "34.04 14.43 53.73 20.33"
      "Price-dividend ratio: Std. of log ratio": "0.46 0.14 0.20 0.16"
      "Price-dividend ratio: AR(1) coefficient": "1.00 0.95 0.86 0.98"
      "Price-dividend ratio: Forecast slope": "-0.01 -0.33 -0.43 -0.22"
      "Price-dividend ratio: Forecast R²": "0.00 0.05 0.22 0.05"
    other_kinds:
      - kind: data
        columns: ["Period 1: Data", "Period 2: Data"]
    causes:
      - note: &crsp >-
          The paper uses CRSP's market index, which is licensed. French's holds only US common
          shares.
        ours:
          "Excess returns: Premium": "8.3409 . 3.541 ."
          "Excess returns: Volatility": "16.519 . 19.524 ."
          "Excess returns: Sharpe ratio": "0.50493 . 0.18137 ."
          "Price-dividend ratio: Forecast R²": ". . 0.22742 ."
      - note: >-
          We use a later release of Shiller's file.
        ours:
          "Price-dividend ratio: Exp. of mean log ratio": "34.023 . . ."

  - exhibit: table_3
    kind: model
    columns: *both
    rows:
      "Excess returns: Premium": "2.31 1.68 3.23 -1.41"
      "Excess returns: Volatility": "8.37 6.26 5.98 3.78"
      "Excess returns: Sharpe ratio": "0.28 0.27 0.54 -0.37"
      "Yield spread: Mean": "1.16 0.94 1.40 -0.77"
      "Yield spread: Volatility": "1.29 0.82 0.93 0.47"
      "Yield spread: AR(1) coefficient": "0.70 0.82 0.79 0.89"
      "Yield spread: Forecast slope": "2.78 -0.15 0.39 0.89"
      "Yield spread: Forecast R²": "0.19 0.00 0.01 0.01"
      "Fisher approximation of the short rate: Std. of error (bp)": ". 4 . 4"
    other_kinds:
      - kind: data
        columns: ["Period 1: Data", "Period 2: Data"]
    causes:
      - note: >-
          We sell the bond at a 4.75-year yield interpolated on the Gürkaynak-Sack-Wright curve,
          which earns the roll down the curve. Selling at the 5-year yield gives premia near the
          paper's, but volatilities further from them. The paper's recipe is not stated.
        ours:
          "Excess returns: Premium": "2.852 . 4.4764 ."
          "Excess returns: Volatility": "8.3562 . 5.9586 ."
          "Excess returns: Sharpe ratio": "0.3413 . 0.75124 ."
          "Yield spread: Forecast slope": "3.1942 . 0.74917 ."
          "Yield spread: Forecast R²": "0.22649 . 0.024541 ."
      - note: >-
          The paper uses CRSP's bill rate, which is licensed; we use FRED's.
        ours:
          "Yield spread: Mean": "1.1788 . 1.3776 ."
          "Yield spread: Volatility": "1.2717 . . ."
          "Yield spread: AR(1) coefficient": "0.71378 . 0.80955 ."

  - exhibit: table_4
    kind: model
    columns: *both
    rows:
      "Bond and stock returns: Correlation": "0.21 0.50 -0.64 -0.66"
      "Bond and stock returns: Bond beta": "0.11 0.14 -0.19 -0.16"
      "Correlation with the output gap: Inflation": "-0.28 -0.37 0.65 0.35"
      "Correlation with the output gap: Five-year inflation": "-0.15 -0.05 0.20 0.14"
      "Correlation with the output gap: Five-year funds rate": "-0.38 -0.38 0.57 0.57"
      "Forecasts by the output gap: Stock slope": "-1.05 -1.56 -4.71 -0.54"
      "Forecasts by the output gap: Stock R²": "0.02 0.02 0.21 0.04"
      "Forecasts by the output gap: Bond slope": "-0.89 -0.20 -0.11 0.05"
      "Forecasts by the output gap: Bond R²": "0.05 0.00 0.00 0.01"
    other_kinds:
      - kind: data
        columns: ["Period 1: Data", "Period 2: Data"]
    causes:
      - note: *crsp
        ours:
          "Bond and stock returns: Correlation": ". . -0.62467 ."
      - note: &vintage >-
          The paper's national accounts are in 2009 dollars. We have that vintage only of the
          deflator: output is in 2012 dollars, and consumption is built from current price indexes.
        ours:
          "Correlation with the output gap: Inflation": "-0.23732 . 0.63648 ."
          "Correlation with the output gap: Five-year inflation": "-0.14253 . 0.2294 ."
          "Correlation with the output gap: Five-year funds rate": "-0.39544 . . ."
      - note: >-
          The paper probably dates reported output at the start of its quarter. That timing gives
          stock slopes near the paper's; ours use the gap as reported. The gap is also of a later
          vintage, and the returns are French's and our interpolated bond's.
        ours:
          "Forecasts by the output gap: Stock slope": "-0.1347 . -5.4764 ."
          "Forecasts by the output gap: Stock R²": "0.00035172 . 0.30439 ."
          "Forecasts by the output gap: Bond slope": "-0.64824 . -0.20181 ."
          "Forecasts by the output gap: Bond R²": "0.024466 . 0.007675 ."

  - exhibit: table_a1
    kind: data
    columns: ["(1)", "(2)", "(3)"]
    rows:
      Output gap: "0.88 0.88 0.86"
      Inflation: ". 0.00 ."
      Funds rate: ". . 0.09"
      Constant: "11.73 11.72 11.16"
      "Choice of φ: Correlation with the gap": "0.77 . ."
      "Choice of φ: Best φ in 0.80 to 0.99": "0.93 . ."
    causes:
      - note: *vintage
        ours:
          "Output gap": "0.78324 0.7836 0.76227"
          "Inflation": ". 0.032614 ."
          "Constant": "10.783 10.688 10.226"
          "Choice of φ: Correlation with the gap": "0.77952 . ."
      - note: >-
          On our later vintage the correlation is nearly flat in φ, so its peak is barely defined.
        ours:
          "Choice of φ: Best φ in 0.80 to 0.99": "0.98 . ."

  - exhibit: table_f6
    kind: estimate
    columns: [Beta, Correlation]
    rows:
      Mean: "0.60 0.08"
      Persistence: "0.96 0.95"
      Std. of shocks: "0.04 0.10"
      Std. of noise: "0.08 0.17"
    causes:
      - note: >-
          The printed 0.60 exceeds every quarter's beta, and is surely a misprint for 0.06.
        ours:
          "Mean": "0.073405 ."
      - note: >-
          The appendix gives neither the sample nor the bond's maturity. We use the paper's two
          periods and five years.
        ours:
          "Mean": ". 0.053932"
          "Persistence": ". 0.94292"
          "Std. of shocks": ". 0.12438"
          "Std. of noise": "0.087489 ."

  - exhibit: table_g1
    kind: model
    columns: *both
    rows:
      "Change in the funds rate: Volatility": "1.94 0.86 0.53 0.37"
      "Change in the funds rate: AR(1) coefficient": "-0.36 -0.03 0.60 -0.10"
      "Change in inflation: Volatility": "0.83 0.96 1.03 1.28"
      "Change in inflation: AR(1) coefficient": "-0.27 -0.06 -0.40 -0.26"
      "Consumption growth: Volatility": "0.90 1.75 0.90 1.59"
      "Consumption growth: AR(1) coefficient": "0.21 0.03 0.60 0.25"
      "Output gap: Volatility": "1.93 2.09 2.04 5.46"
      "Output gap: AR(1) coefficient": "0.92 0.91 0.94 0.99"
    other_kinds:
      - kind: data
        columns: ["Period 1: Data", "Period 2: Data"]
    causes:
      - note: *vintage
        ours:
          "Consumption growth: Volatility": "0.90848 . 0.84703 ."
          "Consumption growth: AR(1) coefficient": "0.18588 . . ."
          "Output gap: Volatility": "2.0648 . 2.0334 ."
          "Output gap: AR(1) coefficient": "0.93367 . 0.94507 ."

  - exhibit: table_g2
    kind: model
    columns: *both
    rows:
      "Excess returns: Premium": ". 1.41 . -0.94"
      "Excess returns: Volatility": ". 2.97 . 2.05"
      "Excess returns: Sharpe ratio": ". 0.48 . -0.46"
      "Yield spread: Mean": ". 0.77 . -0.44"
      "Yield spread: Volatility": ". 1.15 . 0.55"
      "Bond and stock returns: Bond beta": ". 0.13 -0.08 -0.11"
      "Bond and stock returns: Correlation": ". 0.96 -0.33 -0.88"
    other_kinds:
      - kind: data
        columns: ["Period 1: Data", "Period 2: Data"]
    causes:
      - note: >-
          The paper uses Bloomberg's TIPS yield, which is licensed; we use Gürkaynak-Sack-Wright's.
        ours:
          "Bond and stock returns: Bond beta": ". . -0.048249 ."
          "Bond and stock returns: Correlation": ". . -0.185 ."

  - exhibit: table_g3
    kind: model
    columns:
      - "Period 1: Cash flow"
      - "Period 1: Real rate"
      - "Period 1: Risk premium"
      - "Period 1: Total"
      - "Period 2: Cash flow"
      - "Period 2: Real rate"
      - "Period 2: Risk premium"
      - "Period 2: Total"
    rows:
      "A. Stocks: Cash flow": "1.00 0.92 0.93 0.96 1.00 -0.99 0.92 0.94"
      "A. Stocks: Real rate": ". 1.00 0.92 0.94 . 1.00 -0.90 -0.91"
      "A. Stocks: Risk premium": ". . 1.00 1.00 . . 1.00 1.00"
      "A. Stocks: Total": ". . . 1.00 . . . 1.00"
      "B. Bonds: Cash flow": "1.0 -0.11 0.01 0.86 1.00 -0.32 0.07 0.80"
      "B. Bonds: Real rate": ". 1.00 0.83 0.41 . 1.00 0.76 0.29"
      "B. Bonds: Risk premium": ". . 1.00 0.48 . . 1.00 0.60"
      "B. Bonds: Total": ". . . 1.00 . . . 1.00"
      "C. Bonds (rows) with stocks: Cash flow": "0.06 -0.08 0.01 0.01 0.04 -0.16 -0.09 -0.12"
      "C. Bonds (rows) with stocks: Real rate": "0.90 0.98 0.88 0.91 -0.92 0.95 -0.81 -0.81"
      "C. Bonds (rows) with stocks: Risk premium": "0.88 0.86 0.97 0.96 -0.87 0.85 -0.95 -0.94"
      "C. Bonds (rows) with stocks: Total": "0.53 0.43 0.49 0.50 -0.54 0.44 -0.63 -0.66"
    # The diagonals of the correlation matrices.
    by_construction:
      - rows: ["A. Stocks: Cash flow", "B. Bonds: Cash flow"]
        columns: ["Period 1: Cash flow", "Period 2: Cash flow"]
      - rows: ["A. Stocks: Real rate", "B. Bonds: Real rate"]
        columns: ["Period 1: Real rate", "Period 2: Real rate"]
      - rows: ["A. Stocks: Risk premium", "B. Bonds: Risk premium"]
        columns: ["Period 1: Risk premium", "Period 2: Risk premium"]
      - rows: ["A. Stocks: Total", "B. Bonds: Total"]
        columns: ["Period 1: Total", "Period 2: Total"]

  - exhibit: table_g4
    kind: input
    columns: &values ["Period 1: Value", "Period 2: Value"]
    rows:
      "A. Calibrated: Consumption growth rate": "1.89 ."
      "A. Calibrated: Utility curvature": "2.00 ."
      "A. Calibrated: Steady-state risk-free rate": "0.94 ."
      "A. Calibrated: Persistence of surplus": "0.87 ."
      "A. Calibrated: Habit on the output gap": "0 ."
      "A. Calibrated: Habit on the lagged output gap": "0 ."
      "A. Calibrated: Smoothing of trend consumption": "0.93 ."
      "A. Calibrated: Equity share of the consumption claim": "0.50 ."
      "C. Implied: Discount factor": "0.90 ."
      "C. Implied: Euler equation: lag": "0 ."
      "C. Implied: Euler equation: lead": "1.08 ."
      "C. Implied: Euler equation: real rate": "0.13 ."
      "C. Implied: Steady-state surplus ratio": "0.07 0.06"
      "C. Implied: Maximum surplus ratio": "0.11 0.10"
    other_kinds:
      - kind: model
        rows:
          - "C. Implied: Discount factor"
          - "C. Implied: Euler equation: lag"
          - "C. Implied: Euler equation: lead"
          - "C. Implied: Euler equation: real rate"
          - "C. Implied: Steady-state surplus ratio"
          - "C. Implied: Maximum surplus ratio"
    # With θ2 = 0 the Euler equation has no lag.
    by_construction:
      - rows: ["C. Implied: Euler equation: lag"]

  - exhibit: table_g4
    scenario: cpv2020_estimated
    kind: estimate
    columns: *values
    rows:
      "B. Estimated: Inflation on the output gap": "0.44 -0.44"
      "B. Estimated: Inflation on inflation": "1.00 1.00"
      "B. Estimated: Inflation on the funds rate": "0.56 1.00"
      "B. Estimated: Funds rate on the output gap": "-0.44 -0.44"
      "B. Estimated: Funds rate on inflation": "0.78 1.00"
      "B. Estimated: Funds rate on the funds rate": "0.11 1.00"
      "B. Estimated: Std. of the inflation shock": "0.43 0.56"
      "B. Estimated: Std. of the funds rate shock": "0.68 0.43"
      "B. Estimated: Std. of the trend inflation shock": "0.43 0.30"
      "B. Estimated: Correlation: inflation, funds rate": "-0.33 -0.11"
      "B. Estimated: Correlation: inflation, trend": "-0.11 0.33"
      "B. Estimated: Correlation: funds rate, trend": "0.11 -0.33"
    causes:
      - note: >-
          Our estimate, on a later vintage of output and with our own draws. With θ2 = 0 the output
          gap is a function of inflation and the funds rate, so the six slopes are not identified
          and distant points of the grid fit almost equally well.
        ours:
          "B. Estimated: Inflation on inflation": ". 0.55556"
          "B. Estimated: Inflation on the funds rate": "0.77778 ."
          "B. Estimated: Funds rate on the output gap": ". 0.44444"
          "B. Estimated: Funds rate on inflation": "0.33333 0.11111"
          "B. Estimated: Funds rate on the funds rate": "-0.11111 0.11111"
          "B. Estimated: Std. of the funds rate shock": "0.55556 ."
          "B. Estimated: Std. of the trend inflation shock": "0.55556 0.42667"
          "B. Estimated: Correlation: inflation, funds rate": "-0.11 ."
          "B. Estimated: Correlation: funds rate, trend": "0.33 ."
