"""`verified-lcp bundle`."""

import shlex
from argparse import Namespace

from ..report.bundle import write_bundle
from ..report.escaping import plain
from .inputs import certificate_file
from .statuses import Exit


def run(arguments: Namespace) -> Exit:
    with certificate_file(arguments.certificate) as path:
        files = write_bundle(
            path,
            arguments.output,
            arguments.digits,
            full=arguments.full,
            budget=arguments.budget,
        )
    folder = files[0].parent
    print(plain(f"Wrote {', '.join(file.name for file in files)} in {folder}"))
    command = ["python", "-I", "-S", str(folder / "check.pyz"), str(folder / "certificate.json")]
    print(plain(f"Confirm with: {shlex.join(command)}"))
    return Exit.PROVED
