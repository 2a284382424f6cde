# The only run that contacts the data's publishers. It shows when an address or a layout has changed.
name: Publishers

on:
  schedule:
    - cron: "17 6 * * 2"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    env:
      FRED_API_KEY: ${{ secrets.FRED_API_KEY }} # optional
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make setup
      - run: . .venv/bin/activate && snakemake --cores 8 --config data=required
      - run: . .venv/bin/activate && snakemake --cores 8 check --config data=required
