# Horvath, Kaszab and Marsal (2021): Table A1 of the online appendix. See exhibits/published.py.
format: 1
authors: Horvath, Kaszab and Marsal
blocks:
  - exhibit: table_a1
    kind: model
    columns:
      - "US data: Ours"
      - "Varying debt: Ours"
      - "Varying debt*: Ours"
      - "Constant debt: Ours"
      - "Constant debt*: Ours"
    rows:
      SD of investment: "5.6 6.82 8.38 6.07 8.12"
      SD of consumption growth: "2.69 2.87 2.82 2.65 2.77"
      SD of hours: "1.71 1.79 1.87 1.41 1.26"
      SD of the real wage: "0.82 0.91 1.38 1.43 2.49"
      SD of inflation: "2.52 2.61 3.69 4.34 4.20"
      SD of the short rate: "2.71 2.85 2.59 4.21 3.97"
      SD of the real rate: "2.30 2.34 2.41 1.26 1.36"
      SD of the 10-year yield: "2.41 2.61 3.43 3.47 3.73"
      Mean term premium: "1.06 0.87 1.26 1.32 1.13"
      SD of the term premium: "0.54 0.43 0.46 0.43 0.45"
      Mean slope: "1.43 1.35 1.62 1.52 1.48"
      SD of the slope: "1.33 1.37 1.34 1.54 1.52"
      Mean excess bond return: "1.76 1.83 2.65 2.64 2.71"
      SD of the excess bond return: "23.43 19.42 19.98 21.34 22.73"
      Mean equity premium: "6.1 4.8 2.7 5.1 2.4"
      SD of the equity premium: "22.23 12.52 15.39 13.33 16.62"
      Sharpe ratio: "0.27 0.38 0.18 0.37 0.14"
      Corr. of Δc and inflation: "-0.34 -0.26 -0.17 -0.21 -0.23"
      Corr. of Δc and Δinvestment: "0.39 0.21 -0.04 0.16 -0.07"
      Corr. of Δc and the equity premium: "0.25 0.16 -0.12 0.14 -0.13"
      Corr. of Δtax revenue and Δy: "0.63 0.48 0.54 0.25 0.27"
      SD of Δtax revenue: "3.06 3.57 3.74 0.83 0.92"
    other_kinds:
      - kind: data
        columns: ["US data: Ours"]
    not_comparable:
      - note: >-
          The appendix prints none of the authors' estimates and not all of their equations. Ours is
          a reconstruction, estimated on our own data column.
        columns:
          - "Varying debt: Ours"
          - "Varying debt*: Ours"
          - "Constant debt: Ours"
          - "Constant debt*: Ours"
      - note: >-
          The authors build a labour tax rate from national accounts by Jones's (2002) method. It is
          not a published series, and we do not rebuild it.
        rows: ["Corr. of Δtax revenue and Δy", "SD of Δtax revenue"]
    causes:
      - note: >-
          The appendix states no filter or vintage. We use today's national accounts, per head, with
          chain-weighted real investment.
        ours:
          "SD of investment": "6.2496 . . . ."
          "SD of consumption growth": "2.7381 . . . ."
          "Corr. of Δc and inflation": "-0.40762 . . . ."
          "Corr. of Δc and Δinvestment": "0.23897 . . . ."
      - note: >-
          We use hours in nonfarm business; the appendix uses a household-survey measure.
        ours:
          "SD of hours": "1.6878 . . . ."
      - note: >-
          We use real compensation per hour in nonfarm business; the appendix names total wages and
          salaries, and does not say how it deflates or filters them.
        ours:
          "SD of the real wage": "0.9609 . . . ."
      - note: >-
          We use the three-month bill, since a bond's return is measured against it, and an ex post
          real rate. The appendix names the funds rate and does not define the real rate.
        ours:
          "SD of the short rate": "2.7797 . . . ."
          "SD of the real rate": "2.3093 . . . ."
      - note: >-
          Ours is Adrian, Crump and Moench's series, which the appendix names as its source, from
          1961Q2. The printed moments are far below that series', so they seem to come from another
          estimate of the premium.
        ours:
          "Mean term premium": "1.826 . . . ."
          "SD of the term premium": "1.189 . . . ."
      - note: >-
          The appendix names no source for the ten-year yield. Ours is Adrian, Crump and Moench's
          fitted zero-coupon yield, which starts in 1961Q2, against the three-month bill.
        ours:
          "Mean slope": "1.3027 . . . ."
          "SD of the slope": "1.367 . . . ."
          "Mean excess bond return": "1.6706 . . . ."
          "SD of the excess bond return": "23.465 . . . ."
      - note: >-
          We use the market's return between quarter ends, with dividends. The paper uses log
          returns from Shiller's file, whose prices are monthly averages, and does not say how it
          annualises.
        ours:
          "Mean equity premium": "5.7992 . . . ."
          "SD of the equity premium": "33.654 . . . ."
          "Sharpe ratio": "0.17232 . . . ."
          "Corr. of Δc and the equity premium": "0.091178 . . . ."
