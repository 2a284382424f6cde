# Campbell, Pflueger and Viceira (2020), Table G.4, period 1: Campbell and Cochrane's preferences.
# The rounded, printed values are replaced by the exact points of the authors' search grid.
format: 1
base: cpv2020_period1
parameters:
  theta1: 0
  theta2: 0
  b_pi_x: 0.444444444444  # 4/9
  b_pi_pi: 1
  b_pi_i: 0.555555555556  # 5/9
  b_i_x: -0.444444444444  # -4/9
  b_i_pi: 0.777777777778  # 7/9
  b_i_i: 0.111111111111  # 1/9
  sigma_pi: 0.426666666667
  sigma_i: 0.684444444444
  sigma_star: 0.426666666667
  rho_pi_i: -0.33
  rho_pi_star: -0.11
  rho_i_star: 0.11
  omitted_root: 1
origins:
  default: published
  omitted_root: recovered
