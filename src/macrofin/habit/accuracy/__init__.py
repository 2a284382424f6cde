"""Checks of the solvers' accuracy.

monte_carlo       prices by simulation, with no grid and none of the solvers' numerical code
euler_errors      Euler equation errors and conditional risk premia, by quadrature
compare_solvers   both solvers against these checks, for the table and figure on numerics
grid_error        the text that reports the error of the papers' grid
"""
