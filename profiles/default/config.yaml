# Snakemake's options where the command gives none.
cores: all
scheduler: greedy # the default one starts a solver after every job

# Snakemake has more to import after this file, which makes many objects and no garbage.
__use_yte__: true
__definitions__:
  - import gc; gc.set_threshold(2_000_000)
