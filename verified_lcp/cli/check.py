"""`verified-lcp check`. Without --problem it needs nothing but the standard library."""

from argparse import Namespace

from ..api.checking import problem_json
from ..base.errors import InputError
from ..checker import verdict
from .inputs import any_problem_from, certificate_file, radii, use_standard_input_once
from .statuses import Exit


def run(arguments: Namespace) -> Exit:
    files, problem = arguments.problem or [], None
    use_standard_input_once(arguments.certificate, arguments.q, arguments.q_radius, *files)
    if not files and any(
        getattr(arguments, name) for name in ("q", "format", "float64", "M_radius", "q_radius")
    ):
        raise InputError("the options for reading a problem need --problem FILE")
    with certificate_file(arguments.certificate) as path:
        if files:
            problem = any_problem_from(files, arguments, radii(arguments))
        status = Exit(verdict.run(path, problem_json(problem), arguments.budget, "  "))
    if status != Exit.PROVED:
        return status
    if files:
        print("The certificate is about the given problem.")
    else:
        print("The problem is the one inside the certificate. To compare it with yours, add --problem FILE.")
    return Exit.PROVED
