# The journal version, priced accurately.
format: 1
paper: pr2022
label: Converged numerics
numerics: converged
