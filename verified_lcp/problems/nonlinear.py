"""A complementarity problem whose w = f(x) is a graph of operations."""

from dataclasses import dataclass

from .bounds import Bounds
from .expressions import Node
from .posed import Source


@dataclass(frozen=True, eq=False)
class NonlinearProblem:
    nodes: list[Node]
    outputs: list[int]
    bounds: Bounds
    source: Source

    def fields(self) -> dict[str, object]:
        parts = {"nodes": self.nodes, "outputs": self.outputs, "bounds": self.bounds}
        return {"kind": "nonlinear", "source": self.source, **parts}
