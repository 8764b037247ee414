"""Proofs for linear complementarity problems. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import certify, solve_all
    from .batch import certify_many
    from .boxes import certify_box
    from .checking import check
    from .errors import InputError
    from .formats import read_problem, read_vector
    from .minmax import iterate
    from .models.expressions import exp, log, sqrt
    from .models.games import equilibria
    from .models.nonlinear import certify_nonlinear
    from .models.qp import certify_qp
    from .problem import Problem
    from .report import format_report, plot_iterates, write_bundle
    from .results import Result, SolutionSet

__version__ = "0.1.0"

# Loaded on first use, so that checking a certificate imports no numerical library.
_HOMES = {
    "InputError": "errors",
    "Problem": "problem",
    "Result": "results",
    "SolutionSet": "results",
    "certify": "api",
    "certify_box": "boxes",
    "certify_many": "batch",
    "certify_nonlinear": "models.nonlinear",
    "certify_qp": "models.qp",
    "check": "checking",
    "equilibria": "models.games",
    "exp": "models.expressions",
    "format_report": "report",
    "iterate": "minmax",
    "log": "models.expressions",
    "plot_iterates": "report",
    "read_problem": "formats",
    "read_vector": "formats",
    "solve_all": "api",
    "sqrt": "models.expressions",
    "write_bundle": "report",
}

__all__ = [
    "InputError",
    "Problem",
    "Result",
    "SolutionSet",
    "certify",
    "certify_box",
    "certify_many",
    "certify_nonlinear",
    "certify_qp",
    "check",
    "equilibria",
    "exp",
    "format_report",
    "iterate",
    "log",
    "plot_iterates",
    "read_problem",
    "read_vector",
    "solve_all",
    "sqrt",
    "write_bundle",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
