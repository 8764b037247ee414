"""The parts of a theorem in Lean, as they are collected."""

import re
from dataclasses import dataclass, field

from ..checker.reading.formulas import KINKS, Node, Parameter, Quantities
from . import terms

_OPERATORS = {"add": ("+", 1), "sub": ("-", 1), "mul": ("*", 2), "div": ("/", 2)}
_POWER, _APPLIED, _ATOM = 3, 4, 5  # how tightly they bind, after the operators
# A formula with more characters or nodes than these stays a list of nodes.
MAX_FORMULA_LENGTH, MAX_WRITTEN_NODES = 400, 60


@dataclass
class Draft:
    n: int
    quantities: Quantities
    parameters: list[Parameter] = field(default_factory=list)
    definitions: list[str] = field(default_factory=list)
    node_counts: list[int] = field(default_factory=list)  # of each list of nodes
    # What the theorem is stated for, beside the field.
    hypotheses: list[str] = field(default_factory=list)
    # Each statement, with its proof from `holds`, which is the claim as the checker knows it.
    statements: dict[str, str] = field(default_factory=dict)

    def define(self, name: str, kind: str, value: str, comment: str = "") -> str:
        heading = f"/-- {comment} -/\n" if comment else ""
        if (definition := f"{heading}noncomputable def {name} : {kind} := {value}") not in self.definitions:
            self.definitions.append(definition)
        return name

    def formulas(self, name: str, nodes: list[Node], outputs: list[int]) -> str:
        """Define a list of nodes, and prove that each output is the formula that a reader would write."""
        count = len(self.definitions)
        self.define(name, "Formulas", terms.listed(terms.node(node, self.parameters) for node in nodes))
        if len(self.definitions) == count:
            return name
        self.node_counts.append(len(nodes))
        written = _written(nodes, self.parameters) if len(nodes) <= MAX_WRITTEN_NODES else [""] * len(nodes)
        if facts := [f"{name}.value t x {k} = {written[k]}" for k in sorted(set(outputs)) if written[k]]:
            self.definitions.append(
                f"example (K : Type) [OrderedField K] (t x : Nat → K) :{terms.NEW_LINE}"
                + f" ∧{terms.NEW_LINE}".join(facts)
                + f" := by\n  write_out {name}"
            )
        return name

    def quantity(self, name: str) -> str:
        """It keeps its name if that is plain, and otherwise has its number in the problem's list."""
        is_plain = re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII)
        label = name if is_plain else list(self.quantities).index(name)
        nodes = self.quantities[name]
        return self.formulas(f"Quantity.«{label}»", nodes, [len(nodes) - 1])


def _written(nodes: list[Node], parameters: list[Parameter]) -> list[str]:
    """Each node in the usual notation, or "" if that is too long."""
    found: list[tuple[str, int]] = []

    def operand(k: int, tightness: int) -> str:
        return found[k][0] if found[k][1] >= tightness else f"({found[k][0]})"

    for node in nodes:
        operation, arguments = node.operation, node.arguments
        if operation in _OPERATORS:
            symbol, tightness = _OPERATORS[operation]
            text = f"{operand(arguments[0], tightness)} {symbol} {operand(arguments[1], tightness + 1)}"
        elif operation == "pow":
            text, tightness = f"{operand(arguments[0], _APPLIED)} ^ ({node.number} : Int)", _POWER
        elif operation in KINKS:
            text, tightness = " ".join([operation, *(operand(k, _ATOM) for k in arguments)]), _APPLIED
        elif operation == "constant":
            text = terms.exact(node.number)
            tightness = _ATOM if text.isdigit() else 0
        else:
            text = f"t {parameters.index(node.parameter)}" if node.parameter else f"x {node.positions[0]}"
            tightness = _APPLIED
        is_short = len(text) <= MAX_FORMULA_LENGTH and all(found[k][0] for k in arguments)
        found.append((text if is_short else "", tightness))
    return [text for text, _ in found]
