# Pflueger and Rinaldi's journal version, on the papers' grid.
format: 1
paper: pr2022
