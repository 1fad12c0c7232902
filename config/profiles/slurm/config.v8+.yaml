# Snakemake 8 and later, with snakemake-executor-plugin-slurm.
executor: slurm
jobs: 50
local-cores: 2
latency-wait: 60
scheduler: greedy
keep-going: true
# Add your site's "slurm_partition=..." and "slurm_account=..." here.
default-resources: ["mem_mb=1000", "runtime=30"]
