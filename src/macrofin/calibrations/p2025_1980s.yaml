# Pflueger (2025), 1979Q3-2001Q1. The rule and the volatilities are RECOVERED, not published: they
# give the macro moments that are saved with the author's code.
format: 1
base: p2025_2000s
parameters:
  delta: 0.5
  zeta: 0.6
  gamma_x: 0.5
  gamma_pi: 1.35
  rho_i: 0.54
  sigma_x: 0.01
  sigma_pi: 0.58
  sigma_i: 0.55
  sigma_star: 0.0252982  # a variance of 4e-9 in quarterly decimals
origins:
  default: recovered
  delta: published
  zeta: published
