# Pflueger and Rinaldi (2020), Table 1, in its units.
format: 1
model: new_keynesian
parameters:
  g: 1.89
  gamma: 2
  r_bar: 0.94
  theta0: 0.87
  theta2: 0.6
  tau: 0.3333333333333333  # one third, as in section 4.1
  phi: 0.93
  eta: 1
  alpha: 0.67
  theta: 6
  rho_a: 0.34
  delta: 0.4
  gamma_x: 0.5
  gamma_pi: 1.5
  rho_i: 0.9
  sigma_x: 0.37
  sigma_pi: 0.49
  sigma_st: 0.37
  sigma_lt: 0.22
origins:
  default: published
