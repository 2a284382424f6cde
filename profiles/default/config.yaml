# Snakemake's options where the command gives none.
cores: all
scheduler: greedy # the default one starts a solver after every job
