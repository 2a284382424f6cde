# Campbell and Cochrane (1999) at a quarterly frequency; theirs is monthly. The values are those
# that Campbell, Pflueger and Viceira take from them. Stocks are the unlevered consumption claim.
format: 1
model: iid_growth
parameters:
  g: 1.89
  gamma: 2
  r_bar: 0.94
  theta0: 0.87
  delta: 1
  sigma_c: 0.75  # 1.5 percent a year
origins:
  default: published
