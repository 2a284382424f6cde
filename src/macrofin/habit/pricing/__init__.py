"""The two solvers for asset prices. Both iterate the pricing equation over maturities.

claims             that recursion, each asset's payoff, and the `Prices` that a solver returns
existence          whether the consumption claim has a finite price
risk_neutral       prices without risk premia, in closed form
paper_grid         the papers' solver: multilinear interpolation on their fixed grid
grid_limits        the states and maturities that it cannot price
converged          the accurate solver, which refines its grid until it meets a tolerance
quadratic          its recursion, with log prices that are quadratic in the macro states
quadratic_steps    its integrals over the shocks
quadratic_prices   its prices, evaluated at any state
probes             the states at which it estimates its error
surplus_axis       its grid for surplus consumption
directions         its dimension reduction, for models with many states
log_sums, search   compiled helpers: log-sum-exp and binary search
"""
