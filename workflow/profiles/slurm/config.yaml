# snakemake --profile workflow/profiles/slurm. See docs/cluster.md.
executor: slurm
jobs: 100 # queued or running at once
local-cores: 2 # for the short rules of local_rules.smk, which run where Snakemake does
latency-wait: 60 # seconds for a node's output to appear on a shared file system
keep-going: true # one failed job does not hold up those that do not need it
slurm-logdir: logs/slurm

# For rules that declare none of their own.
default-resources:
  mem_mb: 2000
  runtime: 30 # minutes
  # slurm_account: my_account
  # slurm_partition: my_partition
