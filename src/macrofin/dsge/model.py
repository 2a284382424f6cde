"""A model as sympy equations, E_t f(y_{t+1}, y_t, y_{t−1}, u_t) = 0, with standard normal u."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
import sympy

from macrofin.arrays import Array
from macrofin.dsge.derivatives import Derivatives
from macrofin.errors import SettingsError


class Variable(sympy.Symbol):
    """An endogenous variable. Its name ends in (+1) or (-1) if it is not today's value."""


class Shock(sympy.Symbol):
    """Today's value of an independent standard normal innovation."""


def variables(names: str) -> tuple[Variable, ...]:
    """Declare endogenous variables.

    Parameters
    ----------
    names
        The names, separated by spaces, such as "c k a".

    Returns
    -------
    tuple[Variable, ...]
        Today's value of each. Units are those of the equations: write exp(c) if c is a log.
    """
    return tuple(Variable(name, real=True) for name in names.split())


def shocks(names: str) -> tuple[Shock, ...]:
    """Declare shocks.

    Parameters
    ----------
    names
        The names, separated by spaces.

    Returns
    -------
    tuple[Shock, ...]
        Independent standard normals. The equations multiply them by their standard deviations.
    """
    return tuple(Shock(name, real=True) for name in names.split())


def parameters(names: str) -> tuple[sympy.Symbol, ...]:
    """Declare parameters.

    Parameters
    ----------
    names
        The names, separated by spaces.

    Returns
    -------
    tuple[sympy.Symbol, ...]
        One symbol for each. `perturbation.solve` takes their values by these names.
    """
    return tuple(sympy.Symbol(name, real=True) for name in names.split())


def lead(expression: sympy.Expr) -> sympy.Expr:
    """Shift an expression one quarter later.

    Parameters
    ----------
    expression
        It must contain no shock, and no variable that already has a lead.

    Returns
    -------
    sympy.Expr
        Its value next quarter, not its expectation: that is taken around the whole equation.
    """
    return _shift(expression, +1)


def lag(expression: sympy.Expr) -> sympy.Expr:
    """Shift an expression one quarter earlier.

    Parameters
    ----------
    expression
        It must contain no shock, and no variable that already has a lag.

    Returns
    -------
    sympy.Expr
        Its value last quarter. A variable that appears with a lag is a state.
    """
    return _shift(expression, -1)


def _shift(expression: sympy.Expr, quarters: int) -> sympy.Expr:
    def shifted(symbol: sympy.Symbol) -> sympy.Symbol:
        name, _, date = symbol.name.removesuffix(")").partition("(")
        moved = int(date or 0) + quarters
        if abs(moved) > 1:
            raise SettingsError(
                f"{name} is {abs(moved)} quarters away from today. Add a variable that equals "
                "its lead or its lag."
            )
        return Variable(f"{name}({moved:+})" if moved else name, real=True)

    if any(isinstance(symbol, Shock) for symbol in expression.free_symbols):
        raise SettingsError(f"Cannot shift the shock in {expression}. Set a variable equal to it.")
    return expression.xreplace({symbol: shifted(symbol) for symbol in expression.atoms(Variable)})


class Model:
    """Equations, differentiated once up to `order`, to be solved at any parameters.

    Parameters
    ----------
    equations
        One for each variable: expressions whose expectation today is zero. Every symbol that is
        neither a variable nor a shock is a parameter.
    variables
        From `variables`, in the order of the solution's rows.
    shocks
        From `shocks`, in the order of the solution's arguments and of simulated shocks.
    discounts
        Log discount factors between today and next quarter, by name, with which
        `bonds.log_prices` prices bonds.
    order
        The highest order to which the model can be solved: 1, 2 or 3.
    """

    def __init__(
        self,
        equations: Sequence[sympy.Expr],
        variables: Sequence[Variable],
        shocks: Sequence[Shock],
        *,
        discounts: Mapping[str, sympy.Expr] | None = None,
        order: int = 3,
    ) -> None:
        if order not in (1, 2, 3):
            raise SettingsError(f"The order of a perturbation is 1, 2 or 3, not {order}.")
        if len(equations) != len(variables):
            raise SettingsError(
                f"The model has {len(equations)} equations for {len(variables)} variables."
            )
        discounts = discounts or {}
        present = set().union(*(e.free_symbols for e in [*equations, *discounts.values()]))
        self.order, self.discounts = order, list(discounts)
        self.variables, self.shocks = [y.name for y in variables], [u.name for u in shocks]
        # Positions among the variables: those that appear with a lead, and those with a lag.
        self.forward = [i for i, y in enumerate(variables) if lead(y) in present]
        self.states = [i for i, y in enumerate(variables) if lag(y) in present]

        arguments = [lead(variables[i]) for i in self.forward] + list(variables)
        arguments += [lag(variables[i]) for i in self.states] + list(shocks)
        parameters = sorted(present.difference(arguments), key=str)
        if undeclared := [x.name for x in parameters if isinstance(x, Variable | Shock)]:
            raise SettingsError(
                f"The equations use {undeclared[0]}, which the model does not list. Add it to "
                "`variables` or `shocks`."
            )
        self.parameters = [parameter.name for parameter in parameters]
        self.equations = Derivatives(equations, arguments, parameters, order)
        self.log_discounts = Derivatives(list(discounts.values()), arguments, parameters, order)

    def point(self, values: Mapping[str, float]) -> tuple[Array, Array]:
        """Arrange a steady state and parameters into the two vectors that `Derivatives` takes.

        Parameters
        ----------
        values
            The steady state of every variable and the value of every parameter, by name.

        Returns
        -------
        Array
            (arguments,): the leads, today's values, the lags and the shocks, in the steady state.
        Array
            (parameters,), in the order of `self.parameters`.
        """
        if missing := [name for name in self.variables + self.parameters if name not in values]:
            raise SettingsError(f"No value is given for {', '.join(missing)}.")
        steady = np.array([values[name] for name in self.variables], dtype=float)
        parts = [steady[self.forward], steady, steady[self.states], np.zeros(len(self.shocks))]
        return np.concatenate(parts), np.array([values[n] for n in self.parameters], dtype=float)

    def blocks(self, jacobian: Array) -> list[Array]:
        """Split a Jacobian into the blocks of the leads, current values, lags and shocks.

        Parameters
        ----------
        jacobian
            (rows, arguments), with the arguments in the order of `point`.

        Returns
        -------
        list[Array]
            The columns of the leads, of today's values, of the lags and of the shocks.
        """
        sizes = map(len, (self.forward, self.variables, self.states, self.shocks))
        ends = itertools.accumulate(sizes, initial=0)
        return [jacobian[:, start:end] for start, end in itertools.pairwise(ends)]
