name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # pip clones this checkout
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - run: bash .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, python: "3.13" }
          - { os: macos-15-intel, python: "3.13" }
          - { os: ubuntu-latest, python: "3.13" }
          - { os: ubuntu-latest, python: "3.15", compile: immutables }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      MACROFIN_OFFLINE: "1"
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # for the tests of upgrading from an earlier release
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: make setup PYTHON=python${{ matrix.python }} COMPILE=${{ matrix.compile }}
      - run: make test
      - run: make ARGS=figures/pr2020/figure_3.pdf
