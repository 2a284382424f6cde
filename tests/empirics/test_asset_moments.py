"""Standard errors of the moments of returns."""

import numpy as np
import pandas as pd
import pytest

from macrofin.empirics.asset_moments import return_moments
from macrofin.empirics.return_errors import return_standard_errors


def test_standard_errors_are_the_spread_across_samples():
    """Oracle: draw many samples of 80 quarters."""
    covariance = [[70, -20, -5], [-20, 22, 10], [-5, 10, 12]]
    draws = np.random.default_rng(0).multivariate_normal([2, 1, 1], covariance, (2000, 80))
    columns = ["stock", "nominal_bond", "real_bond"]
    moments = pd.DataFrame(return_moments(pd.DataFrame(x, columns=columns)) for x in draws)
    errors = return_standard_errors(moments.mean().to_dict(), "2000Q1 to 2019Q4")
    assert errors == pytest.approx(moments.std().to_dict(), rel=0.06)


def test_a_return_that_never_varies_has_no_standard_errors():
    moments = return_moments(pd.DataFrame({"stock": [1.0, -2, 3, 0], "real_bond": 0.5}))
    errors = return_standard_errors(moments, "2000Q1 to 2000Q4")
    assert set(errors) == {"equity_volatility", "equity_premium", "equity_sharpe"}
