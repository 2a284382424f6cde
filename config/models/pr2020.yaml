# Pflueger and Rinaldi (2020) as a Dynare file. It gives the prices of the scenario pr2020_converged.
format: 1
model: dynare
file: pr2020.mod
consumption_growth: dc
inflation: pi
nominal_rate: i
policy_shock: short_term_policy
series: {output_gap: 100 * x}
parameters:  # the file's own preferences follow those that price assets
  g: preferences.g / 400
  gamma: preferences.gamma
  r_bar: preferences.r_bar / 400
  theta0: preferences.theta0^0.25
