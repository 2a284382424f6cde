"""The tables and figures. Each is made by the function of its name in `tables` or `figures`.

`tables` imports some of its functions from `posterior_table` and `mode_tables`. `labels` has the
labels and notes that several exhibits share.
"""
