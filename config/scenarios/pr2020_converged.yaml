# The published parameters, priced accurately.
format: 1
paper: pr2020
label: Converged numerics
numerics: converged
