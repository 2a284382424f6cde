# The shock volatilities re-estimated on our data.
format: 1
paper: pr2020
label: Our estimates
parameters: estimated
