# Campbell, Pflueger and Viceira (2020), 1979Q3-2001Q1. The values are those of the authors' public
# example, with the estimates replaced by the exact points of their search grid.
format: 1
model: reduced_form
parameters:
  g: 1.89
  gamma: 2
  r_bar: 0.94
  theta0: 0.870059201306  # 0.9658 a quarter
  theta1: -0.05
  theta2: 0.02
  phi: 0.93
  delta: 0.5
  b_pi_x: -0.444444444444  # -4/9
  b_pi_pi: 0.555555555556  # 5/9
  b_pi_i: -0.555555555556  # -5/9
  b_i_x: -0.444444444444  # -4/9
  b_i_pi: -0.111111111111  # -1/9
  b_i_i: 0.333333333333  # 3/9
  sigma_pi: 0.684444444444
  sigma_i: 0.684444444444
  sigma_star: 0.555555555556
  rho_pi_i: 0.11
  rho_pi_star: 0.11
  rho_i_star: -0.11
  omitted_root: 0.2221465
origins:
  default: published
  omitted_root: recovered
