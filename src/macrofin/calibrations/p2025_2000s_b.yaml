# Pflueger (2025), the 2000s of Figures 3, 4 and 7. These values are RECOVERED, not published: they
# give the macro moments that are saved with the author's code.
format: 1
base: p2025_2000s
parameters:
  gamma_x: 1.0
  gamma_pi: 1.1
  rho_i: 0.8
  sigma_x: 0.54
  sigma_pi: 0.06
  sigma_i: 0.06
origins:
  default: recovered
