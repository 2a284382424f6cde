"""Calibrations: sets of parameter values in the papers' units, and the models that they define.

- `calibration`: the `Calibration` class, and the shipped calibrations (the YAML files here).
- `parameters`: each parameter's meaning, unit and range, and the conversion of units.
- `dynare`: calibrations whose macro model comes from Dynare.
- `dynare_source`, `ties`, `starter`: their keys and files, their parameters that follow the
  preferences, and a calibration file to start from.
- `load`: read a calibration of either kind, by name or from a file.
- `pricing`: solve a calibration, and warn of an inaccurate grid or implausible returns.
"""
