"""Linear and quadratic programs."""

from collections.abc import Iterator
from typing import Any

from .. import data
from ..data import Datum
from ..decimals import exact_text, readable
from ..tables import Column, Table
from .kind import Kind


class Program(Kind):
    problem_kind = "qp"
    subject = "quadratic program"
    answers = "KKT points"
    item = "KKT point"

    def setting(self) -> str:
        task = "of minimising $x^T Px/2 + c^T x$"
        if not self.facts.problem.A.height:
            return f"{task} over all $x$. A KKT point is an $x$ with $Px + c = 0$."
        return (
            f"{task} subject to $l <= Ax <= u$. A KKT point is a feasible $x$ with multipliers $y$ such that"
            " $Px + c + A^T y = 0$, where $y_i > 0$ only if $(Ax)_i = u_i$,"
            " and $y_i < 0$ only if $(Ax)_i = l_i$."
        )

    def data(self) -> Iterator[Datum]:
        program = self.facts.problem
        yield data.matrix("P", program.P)
        yield data.vector("c", program.c)
        if program.A.height:
            yield data.matrix("A", program.A)
            yield from data.bounds(program.bounds)

    def headline(self) -> str:
        if self.facts.status == "no_solution":
            return "there is no KKT point, and so no minimiser"
        return f"a {'global minimiser' if self.claim['optimal'] else 'KKT point'} lies in this box"

    def further_claims(self) -> Iterator[str]:
        for objective in self.scalars():
            value = readable(objective.lower[0], objective.upper[0], self.layout.digits)
            verb = "is" if value.lower == value.upper else "lies in"
            yield f"The objective there {verb} ${value.text(compact=False)}$."

    def method(self) -> str:
        return super().method() + "; $P$ is positive semidefinite" * bool(self.witness.get("convexity"))

    def json_extras(self) -> dict[str, Any]:
        objective = self.claim.get("objective")
        return {"objective": objective and [exact_text(end) for end in objective]}

    def tables(self) -> Iterator[Table]:
        if "box" in self.claim:
            x, y = self.claim["box"], self.claim["multipliers"]
            yield Table("", [Column("x", x.lower, x.upper)], self.facts.labels)
            if len(y.lower):
                yield Table("Multipliers", [Column("y", y.lower, y.upper)])

    def scalars(self) -> Iterator[Column]:
        if "objective" in self.claim:
            lower, upper = self.claim["objective"]
            yield Column("objective", [lower], [upper])

    def caption(self) -> str:
        multipliers = ", and its multipliers $y$" * bool(len(self.claim["multipliers"].lower))
        return f"The box that holds a KKT point $x${multipliers}."
