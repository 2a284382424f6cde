"""The affine model of Creal and Wu (2020): state process, prices and estimation.

Everything is monthly and in decimals. Equation numbers are those of the paper's appendix.
"""
