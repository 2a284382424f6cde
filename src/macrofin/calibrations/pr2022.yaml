# Pflueger and Rinaldi (2022), as the authors' public code of February 2025 sets them.
format: 1
model: policy_shock
parameters:
  g: 1.89
  gamma: 2
  r_bar: 0.94
  theta0: 0.8700592  # 0.9658 a quarter
  theta2: 0.83
  phi: 0.93
  delta: 0.6666
  rho_pi: 0.8
  kappa: 0.0062
  gamma_x: 0.5
  gamma_pi: 1.5
  rho_i: 0.8
  sigma_i: 1.1850198  # a variance of 8.7767e-6 in quarterly decimals
  sigma_idle: 0.0031623  # a variance of 1e-9
origins:
  default: published
