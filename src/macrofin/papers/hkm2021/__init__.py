"""Horvath, Kaszab and Marsal (2021): estimates, estimation and exhibits."""
