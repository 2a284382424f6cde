# Creal and Wu: the model of their appendix, estimated on public data.
format: 1
paper: cw2020
