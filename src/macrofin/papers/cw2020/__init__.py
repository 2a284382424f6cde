"""Creal and Wu (2020): bond risk premia from recursive preferences."""
