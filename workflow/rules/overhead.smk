"""Spare Snakemake and its jobs some work that changes nothing. The workflow runs without this."""

import quick_jobs
import quick_planning

quick_jobs.install()
quick_planning.install()
