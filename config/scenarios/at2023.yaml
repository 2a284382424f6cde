# Amisano and Tristani: the model of their appendix, estimated on public data.
format: 1
paper: at2023
