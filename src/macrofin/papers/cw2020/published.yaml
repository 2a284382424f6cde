# Creal and Wu (2020): the supplementary appendix, with its numbers in the units of our tables.
# See macrofin/exhibits/published.py.
format: 1
authors: Creal and Wu
coverage:
  source: Tables S1 to S3 of the supplementary appendix, and its limits on where a solution exists. No
    table of the main text is scored.
blocks:
  - exhibit: table_s1
    kind: estimate
    columns: &posterior {mean: "Our estimate: Mean", sd: "Our estimate: s.d."}
    rows:
      mu_pi: ["Trends: Intercept of inflation", "-0.0940 0.09295"]
      mu_c: ["Trends: Intercept of growth", "0.1011 0.07147"]
      mean_pi: ["Trends: Mean inflation", "2.9 0.564"]
      mean_c: ["Trends: Mean growth", "1.4 0.268"]
      phi_pi: ["Trends: Inflation on itself", "0.9926 0.0158"]
      phi_pi_c: ["Trends: Inflation on growth", "0.0798 0.0421"]
      phi_c_pi: ["Trends: Growth on inflation", "-0.0056 0.0119"]
      phi_c: ["Trends: Growth on itself", "0.9407 0.0325"]
      sigma_c_pi: ["Trends: Growth on the inflation shock", "-1.516 0.0177"]
      mean_h_pi: ["Variance of inflation: Mean", "4.76 1.257"]
      phi_h_pi: ["Variance of inflation: Persistence", "0.9755 0.0070"]
      sigma_h_pi: ["Variance of inflation: Scale", "62.6 1.759"]
      mean_h_c: ["Variance of growth: Mean", "12.05 2.845"]
      phi_h_c: ["Variance of growth: Persistence", "0.9811 0.0058"]
      sigma_h_c: ["Variance of growth: Scale", "101.3 5.024"]
    standard_errors:
      columns: {mean: sd}
    not_comparable: &unknown
      - note: >-
          The appendix states neither its series, nor its sample, nor the families of its priors.
          This is the same model estimated on our data, so read the gap in published standard
          deviations.
    causes:
      - note: >-
          The printed mean seems to carry the authors' rescaling by the square root of 1200.
        ours:
          sigma_c_pi: "-0.11665 ."
      - note: >-
          The table seems to print the prior of the inflation factor twice. The published posterior
          suggests a prior mean near 102. We use the printed prior, and the data hardly move it.
        ours:
          sigma_h_c: "61.993 ."

  - exhibit: table_s2
    kind: estimate
    columns: *posterior
    rows:
      mu_pi: ["Trends: Intercept of inflation", "-0.0096 0.0734"]
      mu_c: ["Trends: Intercept of growth", "0.0856 0.0592"]
      mean_pi: ["Trends: Mean inflation", "3.1 0.497"]
      mean_c: ["Trends: Mean growth", "1.4 0.278"]
      phi_pi: ["Trends: Inflation on itself", "0.978 0.014"]
      phi_pi_c: ["Trends: Inflation on growth", "0.057 0.033"]
      phi_c_pi: ["Trends: Growth on inflation", "-0.002 0.010"]
      phi_c: ["Trends: Growth on itself", "0.941 0.029"]
      sigma_c_pi: ["Trends: Growth on the inflation shock", "-0.394 0.190"]
      mean_h_pi1: ["Variance of unexpected inflation: Mean", "3.33 0.77"]
      phi_h_pi1: ["Variance of unexpected inflation: Persistence", "0.989 0.004"]
      sigma_h_pi1: ["Variance of unexpected inflation: Scale", "7.24 0.729"]
      mean_h_c1: ["Variance of unexpected growth: Mean", "8.91 2.16"]
      phi_h_c1: ["Variance of unexpected growth: Persistence", "0.992 0.003"]
      sigma_h_c1: ["Variance of unexpected growth: Scale", "13.7 2.25"]
      mean_h_pi2: ["Variance of expected inflation: Mean", "0.269 0.091"]
      phi_h_pi2: ["Variance of expected inflation: Persistence", "0.984 0.007"]
      sigma_h_pi2: ["Variance of expected inflation: Scale", "0.317 0.120"]
      mean_h_c2: ["Variance of expected growth: Mean", "0.664 0.372"]
      phi_h_c2: ["Variance of expected growth: Persistence", "0.980 0.009"]
      sigma_h_c2: ["Variance of expected growth: Scale", "0.0340 0.0169"]
    standard_errors:
      columns: {mean: sd}
    not_comparable: *unknown
    causes:
      - note: >-
          The published mean lies far out in the tail of the printed prior, which we use. The data
          say little about this parameter.
        ours:
          sigma_h_pi2: "0.051462 ."
          sigma_h_c2: "0.0013043 ."
      - note: >-
          The printed mean lies far out in the tail of the printed prior, and may be ten times too
          large.
        ours:
          mean_h_c2: "0.02946 ."

  - exhibit: table_s3
    kind: model
    columns:
      months_3: "Months: 3"
      months_12: "Months: 12"
      months_24: "Months: 24"
      months_36: "Months: 36"
      months_48: "Months: 48"
      months_60: "Months: 60"
      level: Level
      slope: Slope
    rows:
      data: ["Data", "4.94 5.33 5.54 5.72 5.88 5.98 5.57 1.04"]
      four_factor: ["With the preference shock: Four factors", "4.91 5.27 5.63 5.85 5.92 5.84 5.57 0.93"]
      local_optimum: ["With the preference shock: Local optimum", "4.95 5.20 5.49 5.74 5.95 6.13 5.58 1.18"]
      percentile_10: ["With the preference shock: 10th percentile", "4.91 5.25 5.60 5.81 5.88 5.79 5.54 0.88"]
      percentile_90: ["With the preference shock: 90th percentile", "4.96 5.15 5.43 5.70 5.96 6.20 5.57 1.24"]
      gaussian: ["With the preference shock: Gaussian", "5.08 5.25 5.47 5.69 5.89 6.09 5.58 1.01"]
      four_factor_no_shock: ["Without the preference shock: Four factors", "5.64 5.63 5.61 5.59 5.57 5.56 5.60 -0.08"]
    other_kinds:
      - kind: data
        rows: [data]
    not_comparable:
      - note: >-
          The appendix does not say how this row was made, and its label is uncertain in our copy.
        rows: [local_optimum, percentile_10, percentile_90]
      - note: >-
          Fitted to other yields and other factors. The appendix prints neither its preferences nor
          which entries of the preference shock are free. Very different preferences, with other
          slopes, fit our yields about as well.
        rows: [four_factor, gaussian, four_factor_no_shock]
    causes:
      - note: >-
          The appendix names neither its yields nor its sample. Ours are the three-month bill and
          the Gürkaynak-Sack-Wright curve, which starts in June 1961.
        ours:
          data: "5.0553 5.4105 5.6354 5.813 5.9615 6.0893 5.6608 1.034"

  - exhibit: table_existence
    kind: model
    columns: {gaussian: "Gaussian: Ours", ours: "Stochastic volatility: Ours"}
    rows:
      two_factor/critical_gamma: ["Two-factor model: Critical γ", "146.5 ."]
      two_factor/gamma_at_high_psi: ["Two-factor model: Largest γ at ψ = 0.97", ". 4.8"]
      two_factor/gamma_at_low_psi: ["Two-factor model: Largest γ at ψ = 0.52", ". 6.9"]
      two_factor/beta: ["Two-factor model: Largest β at γ = 244", "0.9996 0.93"]
    not_comparable:
      - note: >-
          It rests on the authors' Gaussian estimates, which are not printed. We use ours. Their
          critical γ and Table S1's mean growth give the printed value at Figure S2's ψ of 0.7, and
          0.9998 at Figure S1's 0.8.
        rows: [two_factor/beta]
        columns: [gaussian]
      - note: >-
          It rests on the authors' Gaussian estimates, which are not printed. We use ours.
        columns: [gaussian]
      - note: >-
          It rests on the authors' preference shock, which is not printed. We use ours, which yields
          identify only weakly.
        columns: [ours]
