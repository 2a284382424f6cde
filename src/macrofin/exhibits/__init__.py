"""Tables, figures, the scorecard and the report. Formatting only: no result is computed here.

An exhibit is a table or a figure. Each paper builds its own from these parts, in papers/*/exhibits.

- Tables: `table` (the class `Table`, and its LaTeX, CSV and HTML), `cells` (regression columns).
- Figures: `figure` (the style and the class `Chart`), `plotted` and `figure_labels` (the numbers
  and the text, read back from a figure), `figure_data` (both as CSV).
- Both: `files` (output paths), `floats` (LaTeX floats), `macros` (numbers as LaTeX macros),
  `status` (labels such as TEST RUN), `records` (what later rules read), `text` (escaping),
  `mathematics` (users' TeX names), `wording` (another central bank's terms).
- The scorecard, which compares our numbers with the papers': `published`, `scorecard`,
  `scorecard_figure`.
- The report: `sections`, `report` (HTML), `document` (LaTeX), `pdf` (compilation).
"""
