"""Second-order solutions with Markov-switching regimes, and their filters.

The methods are those of Amisano and Tristani (2023), whose appendix the section numbers refer to.

- `solution`: `reduce`, which adds regimes to a perturbation solution, and the types it returns.
- `bonds`: yields, term premia and expected excess returns.
- `moments`: analytic moments and forecast error variance decompositions.
- `paths`: pruned simulations and generalised impulse responses.
- `state_space`: the state-space form that the filters take.
- `extended_kalman`: the prediction and update steps that the filters share.
- `kim_filter`: the approximate likelihood that estimation uses, and the smoother.
- `particle_filters`: two slower filters that measure the error of that approximation.
"""

from macrofin.dsge.switching.solution import reduce

__all__ = ["reduce"]
