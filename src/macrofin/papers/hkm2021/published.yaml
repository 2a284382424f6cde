# Horvath, Kaszab and Marsal (2021): Table A1 of the online appendix. See exhibits/published.py.
format: 1
authors: Horvath, Kaszab and Marsal
coverage:
  source: Table A1 of the online appendix. No table of the main text is scored.
blocks:
  - exhibit: table_a1
    kind: model
    columns:
      data_ours: "US data: Ours"
      varying_debt_ours: "Varying debt: Ours"
      varying_debt_no_costs_ours: "Varying debt*: Ours"
      constant_debt_ours: "Constant debt: Ours"
      constant_debt_no_costs_ours: "Constant debt*: Ours"
    rows:
      sd_investment: [SD of investment, "5.6 6.82 8.38 6.07 8.12"]
      sd_dc: [SD of consumption growth, "2.69 2.87 2.82 2.65 2.77"]
      sd_hours: [SD of hours, "1.71 1.79 1.87 1.41 1.26"]
      sd_real_wage: [SD of the real wage, "0.82 0.91 1.38 1.43 2.49"]
      sd_inflation: [SD of inflation, "2.52 2.61 3.69 4.34 4.20"]
      sd_short_rate: [SD of the short rate, "2.71 2.85 2.59 4.21 3.97"]
      sd_real_rate: [SD of the real rate, "2.30 2.34 2.41 1.26 1.36"]
      sd_yield_10y: [SD of the 10-year yield, "2.41 2.61 3.43 3.47 3.73"]
      mean_term_premium: [Mean term premium, "1.06 0.87 1.26 1.32 1.13"]
      sd_term_premium: [SD of the term premium, "0.54 0.43 0.46 0.43 0.45"]
      mean_slope: [Mean slope, "1.43 1.35 1.62 1.52 1.48"]
      sd_slope: [SD of the slope, "1.33 1.37 1.34 1.54 1.52"]
      mean_bond: [Mean excess bond return, "1.76 1.83 2.65 2.64 2.71"]
      sd_bond: [SD of the excess bond return, "23.43 19.42 19.98 21.34 22.73"]
      mean_equity: [Mean equity premium, "6.1 4.8 2.7 5.1 2.4"]
      sd_equity: [SD of the equity premium, "22.23 12.52 15.39 13.33 16.62"]
      sharpe_equity: [Sharpe ratio, "0.27 0.38 0.18 0.37 0.14"]
      corr_dc_inflation: [Corr. of Δc and inflation, "-0.34 -0.26 -0.17 -0.21 -0.23"]
      corr_dc_di: [Corr. of Δc and Δinvestment, "0.39 0.21 -0.04 0.16 -0.07"]
      corr_dc_equity: [Corr. of Δc and the equity premium, "0.25 0.16 -0.12 0.14 -0.13"]
      corr_dtax_dy: [Corr. of Δtax revenue and Δy, "0.63 0.48 0.54 0.25 0.27"]
      sd_dtax: [SD of Δtax revenue, "3.06 3.57 3.74 0.83 0.92"]
    other_kinds:
      - kind: data
        columns: [data_ours]
    not_comparable:
      - note: >-
          The appendix prints none of the authors' estimates and not all of their equations. Ours is
          a reconstruction, estimated on our own data column and not on the printed one, under a
          restriction of ours on mean inflation. table_means shows which shock drives its premia.
        columns:
          - varying_debt_ours
          - varying_debt_no_costs_ours
          - constant_debt_ours
          - constant_debt_no_costs_ours
      - note: >-
          The authors build a labour tax rate from national accounts by Jones's (2002) method. It is
          not a published series, and we do not rebuild it.
        rows: [corr_dtax_dy, sd_dtax]
    causes:
      - note: >-
          The appendix states no filter or vintage. We use today's national accounts, per head, with
          chain-weighted real investment.
        ours:
          sd_investment: "6.2496 . . . ."
          sd_dc: "2.7381 . . . ."
          corr_dc_inflation: "-0.40762 . . . ."
          corr_dc_di: "0.23897 . . . ."
      - note: >-
          We use hours in nonfarm business; the appendix uses a household-survey measure.
        ours:
          sd_hours: "1.6878 . . . ."
      - note: >-
          We use real compensation per hour in nonfarm business; the appendix names total wages and
          salaries, and does not say how it deflates or filters them.
        ours:
          sd_real_wage: "0.9609 . . . ."
      - note: >-
          We use the three-month bill, since a bond's return is measured against it, and an ex post
          real rate. The appendix names the funds rate and does not define the real rate.
        ours:
          sd_short_rate: "2.7797 . . . ."
          sd_real_rate: "2.3093 . . . ."
      - note: >-
          Ours is Adrian, Crump and Moench's series, which the appendix names as its source, from
          1961Q2. The printed moments are far below that series', so they seem to come from another
          estimate of the premium.
        ours:
          mean_term_premium: "1.826 . . . ."
          sd_term_premium: "1.189 . . . ."
      - note: >-
          The appendix names no source for the ten-year yield. Ours is Adrian, Crump and Moench's
          fitted zero-coupon yield, which starts in 1961Q2, against the three-month bill.
        ours:
          mean_slope: "1.3027 . . . ."
          sd_slope: "1.367 . . . ."
          mean_bond: "1.6706 . . . ."
          sd_bond: "23.465 . . . ."
      - note: >-
          We use Shiller's prices and dividends, as the appendix does, averaged over each quarter.
          Ours is the simple return over the bill, as in the model's (A16). The appendix speaks of
          log returns, and says neither what it subtracts nor how it forms quarters.
        ours:
          mean_equity: "5.0327 . . . ."
          sd_equity: "23.529 . . . ."
          sharpe_equity: "0.21389 . . . ."
          corr_dc_equity: "0.31572 . . . ."
