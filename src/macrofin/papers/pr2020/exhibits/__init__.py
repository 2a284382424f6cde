"""The paper's tables and figures, each made by the function of the same name.

The workflow looks these functions up in `tables` and `figures`. The exhibits that the paper does
not have are defined in `extension_tables` and `extension_figures`, and `labels` holds shared
wording.
"""
