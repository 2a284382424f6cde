# From public data to every table and figure. Run `snakemake --cores 8`; see docs/workflow.md.
import sys

from snakemake.utils import min_version

min_version("9.20")

# Before any other import from macrofin: stop, with advice, if another release is installed.
try:
    from macrofin.project import require_release
except ImportError:
    print("Error: This project needs macrofin 0.3.0 or later. Install it.", file=sys.stderr)
    sys.exit(2)
require_release(workflow.basedir)


include: "workflow/rules/common.smk"
include: "workflow/rules/hooks.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/habit.smk"


# Each paper's file, such as pr2020.smk, lists its exhibits and has the rules behind them.
for paper in PAPERS:

    include: f"workflow/rules/{paper}.smk"


include: "workflow/rules/comparison.smk"
include: "workflow/rules/own_exhibits.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/check.smk"
include: "workflow/rules/replication.smk"
include: "workflow/profiles/slurm/local_rules.smk"


rule all:
    """Every scenario's exhibits, the scorecard and the report."""
    default_target: True
    input:
        lambda _: products(SCENARIOS),
        scorecard_files,
        "report/index.html",


include: "workflow/rules/custom.smk"
include: "workflow/rules/targets.smk"
