"""The habit model: linear macro dynamics, and the nonlinear asset prices that follow."""
