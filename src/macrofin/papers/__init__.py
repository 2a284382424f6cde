"""One package for each paper: its settings, model, estimation, exhibits and published numbers.

- `pr2020`, `cpv2020`, `pr2022`, `p2025`: the habit papers. `habit_shared` has their common code.
- `cw2020`, `hkm2021`, `at2023`: the papers with other models.
- `own_model`: the standard exhibits for a user's Dynare file.
- `registry`: the list of papers, each with the class of its scenarios.
- `overrides`: validation of the parameter values that a scenario fixes.
- `report`: the chapters of the HTML report.
"""

from pathlib import Path


def published_file(paper: str) -> Path:
    """Return the path of the YAML file that holds a paper's published numbers."""
    return Path(__file__).parent / paper / "published.yaml"
