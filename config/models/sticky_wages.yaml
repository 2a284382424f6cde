# Pflueger and Rinaldi (2020) with sticky wages: the worked example of docs/dynare.md.
format: 1
model: dynare
file: sticky_wages.mod
consumption_growth: dc
inflation: pi
nominal_rate: i
policy_shock: short_term_policy
