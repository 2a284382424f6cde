# A Dynare file, priced with habit preferences: the worked example of docs/dynare.md.
format: 1
paper: own_model
label: Pflueger and Rinaldi (2020) with sticky wages
calibration: config/models/sticky_wages.yaml
