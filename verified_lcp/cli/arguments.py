"""The command's options and its help."""

import argparse
import re
import sys
from typing import Any, NoReturn

from ..base.errors import InputError
from ..base.version import VERSION
from ..checker.budget import factor

_EPILOG = """examples:
  verified-lcp certify problem.json -o cert.json
  verified-lcp check cert.json --problem problem.json
  verified-lcp report cert.json --format latex

exit status:
  0 a solution exists, the class holds, or the certificate is accepted   1 the certificate is rejected
  2 bad input   3 proved to have no solution, or not to be in the class   4 undecided, or partial"""
_CERTIFY_EPILOG = """examples:
  verified-lcp certify problem.json --bits 256 -o cert.json
  verified-lcp certify M.csv q.csv --guess x.csv
  verified-lcp certify problems/*.json -o certificates --jobs 4

A JSON problem is {"M": [[2, 1], [1, 2]], "q": [-5, -6]}, with optional "lower" and "upper".
A CSV problem has n rows of n + 1 cells: M, then q."""
_AUDIT_EPILOG = """examples:
  verified-lcp audit problem.json x.txt --tol 1e-9
  verified-lcp audit problems answers --tol 1e-12 --backward --junit audit.xml

An answer is a row or a column of numbers, or the words "no solution".

exit status:
  0 every answer passes   1 one is wrong, missing or unusable   2 a bad problem or flag   4 undecided"""
_PATH_EPILOG = """example:
  verified-lcp path market.json --over tax 0 0.3 --quantity "output=coal + gas" -o cert.json

A problem is {"parameters": {"tax": 0.1}, "M": [[2, 1], [1, 2]], "q": ["tax - 5", -6]}.
--over is not needed if the file gives a range, as in "tax": [0, 0.3]."""

_GENERATE_EPILOG = """examples:
  verified-lcp generate --list
  verified-lcp generate degenerate --n 10 --count 100 -o corpus
  verified-lcp generate fathi --n 12 -o corpus --add

A txt problem is n, and then n lines that each hold a row of M and an entry of q.
A solution has one integer or fraction p/q on each line, or the words: no solution"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, **options)
        # By default -1/2 and -1e3 would be taken for options.
        self._negative_number_matcher = re.compile(r"-(\.?[0-9]|(?i:inf))")

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Take the word after one of these options as its value, even if it is -inf or -b."""
        words: list[str] = []
        for word in sys.argv[1:] if args is None else args:
            if words[-1:] and words[-1] in ("--M", "--q", "--lower", "--upper") and not word.startswith("--"):
                word = f"{words.pop()}={word}"
            words.append(word)
        return super().parse_known_args(words, namespace)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def _whole(text: str, least: int = 0) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) < least:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least {least}")
    return int(text)


def _positive(text: str) -> int:
    return _whole(text, 1)


def _add_reading(command: argparse.ArgumentParser, *, for_path: bool = False) -> None:
    add = command.add_argument_group("reading the problem").add_argument
    add(
        "--over",
        nargs=3,
        action="append",
        metavar=("NAME", "LO", "HI"),
        help="this parameter of a JSON problem takes every value from LO to HI",
    )
    add("--M", metavar="NAME", help="M is this variable or sheet of FILE, or this file")
    add(
        "--q", metavar="NAME", help="the same for q, or a number; --q b means Mx + b, and --q=-b means Mx - b"
    )
    add("--lower", metavar="X", help="the same for the lower bounds; -inf for none (default: 0)")
    add("--upper", metavar="X", help="the same for the upper bounds; inf for none (default: none)")
    add(
        "--format",
        metavar="F",
        help="json, csv, mtx, npy, npz, mat, xlsx, mps, lp, nl, nfg, fclib, fortran-rows|-columns"
        " or siconos[-lcp|-relay|-mlcp|-contact] (default: by content)",
    )
    add("--float64", action="store_true", help="read decimals as the nearest doubles, not as exact decimals")
    if for_path:
        command.set_defaults(game=False, program=False)
        return
    add("--game", action="store_true", help="the files hold payoffs A and B, or A alone for zero sum")
    add("--program", action="store_true", help="the named arrays are a linear or quadratic program")
    add("--M-radius", metavar="R", help="every entry of M is uncertain by this much")
    add("--q-radius", metavar="R", help="the same for q: a number, or a file with one for each entry")


def _add_layout(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add(
        "--digits",
        type=_positive,
        metavar="N",
        help="significant digits, rounded outward (default: up to 100, to suit the width)",
    )
    add("--full", action="store_true", help="do not abridge long vectors and lists")


def _add_certify(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="a problem, M and q in two files, or many problems; - is standard input",
    )
    add("-o", "--output", metavar="CERT", help="write the certificate here; for many problems, a folder")
    add("--nearby", metavar="CERT", help="if a nearby problem is solved, write its certificate here")
    add("--bits", type=_positive, metavar="N", help="the precision of the box (default: 53)")
    add("--width", metavar="W", help="raise the precision until the box is no wider than this")
    add("--guess", metavar="FILE", help="another solver's answer; its error is bounded")
    add("--quantity", action="append", metavar="NAME=FORMULA", help="also enclose this formula of the labels")
    add("--all", action="store_true", help="list every solution, and prove that there is no other")
    add("--limit", type=_positive, metavar="N", help="for a game: stop after this many equilibria")
    add("--exact", action="store_true", help="give the solution as exact fractions")
    add("--time-limit", metavar="SECONDS", help="for each problem (default: 300; inf for none)")
    add("--json", action="store_true", help="print one JSON object for each problem, with exact numbers")
    _add_layout(command)
    _add_reading(command)
    add = command.add_argument_group("many problems").add_mutually_exclusive_group().add_argument
    add(
        "-j", "--jobs", type=_positive, metavar="N", help="processes to use (default: one for each processor)"
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _add_audit(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("problem", metavar="PROBLEM", help="a problem, or a folder of them")
    add("answer", metavar="ANSWER", help="the solver's x, or a folder of files with the problems' stems")
    add("--tol", required=True, metavar="T", help="the largest error that passes")
    add("--backward", action="store_true", help="test the relative change in x and q that makes x a solution")
    add("-o", "--output", metavar="CERT", help="write the certificate here; for two folders, a folder")
    add("--junit", metavar="FILE", help="also write the verdicts as JUnit XML")
    add("--json", action="store_true", help="print one JSON object for each problem, with exact numbers")
    add("--time-limit", metavar="SECONDS", help="for each search (default: 300; inf for none)")
    add(
        "-j", "--jobs", type=_positive, metavar="N", help="processes to use (default: one for each processor)"
    )
    _add_reading(command)


def _add_path(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", help="a JSON problem with parameters; - is standard input")
    add("-o", "--output", metavar="CERT", help="write the certificate here")
    add("--plot", metavar="FILE", help="draw the path as .png, .pdf or .svg (needs matplotlib)")
    add(
        "--quantity",
        action="append",
        metavar="NAME=FORMULA",
        help="also prove its range and its trend",
    )
    add("--width", metavar="W", help="the most for a box's width, and for the excess of a quantity's range")
    add("--guess", metavar="FILE", help="a point near the solution at the lower end")
    add("--time-limit", metavar="SECONDS", help="then keep what is proved (default: 300; inf for none)")
    add("--json", action="store_true", help="print one JSON object, with exact numbers")
    _add_reading(command, for_path=True)


def _add_generate(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("family", nargs="?", metavar="FAMILY", help="such as degenerate or fathi")
    add("--list", action="store_true", help="name the families, and what each is known to break")
    add("--n", type=_positive, metavar="N", help="the size of each problem")
    add("--count", type=_positive, default=1, metavar="K", help="the number of problems (default: 1)")
    add("--seed", type=_whole, default=0, metavar="S", help="use the seeds S to S + K - 1 (default: 0)")
    add("--format", default="txt", metavar="F", help="txt, csv, json, mtx, npy or npz (default: txt)")
    add("-o", "--output", metavar="DIR", help="write DIR/problems and DIR/solutions")
    add("--add", action="store_true", help="add to a corpus that is there; no file is ever replaced")


def _add_check(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--problem", nargs="+", metavar="FILE", help="each must be about this problem: one file, or M and q"
    )
    command.add_argument("--json", action="store_true", help="print one JSON object for each certificate")
    command.add_argument("--formal", action="store_true", help="use the checker that is proved in Lean")
    _add_reading(command)


def _add_iterate(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("files", nargs="+", metavar="FILE", help="a problem, or M and q in two files; - is standard input")
    add(
        "--start",
        nargs=2,
        metavar=("A", "B"),
        help="the ends of the start box, as numbers or files (default: computed)",
    )
    add("--guess", metavar="FILE", help="a point near the solution, around which the start box is computed")
    add("-o", "--output", metavar="CERT", help="write a certificate that holds the iterates")
    add(
        "--form",
        choices=("auto", "printed", "range", "scaled", "preconditioned"),
        default="auto",
        help="of the step (default: auto)",
    )
    add("--arithmetic", choices=("arb", "mpmath"), default="arb", help="the interval library (default: arb)")
    add("--bits", type=_positive, metavar="N", help="the working precision (default: as --tol needs)")
    add("--tol", metavar="W", help="stop when no width exceeds this (default: 1e-6)")
    add("--max-steps", type=_whole, default=10_000, metavar="N", help="from each start box (default: 10000)")
    add(
        "--max-restarts",
        type=_whole,
        default=20,
        metavar="N",
        help="enlargements of a box with no solution (default: 20)",
    )
    add("--time-limit", metavar="SECONDS", help="for each step (default: 300; inf for none)")
    add("--plot", metavar="FILE", help="draw enclosures and widths as .png, .pdf or .svg (needs matplotlib)")
    add("--json", action="store_true", help="print one JSON object, with exact numbers")
    _add_layout(command)
    _add_reading(command)


def _add_classify(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", metavar="FILE", help="a square matrix, or a problem; - is standard input")
    add("--class", dest="name", metavar="CLASS", help="such as P, H or copositive (default: a table of all)")
    add("-o", "--output", metavar="CERT", help="write the certificate here")
    add("--time-limit", metavar="SECONDS", help="for all classes together (default: 300; inf for none)")
    add("--json", action="store_true", help="print one JSON object, with exact numbers")
    add("--full", action="store_true", help="do not abridge long vectors")
    add("--M", metavar="NAME", help="M is this variable or sheet of FILE")
    add("--format", metavar="F", help="as for certify (default: by content)")
    add("--float64", action="store_true", help="read decimals as the nearest doubles, not as exact decimals")
    add("--program", action="store_true", help="the named arrays are a linear or quadratic program")
    add("--M-radius", metavar="R", help="every entry of M is uncertain by this much")


def _add_report(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--format",
        choices=("text", "markdown", "latex", "csv", "lean"),
        help="(default: by the ending of -o, else text)",
    )
    command.add_argument(
        "-o", "--output", metavar="FILE", help="write the report here, instead of printing it"
    )
    command.add_argument(
        "--plot", metavar="FILE", help="also draw the iterates or the path, as .png, .pdf or .svg"
    )
    command.add_argument(
        "--show-guess", action="store_true", help="say how far a nonlinear search started from the solution"
    )
    command.add_argument(
        "--show",
        action="append",
        metavar="NAME",
        help="a row to show: a label, a quantity, or x[3] if there are no labels; repeat it for more",
    )
    command.add_argument("--caption", metavar="TEXT", help="of the table, as plain text")
    command.add_argument(
        "--notation",
        choices=("interval", "compact", "pm"),
        help="both ends, common digits once, or centre and radius (default: to suit each number)",
    )
    _add_layout(command)


def _add_bundle(command: argparse.ArgumentParser) -> None:
    command.add_argument("-o", "--output", metavar="DIR", required=True, help="the folder to write")
    _add_layout(command)


def parser() -> argparse.ArgumentParser:
    description = "Prove solutions of linear complementarity problems: x >= 0, w = Mx + q >= 0 and x'w = 0."
    top = _Parser(prog="verified-lcp", description=description, epilog=_EPILOG)
    top.add_argument("--version", action="version", version=f"verified-lcp {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND", title="commands")
    for name, add_options, purpose in (
        ("certify", _add_certify, "prove that a box holds a solution, or that there is none"),
        ("audit", _add_audit, "pass or fail another solver's answers"),
        ("path", _add_path, "prove what holds for every value of a parameter"),
        ("check", _add_check, "confirm certificates in exact arithmetic"),
        ("generate", _add_generate, "write test problems with exact answers"),
        ("classify", _add_classify, "prove that a matrix is in a class (status 0), or is not (3)"),
        ("iterate", _add_iterate, "run the min-max interval iteration"),
        ("report", _add_report, "check a certificate, and write its theorem and table"),
        ("bundle", _add_bundle, "check a certificate, and pack it with a stand-alone checker"),
    ):
        epilog = {
            "certify": _CERTIFY_EPILOG,
            "audit": _AUDIT_EPILOG,
            "path": _PATH_EPILOG,
            "generate": _GENERATE_EPILOG,
        }.get(name)
        command = commands.add_parser(
            name, help=purpose, description=f"{purpose.capitalize()}.", epilog=epilog
        )
        if name in ("check", "report", "bundle"):
            command.add_argument(
                "certificate",
                nargs="+" if name == "check" else None,
                metavar="CERT",
                help="a certificate file; - is standard input",
            )
            command.add_argument(
                "--budget", type=factor, metavar="N", help="allow the check N times the usual work and memory"
            )
        add_options(command)
    return top
