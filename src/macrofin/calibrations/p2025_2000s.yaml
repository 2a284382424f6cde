# Pflueger (2025), 2001Q2-2019Q4, as the script for Figure 8 in the author's public code sets them.
format: 1
model: bond_preference
parameters:
  g: 1.89
  gamma: 2
  r_bar: 0.94
  theta0: 0.8700592  # 0.9658 a quarter
  theta2: 0.83
  phi: 0.99
  kappa: 0.0062
  delta: 0.66
  zeta: 0
  gamma_x: 1.0
  gamma_pi: 1.1
  rho_i: 0.8
  sigma_x: 0.59
  sigma_pi: 0.07
  sigma_i: 0.07
  sigma_star: 0.0126491  # a variance of 1e-9 in quarterly decimals
origins:
  default: published
