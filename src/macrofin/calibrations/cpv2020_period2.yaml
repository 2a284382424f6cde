# Campbell, Pflueger and Viceira (2020), 2001Q2-2011Q4. These values are RECOVERED, not published:
# they are the point of the authors' search grid that gives their published macro moments.
format: 1
base: cpv2020_period1
parameters:
  b_pi_x: 0.444444444444  # 4/9
  b_pi_pi: 0.333333333333  # 3/9
  b_pi_i: -0.333333333333  # -3/9
  b_i_x: 0.444444444444  # 4/9
  b_i_pi: -0.111111111111  # -1/9
  b_i_i: 0.333333333333  # 3/9
  sigma_pi: 0.942222222222
  sigma_i: 0.555555555556
  sigma_star: 0.426666666667
  rho_pi_i: 0.33
  rho_pi_star: 0.33
  rho_i_star: -0.77
  omitted_root: 0.0800105
origins:
  default: recovered
