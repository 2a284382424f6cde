"""The paper's tables and figures, each made by the function of the same name.

The workflow looks these functions up in `tables` and `figures`. The tables of parameters and of
their ranges are defined in `parameter_table` and `identification_table`, and `columns` builds the
column headings for the two periods.
"""
