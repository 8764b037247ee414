"""The checker's entry point, taking this package's results and problems as well as files."""

import os
from typing import Any

from .. import checker


def check(certificate: Any, problem: Any = None) -> checker.Verdict:
    """Check a certificate: a path, JSON data or a result. A false or malformed one is not `accepted`.

    With `problem`, a Problem or the path of a problem file, the certificate must be about that problem.
    """
    if callable(getattr(certificate, "certificate", None)):
        certificate = certificate.certificate()
    if problem is None:
        return checker.check(certificate)
    # Imported here so that a plain check loads nothing outside the standard library.
    from ..base.errors import InputError
    from ..formats import read_problem
    from ..proof.certificate import problem_document

    if isinstance(problem, str | os.PathLike):
        problem = read_problem(problem)
    elif not hasattr(problem, "source"):
        raise InputError("problem must be a Problem or the path of a problem file")
    return checker.check(certificate, problem_document(problem))
