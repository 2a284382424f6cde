"""Estimate any calibration by the simulated method of moments. docs/estimate.md has the method.

- `targets`: the moments to match, from the data or as given, with their covariance.
- `simulated_samples`: the same moments in the model, on draws that stay fixed.
- `estimator`: the search from each start, and the final step.
- `summary`: standard errors, sensitivity and the J test.
- `jobs`: the estimator in the workflow.
- `interface`, `result`: the function `macrofin.estimate`, and what it returns.
"""
