"""Normal forms, which show that an expression is exactly 0. See docs/certificate/nonlinear.md.

A form is a sum of rational multiples of monomials in atoms. The steps are the checker's, so it agrees.
They are valid only at a point where every node is defined.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

import flint

from ...problems.expressions import Node, arguments_of

Monomial = tuple[tuple[int, Fraction | int], ...]  # Atoms in rising order, with exponents other than 0.
Form = dict[Monomial, Fraction]

_MOST_WORK = 3_000_000
_MOST_BITS = 1_000_000


class TooLong(Exception):
    """The forms have outgrown what a checker would take."""


def constant(value: Fraction | int) -> Form:
    return {(): Fraction(value)} if value else {}


def _monomial(factors: Iterable[tuple[int, Fraction | int]]) -> Monomial:
    exponents: dict[int, Fraction | int] = defaultdict(int)
    for atom, exponent in factors:
        exponents[atom] += exponent
    return tuple(sorted(item for item in exponents.items() if item[1]))


class Forms:
    """Numbers the atoms. `relations[atom] = (d, rest)` says that atom^d = rest."""

    def __init__(self) -> None:
        self.atoms: dict[object, int] = {}
        self.relations: dict[int, tuple[int, Form]] = {}
        self.work = 0

    def _atom(self, *key: object) -> int:
        return self.atoms.setdefault(key, len(self.atoms))

    def symbol(self, *key: object) -> Form:
        return {((self._atom(*key), 1),): Fraction(1)}

    def in_root(self, coefficients: Iterable[Fraction]) -> Form:
        """A polynomial in the root, from its constant term up."""
        return {_monomial([(self._atom("root"), k)]): c for k, c in enumerate(coefficients) if c}

    def define_root(self, polynomial: Sequence[Fraction]) -> None:
        rest = self.in_root(-c / polynomial[-1] for c in polynomial[:-1])
        self.relations[self._atom("root")] = len(polynomial) - 1, rest

    def plus_product(self, total: Form, a: Form, b: Form) -> Form:
        """total + a b, multiplied out."""
        self.work += len(a) * len(b) + len(total) // 100
        result = dict(total)
        for first, c in a.items():
            for second, d in b.items():
                monomial = _monomial(first + second) if first and second else first or second
                if value := result.pop(monomial, 0) + c * d:
                    result[monomial] = value
                self.work += (value.numerator.bit_length() + value.denominator.bit_length()) ** 2 >> 20
                if self.work > _MOST_WORK:
                    raise TooLong
        return result

    def _bracket(self, a: Form) -> Form:
        key = "bracket", frozenset(a.items())
        self.relations[self._atom(*key)] = 1, a
        return self.symbol(*key)

    def _single(self, a: Form) -> Form:
        return self._bracket(a) if len(a) > 1 else a

    def times(self, a: Form, b: Form) -> Form:
        """Sums stay in brackets, as most cancel before they need to be multiplied out."""
        if any(a) and any(b):
            a, b = self._single(a), self._single(b)
        return self.plus_product({}, a, b)

    def power(self, a: Form, p: Fraction) -> Form:
        if p in (0, 1) or not a:
            return a if p else constant(1)
        ((monomial, c),) = self._single(a).items()
        if p.denominator > 1 and (c < 0 or len(monomial) > 1 or any(e % 2 == 0 for _, e in monomial)):
            ((monomial, c),) = self._bracket(a).items()
        if (size := max(abs(c.numerator), c.denominator).bit_length() - 1) * abs(p) > _MOST_BITS:
            raise TooLong
        if p.denominator > 1 and c != 1:
            order = min(p.denominator, size + 1)  # A higher root of c is irrational anyway.
            root = Fraction(*(int(flint.fmpz(part).root(order)) for part in c.as_integer_ratio()))
            if root**order == c:
                c = root
            else:
                monomial, c = monomial + next(iter(self._bracket(constant(c)))), Fraction(1)
        return {_monomial((atom, e * p) for atom, e in monomial): c**p.numerator}

    def _function(self, name: str, a: Form) -> Form:
        if name == "exp":
            return {_monomial((self._atom(name, m), c) for m, c in a.items()): Fraction(1)}
        if a == constant(name == "log"):
            return constant(name == "cos")
        return self.symbol(name, frozenset(a.items()))

    def of_nodes(
        self, nodes: list[Node], wanted: set[int], variable: Callable[[int], Form]
    ) -> dict[int, Form]:
        """The forms of the wanted nodes, and of those that they are computed from."""
        needed, forms = set(wanted), dict[int, Form]()
        for position in reversed(range(len(nodes))):
            if position in needed:
                needed.update(arguments_of(nodes[position]))
        for position in sorted(needed):
            node = nodes[position]
            parts = [forms[k] for k in arguments_of(node)]
            match node[0]:
                case "x":
                    form = variable(node[1])
                case "constant":
                    form = constant(node[1])
                case "pi":
                    form = self.symbol("pi")
                case "add" | "sub":
                    form = self.plus_product(parts[0], constant(1 if node[0] == "add" else -1), parts[1])
                case "mul":
                    form = self.times(*parts)
                case "div":
                    form = self.times(parts[0], self.power(parts[1], Fraction(-1)))
                case "pow":
                    form = self.power(parts[0], node[2])
                case name:
                    form = self._function(name, parts[0])
            forms[position] = form
        return forms

    def vanishes(self, a: Form) -> bool:
        """Whether nothing is left once denominators are cleared and the relations used, the latest first."""
        done = len(self.atoms)
        while left := [atom for m in a for atom, _ in m if atom < done and atom in self.relations]:
            done = max(left)
            degree, rest = self.relations[done]
            lowest = math.floor(min(dict(m).get(done, 0) for m in a))
            a = self.plus_product({}, a, {_monomial([(done, max(-lowest, 0))]): Fraction(1)})
            lowered = self.plus_product({}, rest, {((done, -degree),): Fraction(1)})
            while high := {m: c for m, c in a.items() if dict(m).get(done, 0) >= degree}:
                a = self.plus_product({m: c for m, c in a.items() if m not in high}, high, lowered)
        return not a
