"""Amisano and Tristani (2023): uncertainty regimes and long-term interest rates.

Section numbers such as A.6 and B.3 refer to the paper's online appendix. docs/amisano-tristani.md
lists our departures from it.

- `model`, `parameters`: the equations and steady state; the priors and fixed values.
- `likelihood`, `coordinates`: the log posterior, and the unbounded parameters that it takes.
- `modes`, `sampling`, `posterior`: the search for modes, the Metropolis chains and their summary.
- `implications`: moments, impulse responses, variance decompositions and risk premia.
- `filtering`: the regimes by date, and the comparison of the filters.
- `comparison`: the statistics for the comparison across papers.
- `results`, `scenario`, `archive_key`: the stored results, and the settings that they depend on.
- `exhibits`: the tables and figures.
"""
