"""Infer the history of surplus consumption from data on returns, yields and the macroeconomy.

state_space   the solved model in state-space form, with measurement errors
point_mass    the filter and smoother for ŝ
recovery      their accuracy on simulated data, where the true ŝ is known
"""
