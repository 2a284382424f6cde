"""The README of a replication package, in the order of the Social Science Data Editors' template.

`contents` collects the data sets and exhibits, `run_time` reads the jobs' logs, and `readme` fills
in template.md.
"""
