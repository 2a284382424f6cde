# Pflueger (2025), at the given parameters of both periods.
format: 1
paper: p2025
