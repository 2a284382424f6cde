"""The simulated method of moments (SMM), for any model.

- `moment_matching`: fit parameters within bounds to a vector of moments.
- `local_search`: constrained optimisers for models that evaluate many points in one call.
- `standard_errors`: numerical Jacobians, the sandwich covariance and a Wald test.
- `inference`: errors, sensitivity, identification and the J test, under diagonal weights.

The habit papers' objective, which matches VAR impulse responses, is in `papers.habit_shared`.
"""
