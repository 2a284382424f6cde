# Change a setting here, or for one run with `--config name=value`. See docs/workflow.md.
title:  # of the report and the PDF; quote it if it has `#` or `:`
mirror:  # a folder or URL with the data files; if empty, the variable MACROFIN_MIRROR
offline:  # true never contacts a publisher; if empty, the variable MACROFIN_OFFLINE
allow_shorter: false  # true lets a new copy of a data file replace one that covers more dates
data: optional  # `required` stops if a source is missing, instead of using archived estimates
effort: standard  # `test` takes seconds, and `paper` runs the longest simulations
strict: false  # true makes `check` fail on any number that revised or newer data have moved
verbose: false  # true shows Snakemake's full output in place of the progress bar
shards: 1  # jobs into which each large grid search is cut
