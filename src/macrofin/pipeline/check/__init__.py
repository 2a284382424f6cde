"""The reproducibility check: compare a build with the results stored in archive/.

docs/check.md describes it for users, and workflow/rules/check.smk has its rules.

- `items`: the tables, figures and estimates to check, and the data that each depends on.
- `quantities`: the numbers that are taken from each item for the comparison.
- `tolerances`: how far a number may differ from its archived value.
- `comparison`: the comparison of the numbers, and the check as a whole.
- `readers`, `printed`, `p_values`: the finished files, against the numbers behind them.
- `labels`: the headers, legends and macros that the numbers stand under, against the archive.
- `report`: the differences found, and the message that describes them.
- `refresh`: writing the archive from a build.

A *margin* is the tolerance for Monte Carlo error. Margins are measured by repeating the build with
several seeds, and are stored in archive/SCENARIO/margins.json.
"""
