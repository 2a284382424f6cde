# The environment that `make` sets up, for conda: `conda env create --file environment.yml`.
# The libraries come from the same pinned files, so that both give the same numbers.
name: macrofin
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - --requirement requirements.txt
      - --editable .
