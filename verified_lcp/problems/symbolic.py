"""Reading SymPy expressions as a graph of operations. Only a caller that has SymPy gets here."""

import operator
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from ..arithmetic.scalars import shown
from ..base.errors import InputError
from .expressions import METHODS, Expression, Graph, graph, pi


def _listed(items: Any, name: str) -> list[Any]:
    if isinstance(items, str | set | frozenset | dict):
        raise InputError(f"{name} must be a list, not {shown(items)}")
    return list(items) if hasattr(items, "__iter__") or hasattr(items, "shape") else [items]


def translate(f: Any, variables: Any, n: int | None) -> tuple[Graph, list[str]]:
    """The graph of the expressions, and the names of the variables."""
    try:
        import sympy
    except ImportError:
        raise InputError("variables= is for SymPy expressions, but SymPy is not installed") from None

    expressions, symbols = _listed(f, "f"), _listed(variables, "variables")
    for symbol in symbols:
        if not getattr(symbol, "is_symbol", False):
            raise InputError(f"variables must be SymPy symbols, but one is {shown(symbol)}")
    known = {symbol: Expression("x", (), i) for i, symbol in enumerate(symbols)}
    if len(known) < len(symbols):
        raise InputError("a symbol is repeated in variables")
    if len(expressions) != len(symbols) or not symbols:
        raise InputError(f"f has {len(expressions)} expressions for {len(symbols)} variables")
    if n not in (None, len(symbols)):
        raise InputError(f"there are {len(symbols)} variables, but the guess has {n} entries")
    known |= {sympy.pi: pi, sympy.E: Expression.of(1).exp()}

    @cache
    def read(term: Any) -> Any:
        if term in known:
            return known[term]
        if term.is_Rational or term.is_Float:
            exact = sympy.Rational(term)
            value = Fraction(int(exact.p), int(exact.q))
            return Expression("constant", (), value, "binary" if term.is_Float else "exact")
        if getattr(term, "is_symbol", False):
            raise InputError(f"the symbol {shown(term)} is not among the variables")
        name = type(term).__name__
        combine = {"Add": operator.add, "Mul": operator.mul, "Pow": operator.pow}.get(name)
        # A function that the user has merely named "exp" is not SymPy's.
        if not (combine or name in METHODS) or type(term) is not getattr(sympy, name, None):
            raise InputError(f"{shown(term)} is not supported; see docs/nonlinear.md for what f may use")
        parts = [read(part) for part in term.args]
        if name == "log" and len(parts) == 2:
            return parts[0].log() / parts[1].log()
        return reduce(combine, parts) if combine else getattr(parts[0], name)()

    outputs = []
    for i, term in enumerate(expressions):
        try:
            if isinstance(term, str):
                raise InputError("it is text, not a SymPy expression")
            outputs.append(read(term) if isinstance(term, sympy.Basic) else Expression.of(term))
        except (InputError, RecursionError) as error:
            cause = error if isinstance(error, InputError) else "it is nested too deeply"
            raise InputError(f"f, entry {i + 1}: {cause}") from None
    return graph(outputs, len(symbols)), [str(symbol) for symbol in symbols]
