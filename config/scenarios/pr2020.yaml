# Pflueger and Rinaldi as published. Every key left out has the paper's value: see docs/scenarios.md.
format: 1
paper: pr2020
compare_numerics: true
