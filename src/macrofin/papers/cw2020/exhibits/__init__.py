"""Creal and Wu's tables and figures.

Each exhibit is made by the function of the same name in `tables` or `figures`. The longer tables
are built in `posterior_tables`, `preference_tables` and `existence_table`, and `wording` holds the
text that several exhibits share.
"""
