# Pflueger and Rinaldi (2020), NBER Working Paper 27856. See macrofin/exhibits/published.py.
format: 1
authors: Pflueger and Rinaldi
blocks:
  - exhibit: table_1
    kind: input
    columns: [Value]
    rows:
      "A. Calibrated: Consumption growth rate": "1.89"
      "A. Calibrated: Utility curvature": "2.00"
      "A. Calibrated: Steady-state risk-free rate": "0.94"
      "A. Calibrated: Persistence of surplus": "0.87"
      "A. Calibrated: Habit on the output gap": "-0.67"
      "A. Calibrated: Habit on the lagged output gap": "0.60"
      "A. Calibrated: Capital share of production": "0.33"
      "A. Calibrated: Smoothing of trend consumption": "0.93"
      "A. Calibrated: Inverse Frisch elasticity": "1.00"
      "A. Calibrated: Price stickiness": "0.67"
      "A. Calibrated: Cross-goods substitutability": "6.00"
      "A. Calibrated: Productivity growth on the real rate": "0.34"
      "A. Calibrated: Equity share of the consumption claim": "0.40"
      "A. Calibrated: Policy response to output": "0.50"
      "A. Calibrated: Policy response to inflation": "1.50"
      "A. Calibrated: Policy persistence": "0.90"
      "C. Implied: Discount factor": "0.90"
      "C. Implied: Steady-state surplus ratio": "0.04"
      "C. Implied: Maximum surplus ratio": "0.07"
      "C. Implied: Euler equation: lag": "0.37"
      "C. Implied: Euler equation: lead": "0.63"
      "C. Implied: Euler equation: real rate": "0.08"
      "C. Implied: Phillips curve: lag": "0.51"
      "C. Implied: Phillips curve: lead": "0.49"
      "C. Implied: Phillips curve: slope": "0.06"
    other_kinds:
      - kind: model
        rows:
          - "C. Implied: Discount factor"
          - "C. Implied: Steady-state surplus ratio"
          - "C. Implied: Maximum surplus ratio"
          - "C. Implied: Euler equation: lag"
          - "C. Implied: Euler equation: lead"
          - "C. Implied: Euler equation: real rate"
          - "C. Implied: Phillips curve: lag"
          - "C. Implied: Phillips curve: lead"
          - "C. Implied: Phillips curve: slope"
    causes:
      - note: >-
          The printed 0.06 needs a price stickiness of 2/3; we take the printed 0.67.
        ours:
          "C. Implied: Phillips curve: slope": "0.05404"

  - exhibit: table_1
    scenario: pr2020_estimated
    kind: estimate
    columns: [Grid]
    rows:
      "B. Estimated: Std. of the demand shock": "0.37"
      "B. Estimated: Std. of the inflation shock": "0.49"
      "B. Estimated: Std. of the short-term policy shock": "0.37"
      "B. Estimated: Std. of the long-term policy shock": "0.22"
    causes:
      - note: >-
          Our estimate, on a later vintage of the national accounts and with our own draws. The
          paper leaves the VAR's intercept and the timing of the gap open, and the estimates move
          with both.
        ours:
          "B. Estimated: Std. of the inflation shock": "0.37474"
          "B. Estimated: Std. of the short-term policy shock": "0.32263"
      - note: >-
          The target differs: the paper's is from inflation swaps, which are not public, and TIPS
          breakevens are more volatile (Table 2).
        ours:
          "B. Estimated: Std. of the long-term policy shock": "0.27053"

  - exhibit: table_2
    kind: model
    columns: [Model, Data]
    rows:
      "Stocks: Volatility": "13.55 16.96"
      "Stocks: Premium": "6.82 7.41"
      "Stocks: Sharpe ratio": "0.50 0.44"
      "10-year breakeven: Volatility": "4.76 7.01"
      "10-year breakeven: Stock beta": "-0.13 -0.23"
      "10-year breakeven: Premium": "-0.67 0.55"
      "10-year breakeven: Sharpe ratio": "-0.14 0.08"
      "10-year real bonds: Volatility": "1.56 6.83"
      "10-year real bonds: Stock beta": "0.03 -0.08"
      "10-year real bonds: Premium": "0.07 3.76"
      "10-year real bonds: Sharpe ratio": "0.05 0.55"
      "10-on-10-year breakeven: Std. of quarterly changes": "0.26 0.26"
    other_kinds:
      - kind: data
        columns: ["Data"]
    causes:
      - note: >-
          The paper uses CRSP's market index, which is licensed. French's holds only US common
          shares.
        ours:
          "Stocks: Volatility": ". 16.783"
          "Stocks: Premium": ". 7.6918"
          "Stocks: Sharpe ratio": ". 0.45831"
          "10-year real bonds: Stock beta": ". -0.090891"
      - note: >-
          The paper uses CRSP's bill rate and an earlier vintage of the deflator and the yield
          curves; we use FRED's bill rate.
        ours:
          "10-year breakeven: Volatility": ". 7.018"
          "10-year breakeven: Premium": ". 0.5925"
          "10-year real bonds: Volatility": ". 6.8413"
          "10-year real bonds: Premium": ". 3.7322"
      - note: >-
          The text gives the model's value as equal to the data's. At the printed volatility of the
          long-term shock the model gives less; the paper's grid steps by 0.05 and cannot hit 0.26.
        ours:
          "10-on-10-year breakeven: Std. of quarterly changes": "0.24469 ."
      - note: >-
          The paper uses inflation swaps, which are not public; we use TIPS breakevens.
        ours:
          "10-on-10-year breakeven: Std. of quarterly changes": ". 0.28588"

  - exhibit: table_3
    kind: data
    columns: ["Stock return: (1)", "Stock return: (2)", "Stock return: (3)", "Breakeven: (4)"]
    rows:
      Funds surprise: "-4.89 . -4.11 -0.15"
      Funds surprise, s.e.: "1.64 . 1.50 0.11"
      10-year breakeven: ". 5.90 5.05 ."
      10-year breakeven, s.e.: ". 2.54 2.60 ."
      Constant: "0.07 0.06 0.05 0.004"
      Constant, s.e.: "0.05 0.06 0.06 0.003"
      Observations: "146 146 146 146"
      R²: "0.08 0.09 0.14 0.03"
      Adjusted R²: "0.07 0.08 0.13 0.03"
      "Standard deviations: Stock return (%)": "0.67 . . ."
      "Standard deviations: Funds surprise (bp)": "4.3 . . ."
      "Standard deviations: 10-year breakeven (bp)": "3.3 . . ."
    standard_errors:
      rows:
        "Funds surprise": "Funds surprise, s.e."
        "10-year breakeven": "10-year breakeven, s.e."
        "Constant": "Constant, s.e."
    causes:
      - note: &surprises >-
          The paper's one-hour funds surprises and TAQ stock returns are not public after 2009. We
          use USMPD's windows of 30 minutes, or through the press conference.
        ours:
          "Funds surprise": "-4.4409 . -3.7149 ."
          "Funds surprise, s.e.": "1.4796 . . 0.099025"
          "10-year breakeven": ". 5.6604 4.8107 ."
          "10-year breakeven, s.e.": ". 1.7015 1.6999 ."
          "Constant": "-0.010782 -0.018217 -0.029112 ."
          "Constant, s.e.": ". 0.046894 0.046292 ."
          "R²": "0.085999 . 0.15029 ."
          "Adjusted R²": "0.079652 0.08589 0.13841 ."
          "Standard deviations: Stock return (%)": "0.61169 . . ."
          "Standard deviations: Funds surprise (bp)": "4.0393 . . ."

  - exhibit: table_4
    kind: model
    columns: ["Data: (1)", "Overall: (2)", "Overall: (3)", "Risk premium: (4)", "Risk premium: (5)"]
    rows:
      Funds surprise: "-4.11 -5.27 -5.35 -2.54 -2.58"
      Funds surprise, s.e.: "1.50 . . . ."
      10-year breakeven: "5.05 5.89 . 2.70 ."
      10-year breakeven, s.e.: "2.50 . . . ."
      Risk-neutral breakeven: ". . 5.96 . 2.73"
    other_kinds:
      - kind: data
        columns: ["Data: (1)"]
    standard_errors:
      rows:
        "Funds surprise": "Funds surprise, s.e."
        "10-year breakeven": "10-year breakeven, s.e."
    causes:
      - note: *surprises
        ours:
          "Funds surprise": "-3.7149 . . . ."
          "10-year breakeven": "4.8107 . . . ."
          "10-year breakeven, s.e.": "1.6999 . . . ."

  - exhibit: table_a1
    kind: model
    columns:
      - Baseline
      - "Set to zero: ρ^a"
      - "Set to zero: σ_x"
      - "Set to zero: σ_π"
      - "Set to zero: σ_ST"
      - "Set to zero: σ_LT"
    rows:
      "A. Stock return: On the funds surprise": "-5.27 -11.38 -15.43 -5.15 -4.96 -5.20"
      "A. Stock return: On the 10-year breakeven": "5.89 11.54 17.00 5.74 5.54 5.81"
      "B. Its risk-premium part: On the funds surprise": "-2.54 -7.71 -14.16 -2.49 -2.21 -2.46"
      "B. Its risk-premium part: On the 10-year breakeven": "2.7 7.57 15.34 2.64 2.35 2.63"
      "C. Stock betas: Real bond": "0.03 0.07 0.17 0.02 -0.02 0.01"
      "C. Stock betas: Breakeven": "-0.13 -0.16 -0.22 -0.13 -0.11 -0.04"
    causes:
      - note: >-
          Without the demand shock the shocks span two dimensions, and the rotation in (A97) and
          (A98) is not defined. The paper does not say what it did instead, so the cause is probable
          but not established. Clamping explains none of the gap.
        ours:
          "A. Stock return: On the funds surprise": ". . -15.858 . . ."
          "A. Stock return: On the 10-year breakeven": ". . 17.969 . . ."
          "B. Its risk-premium part: On the funds surprise": ". . -13.624 . . ."
      - note: >-
          The printed slopes lie slightly above ours in all the columns of Tables 4 and A1 that have
          a demand shock, as they would if the columns shared one draw; most stay within the
          tolerance. Reading prices without the clamping of Appendix D.2 closes part of the gap.
        ours:
          "A. Stock return: On the funds surprise": ". . . . -4.8357 ."
      - note: >-
          The cause is not established. The gap exceeds the sampling error, and is not due to
          clamping or to the rounding of the price stickiness.
        ours:
          "C. Stock betas: Breakeven": ". -0.17195 . -0.14827 -0.12731 ."

  - exhibit: table_a2
    kind: model
    columns: [Data, Model, "Model, ρ^a = 0"]
    rows:
      "5-year real yield: Overall": "0.42 0.36 0.32"
      "5-year real yield: Overall, s.e.": "0.22 . ."
      "5-year real yield: Risk-neutral": ". 0.35 0.29"
      "10-year real yield: Overall": "0.28 0.17 0.18"
      "10-year real yield: Overall, s.e.": "0.16 . ."
      "10-year real yield: Risk-neutral": ". 0.17 0.15"
    other_kinds:
      - kind: data
        columns: ["Data"]
    standard_errors:
      rows:
        "5-year real yield: Overall": "5-year real yield: Overall, s.e."
        "10-year real yield: Overall": "10-year real yield: Overall, s.e."
    causes:
      - note: *surprises
        ours:
          "5-year real yield: Overall": "0.42707 . ."
          "5-year real yield: Overall, s.e.": "0.20809 . ."
          "10-year real yield: Overall": "0.27019 . ."
          "10-year real yield: Overall, s.e.": "0.15252 . ."
      - note: >-
          Clamping the state to the grid, as Appendix D.2 prescribes, flattens this slope. Without
          it we get the printed value.
        ours:
          "5-year real yield: Overall": ". 0.34819 ."

  - exhibit: table_a3
    kind: data
    columns: ["Stock return: (1)", "Stock return: (2)", "Stock return: (3)"]
    rows:
      Funds surprise: "-6.66 . -4.23"
      Funds surprise, s.e.: "4.85 . 6.46"
      10-year breakeven: ". 10.26 8.22"
      10-year breakeven, s.e.: ". 8.81 10.38"
      Constant: "0.33 0.07 0.07"
      Constant, s.e.: "0.38 0.25 0.28"
      Observations: "10 10 10"
      R²: "0.08 0.09 0.14"
      "Standard deviations: Stock return (%)": "1.04 . ."
      "Standard deviations: Funds surprise (bp)": "4.3 . ."
      "Standard deviations: 10-year breakeven (bp)": "3.4 . ."
    standard_errors:
      rows:
        "Funds surprise": "Funds surprise, s.e."
        "10-year breakeven": "10-year breakeven, s.e."
        "Constant": "Constant, s.e."
    causes:
      - note: >-
          The paper's surprises and stock returns are not public. With so few meetings, that of 16
          December 2008 dominates, and the public sources disagree on its surprise.
        ours:
          "Funds surprise": "-3.4842 . -3.3632"
          "Funds surprise, s.e.": "4.8043 . 5.2822"
          "10-year breakeven": ". 2.1456 0.68541"
          "10-year breakeven, s.e.": ". 10.078 11.11"
          "Constant": "0.093557 0.10129 ."
          "Constant, s.e.": "0.31382 0.32169 0.35202"
          "R²": "0.036093 0.0055686 0.036618"
          "Standard deviations: Stock return (%)": "0.86855 . ."
          "Standard deviations: Funds surprise (bp)": "4.7359 . ."
      - note: >-
          The same ten meetings' changes in the public breakeven series give a smaller value.
        ours:
          "Standard deviations: 10-year breakeven (bp)": "3.0208 . ."
