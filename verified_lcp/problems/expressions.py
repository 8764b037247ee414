"""Recording a Python function as a graph of operations, by calling it on symbols."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, NoReturn

from ..arithmetic.scalars import Interval, read_entry, shown
from ..base.errors import InputError
from ..base.limits import MAX_NODES
from .convert import is_scalar
from .posed import Source

# An operation's name, then the positions of its arguments or a variable's index, then any number.
Node = tuple[Any, ...]

_recording: ContextVar[bool] = ContextVar("recording", default=False)


def _number(value: Any) -> tuple[Fraction, Source]:
    number, source = read_entry(value)
    if isinstance(number, Interval):
        raise InputError("f must use single numbers, not intervals")
    return number, source


def _binary(operation: str, *, reflected: bool = False) -> Callable[[Expression, Any], Any]:
    def method(self: Expression, other: Any) -> Any:
        if not (isinstance(other, Expression) or is_scalar(other)):
            return NotImplemented  # Let an array apply the operation to each entry.
        pair = (self, Expression.of(other))
        return Expression(operation, pair[::-1] if reflected else pair)

    return method


class Expression:
    """A value that f has computed from x."""

    __slots__ = ("arguments", "detail", "operation", "source")

    def __init__(
        self,
        operation: str,
        arguments: tuple[Expression, ...] = (),
        detail: Any = None,
        source: Source = "exact",
    ) -> None:
        self.operation, self.arguments, self.detail, self.source = operation, arguments, detail, source

    @staticmethod
    def of(value: Any) -> Expression:
        return value if isinstance(value, Expression) else Expression("constant", (), *_number(value))

    __add__, __radd__ = _binary("add"), _binary("add", reflected=True)
    __sub__, __rsub__ = _binary("sub"), _binary("sub", reflected=True)
    __mul__, __rmul__ = _binary("mul"), _binary("mul", reflected=True)
    __truediv__, __rtruediv__ = _binary("div"), _binary("div", reflected=True)

    def __neg__(self) -> Expression:
        return Expression("sub", (Expression.of(0), self))

    def __pos__(self) -> Expression:
        return self

    def __pow__(self, exponent: Any) -> Expression:
        if isinstance(exponent, Expression):
            return Expression("mul", (exponent, self.log())).exp()
        return Expression("pow", (self,), *_number(exponent))

    def __rpow__(self, base: Any) -> Expression:
        return Expression.of(base) ** self

    # NumPy's functions of the same names call these.
    def sqrt(self) -> Expression:
        return self ** Fraction(1, 2)

    def exp(self) -> Expression:
        return Expression("exp", (self,))

    def log(self) -> Expression:
        return Expression("log", (self,))

    def _branch(self, *_: Any) -> NoReturn:
        raise InputError("f branches on x (with if, a comparison, abs, min or max), so it cannot be recorded")

    def _convert(self, *_: Any) -> NoReturn:
        raise InputError(
            "f turns x into a plain number (with float, int or the math module), so it cannot be recorded; "
            "use sqrt, exp and log from verified_lcp"
        )

    __bool__ = __abs__ = __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = _branch
    __float__ = __int__ = __complex__ = __round__ = __floor__ = __ceil__ = _convert

    def __hash__(self) -> int:
        return id(self)


def _apply(name: str, value: Any) -> Any:
    if isinstance(value, float) and not _recording.get():
        return getattr(math, name)(value)  # So that the same f serves a float solver.
    return getattr(Expression.of(value), name)()


def sqrt(value: Any) -> Any:
    """The square root, for use in the function given to `certify_nonlinear`."""
    return _apply("sqrt", value)


def exp(value: Any) -> Any:
    """The exponential, for use in the function given to `certify_nonlinear`."""
    return _apply("exp", value)


def log(value: Any) -> Any:
    """The natural logarithm, for use in the function given to `certify_nonlinear`."""
    return _apply("log", value)


def record(f: Callable[[list[Any]], Any], n: int) -> tuple[list[Node], list[int], set[Source]]:
    """The nodes of f, the positions of its n outputs, and how its numbers were given."""
    if not callable(f):
        raise InputError(f"f must be a function, not {shown(f)}")
    token = _recording.set(True)
    try:
        values = f([Expression("x", (), i) for i in range(n)])
        if isinstance(values, Expression) or not hasattr(values, "__iter__"):
            raise InputError("f must return a list")
        outputs = [Expression.of(value) for value in values]
    except InputError:
        raise
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError) as error:
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from None
        allowed = "It may use + - * / ** and sqrt, exp and log from verified_lcp"
        raise InputError(f"f failed on a list of {n} symbols: {error}. {allowed}") from error
    finally:
        _recording.reset(token)
    if len(outputs) != n:
        raise InputError(f"f returned {len(outputs)} values, but the guess has {n} entries")
    return _listed(outputs, n)


def _listed(outputs: list[Expression], n: int) -> tuple[list[Node], list[int], set[Source]]:
    """Each distinct operation once, after its arguments. A long sum is too deep for recursion."""
    nodes: dict[Node, int] = {}
    positions: dict[int, int] = {}
    sources, stack = set(), outputs[::-1]
    while stack:
        top = stack[-1]
        if waiting := [argument for argument in top.arguments if id(argument) not in positions]:
            stack += reversed(waiting)
            continue
        if top.operation == "x" and top.detail >= n:
            raise InputError("f uses a symbol that is left over from another call")
        arguments = [positions[id(argument)] for argument in top.arguments]
        node = (top.operation, *arguments, *([] if top.detail is None else [top.detail]))
        positions[id(stack.pop())] = nodes.setdefault(node, len(nodes))
        sources.add(top.source)
        if len(nodes) > MAX_NODES:
            raise InputError(f"f has more than {MAX_NODES:,} operations")
    return list(nodes), [positions[id(output)] for output in outputs], sources
