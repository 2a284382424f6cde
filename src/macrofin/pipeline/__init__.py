"""What the workflow needs besides economics: settings, stored results, reruns and the check.

The terms, in the order in which the data flow:

source
    A data file as published: from the user, a mirror or the publisher. See macrofin.data.
panel
    A tidy table of series by date, built from sources and stored as CSV.
scenario (`scenario`, `settings`)
    One YAML file of config/scenarios: a paper, with a calibration, a sample and other settings.
    Its name is the rules' wildcard `{scenario}`, and the folder of its outputs.
result (`results`, `typed`)
    A JSON file under data_processed/SCENARIO/, with numbers and their provenance: the checksums of
    the data behind them, and any warnings. Scripts load and save results through a `Job` (`job`).
estimate
    A result that is computed from panels, such as a regression. It is named "estimates/NAME".
case
    One calibration of a scenario, such as "baseline" or "period1". The model's results are named
    "CASE/NAME".
exhibit (`graph`, `exhibit_job`)
    A table or a figure. Each paper's rule file lists its exhibits and the results that they read.
    Besides its files an exhibit leaves a record, a result with its title, note and numbers, which
    the scorecard, the report and the check read.
archive (`archive`)
    The committed estimates and the numbers of every exhibit, in archive/. An archived estimate
    replaces a fresh one when its data are missing.
plan (`plan`)
    Decides before any job runs which sources are at hand, and so which file holds each result: a
    fresh one, an archived one, or the identical result of another scenario.
stamp (`stamps`)
    A small file with the checksum of a job's code. As a rule's input, it reruns the job on an edit.
check (`check`, `repeats`)
    Compares a build with the archive. To tell revised data from a change in the code, it repeats a
    scenario from the archived estimates.

Also here are the list of data files (`manifest`), the message for a misspelt target (`targets`),
Ctrl-C (`interrupts`), resuming a killed build (`recovery`), `workarounds` for bugs in Snakemake,
and the upgrade notice for projects of release 0.1.0 (`dependencies`).
"""
