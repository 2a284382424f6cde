"""The habit model: linear macro dynamics, and the nonlinear asset prices that they imply.

Investors have Campbell and Cochrane's (1999) habit preferences. The state of the economy is the
vector Y of macro states together with ŝ, the log surplus consumption ratio less its steady state.
Read the first four modules in this order:

dynamics         `MacroDynamics`, the law of motion of Y; `macro/` has the papers' models
economy          `Preferences`, and the `Economy` that combines them with the dynamics
solution         `solve`, which prices stocks and bonds with one of the solvers in `pricing/`
simulation       simulated paths of the states, prices and returns

The others use a solution:

samples          `simulate`: a simulated sample as a data frame
moments, runs    unconditional moments, averaged over independent simulations
responses        impulse responses
announcements    asset prices around policy announcements
term_structure   prices and yields of bonds and equity strips by maturity
dividends        dividends and the price-dividend ratio
history          risk aversion in the actual data, from the ŝ that `filtering/` infers
arguments        checks on the arguments of these functions
accuracy/        independent checks of the solvers
"""
