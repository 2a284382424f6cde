"""The tables and figures of Pflueger and Rinaldi (2022)."""
