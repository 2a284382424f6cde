"""Horvath, Kaszab and Marsal (2021): two models, their estimation and the exhibits."""
