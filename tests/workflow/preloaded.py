"""What every run does first: import the libraries, and search for Snakemake's plugins."""

import gc
import importlib

import snakemake.cli

for imported_later in ("snakemake.profiles", "smart_open", "nbformat", "lark", "scipy", "pandas"):
    importlib.import_module(imported_later)
snakemake.cli.get_argument_parser()
gc.freeze()  # or each fork's first collection would copy every page
