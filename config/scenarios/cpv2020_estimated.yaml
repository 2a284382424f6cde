# Both periods re-estimated on our data, on the full grids and then by a global search.
format: 1
paper: cpv2020
label: Our estimates
parameters: estimated
tolerance: 0.002  # period 2's output gap is too volatile for the converged solver's default
