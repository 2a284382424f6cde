# Snakemake's options where the command gives none. A value that starts with ? is Python.
__use_yte__: true
__definitions__:
  - from snakemake.utils import available_cpu_count

cores: all
scheduler: greedy # the default one starts a solver after every job
logger: [macrofin] # a progress bar and a summary, in place of a report on each job
rerun-incomplete: true # so that the same command resumes a build that was killed
resources:
  # Each rule takes one. More jobs than processors would only slow each other down.
  processors: ?available_cpu_count()
