# Amisano and Tristani (2023): the online appendix. See macrofin/exhibits/published.py.
format: 1
authors: Amisano and Tristani
coverage:
  source: Tables B1 to B4 of the online appendix, and three published estimates. No table of the main
    text is scored.
blocks:
  - exhibit: table_posterior
    kind: estimate
    columns: {mean: "Our estimate: Mean"}
    rows:
      households/gamma: ["Households and firms: Risk aversion", "7.14"]
      households/psi: ["Households and firms: Inverse elasticity", "1.49"]
      households/h: ["Households and firms: Habit", "0.82"]
    not_comparable:
      - note: >-
          The appendix prints few of the priors and fixed parameters, and not how the data were
          transformed, so ours is another posterior. None of its modes is the authors' estimate.
          table_restricted has the mode at their three values.

  - exhibit: table_b1
    kind: model
    columns: {kim: "Correlation with: Kim + EKF", linearised: "Correlation with: EKF + SMC"}
    rows:
      ours/linearised: ["Ours: EKF + SMC", "0.98 ."]
      ours/full: ["Ours: SMC", "0.96 0.98"]
    not_comparable:
      - note: >-
          The appendix prints neither the parameters nor the calibrated measurement errors.

  - exhibit: table_b2
    kind: model
    columns: &sources
      growth: "Shocks: Growth"
      technology: "Shocks: Technology"
      policy: "Shocks: Policy"
      markup: "Shocks: Mark-up"
      spending: "Shocks: Spending"
      target_regime: "Regimes: Target"
      policy_regime: "Regimes: Policy"
      technology_regime: "Regimes: Technology"
      measurement: "Errors"
    rows:
      inflation/ours: ["Inflation: Ours", "5.8 12.5 6.3 36.0 9.8 22.1 4.4 3.2 0.0"]
      consumption_growth/ours: ["Consumption growth: Ours", "58.3 0.0 0.9 1.0 0.3 0.3 0.6 0.6 38.0"]
      output_growth/ours: ["Output growth: Ours", "37.7 0.0 0.2 1.3 26.9 0.1 0.3 0.2 33.3"]
      funds_rate/ours: ["Policy rate: Ours", "20.8 5.2 24.7 15.1 8.2 8.1 16.1 1.7 0.0"]
      real_rate/ours: ["Real rate: Ours", "20.7 7.7 24.3 7.9 4.1 16.3 16.5 2.4 0.0"]
      natural_rate/ours: ["Natural rate: Ours", "0.0 92.2 0.0 0.0 4.4 0.0 0.0 3.3 0.0"]
      expectations_10y/ours: ["10-year expectations: Ours", "0.2 35.6 0.1 0.7 10.3 41.2 0.0 11.9 0.0"]
      yield_10y/ours: ["10-year yield: Ours", "0.1 37.3 0.0 0.6 8.2 33.2 0.0 0.2 20.3"]
      equity_premium/ours: ["Equity premium: Ours", "0.0 0.0 0.0 0.0 0.0 0.0 0.7 99.3 0.0"]
      equity_price/ours: ["Equity price: Ours", "0.3 72.1 5.2 5.3 6.3 4.5 3.4 2.9 0.0"]
    by_construction: &zeros
      # At second order the equity premium depends on the regimes alone.
      - rows: [equity_premium/ours]
        columns: [growth, technology, policy, markup, spending]
      # The natural rate is that of flexible prices and a constant mark-up.
      - rows: [natural_rate/ours]
        columns: [policy, markup, target_regime, policy_regime]
      # What is not observed has no measurement error.
      - rows:
          - real_rate/ours
          - natural_rate/ours
          - expectations_10y/ours
          - equity_premium/ours
          - equity_price/ours
        columns: [measurement]
    not_comparable: &other_estimates
      - note: &posterior_mean >-
          The shares rest on the authors' posterior mean, of which the appendix prints three
          numbers, and on the date of the forecasts, which it does not give. Ours start from the
          filtered regimes of the sample's last quarter; theirs seem to start from calm ones.
        rows:
          - inflation/ours
          - consumption_growth/ours
          - output_growth/ours
          - funds_rate/ours
          - real_rate/ours
          - natural_rate/ours
          - expectations_10y/ours
          - yield_10y/ours
          - equity_price/ours
      - note: *posterior_mean
        columns: [target_regime, policy_regime, technology_regime, measurement]

  - exhibit: table_b3
    kind: model
    columns: *sources
    rows:
      inflation/ours: ["Inflation: Ours", "5.5 9.0 6.2 26.3 8.4 18.0 12.6 14.0 0.0"]
      consumption_growth/ours: ["Consumption growth: Ours", "53.0 1.7 0.5 6.6 0.5 1.2 1.6 1.8 33.2"]
      output_growth/ours: ["Output growth: Ours", "38.2 1.2 0.6 7.4 19.2 1.6 1.6 1.3 28.8"]
      funds_rate/ours: ["Policy rate: Ours", "3.7 15.5 5.0 13.3 15.6 16.2 10.0 20.6 0.0"]
      real_rate/ours: ["Real rate: Ours", "12.3 5.2 15.2 18.7 5.6 4.2 30.9 7.8 0.0"]
      natural_rate/ours: ["Natural rate: Ours", "0.0 58.6 0.0 0.0 3.8 0.0 0.0 37.6 0.0"]
      expectations_10y/ours: ["10-year expectations: Ours", "0.0 42.5 0.1 0.7 6.1 20.3 0.2 30.1 0.0"]
      yield_10y/ours: ["10-year yield: Ours", "0.1 49.7 0.1 0.7 6.0 19.3 0.2 21.2 2.8"]
      equity_premium/ours: ["Equity premium: Ours", "0.0 0.0 0.0 0.0 0.0 0.0 0.4 99.6 0.0"]
      equity_price/ours: ["Equity price: Ours", "1.1 44.5 4.6 4.3 3.3 1.5 9.4 31.3 0.0"]
    by_construction: *zeros
    not_comparable: *other_estimates

  - exhibit: table_b4
    kind: model
    columns: *sources
    rows:
      inflation/ours: ["Inflation: Ours", "4.9 9.2 6.0 23.0 7.4 17.1 15.1 17.2 0.0"]
      consumption_growth/ours: ["Consumption growth: Ours", "50.0 0.6 1.2 7.4 0.6 1.4 2.6 2.4 33.7"]
      output_growth/ours: ["Output growth: Ours", "35.3 1.4 0.8 6.6 22.0 0.9 2.6 2.0 28.3"]
      funds_rate/ours: ["Policy rate: Ours", "3.0 17.4 2.5 10.3 11.6 13.7 7.1 34.5 0.0"]
      real_rate/ours: ["Real rate: Ours", "11.4 3.7 12.1 16.9 6.0 5.2 32.4 12.4 0.0"]
      natural_rate/ours: ["Natural rate: Ours", "0.0 47.2 0.0 0.0 2.6 0.0 0.0 50.1 0.0"]
      expectations_10y/ours: ["10-year expectations: Ours", "0.1 44.3 0.1 0.7 2.7 7.9 0.2 44.2 0.0"]
      yield_10y/ours: ["10-year yield: Ours", "0.1 47.4 0.1 0.7 2.7 7.7 0.2 40.2 1.0"]
      equity_premium/ours: ["Equity premium: Ours", "0.0 0.0 0.0 0.0 0.0 0.0 0.1 99.9 0.0"]
      equity_price/ours: ["Equity price: Ours", "0.6 40.1 3.3 2.9 3.5 0.9 7.4 41.3 0.0"]
    by_construction: *zeros
    not_comparable: *other_estimates
