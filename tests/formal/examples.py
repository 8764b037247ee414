"""The certificates at hand. `python -m tests.formal.examples` writes the paper's again, as Lean files."""

from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from tests.checker import faults, valid
from verified_lcp import checker
from verified_lcp.formal.theorem import lean_file

ROOT = Path(__file__).parents[2]
PAPER = sorted((ROOT / "proofs" / "certificates").glob("*.json"))


def paper_theorem(path):
    return lean_file(checker.read_document(path), standalone=False)


def valid_certificates():
    """Those of the checker's tests, and the frozen ones, by name."""
    found = dict(valid.VALID)
    for module in iter_modules(faults.__path__):
        more = getattr(import_module(f"{faults.__name__}.{module.name}"), "VALID", {})
        named = more.items() if isinstance(more, dict) else enumerate(more)
        found |= {f"{module.name} {name}": entry for name, entry in named if more is not valid.VALID}
    for path in sorted((ROOT / "tests" / "frozen").glob("v*/*.json*")):
        if checker.check(path):
            found[f"{path.parent.name} {path.name}"] = checker.read_document(path)
    return found


if __name__ == "__main__":
    for certificate in PAPER:
        certificate.with_suffix(".lean").write_text(paper_theorem(certificate), encoding="utf-8")
