"""Checking a whole certificate, from Python or from the command line."""

import argparse
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import decode
from .canonical import digest, same_problem
from .claims import check_claim
from .document import CANNOT_OPEN, read_document
from .problems import Problem, decode_problem
from .refusal import Rejected, require

FORMAT = "verified-lcp-certificate"
VERSIONS = (1, 2)  # version 2 only adds to version 1

Source = str | os.PathLike[str] | dict[str, Any]


@dataclass(frozen=True)
class Verdict:
    """If `accepted`, `claim` is proved. Otherwise `reason` says what failed; the claim may still be true."""

    accepted: bool
    reason: str = ""
    claim: str = ""
    status: str = ""

    def __bool__(self) -> bool:
        return self.accepted


def check(source: Source, problem: dict[str, Any] | None = None) -> Verdict:
    """Check a certificate, given as a path or as parsed JSON. A bad or missing file is a rejection.

    If `problem` is given, in the form of a certificate's "problem", the certificate must be about it.
    """
    try:
        return _accept(source, problem)[0]
    except Rejected as error:
        return Verdict(accepted=False, reason=str(error))


def fingerprint(problem_json: dict[str, Any]) -> str:
    """Return the SHA-256 of the problem's canonical form. Raise `Rejected` if it is malformed."""
    return digest(decode_problem(problem_json))


def _accept(source: Source, expected: object) -> tuple[Verdict, Problem]:
    try:
        document = read_document(source) if isinstance(source, str | os.PathLike) else source
        decode.tag(document, "the certificate", "format", [FORMAT])
        version = document.get("version")
        require(type(version) is int and version in VERSIONS, "version", "the version must be 1 or 2")
        decode.fields(document, "the certificate", ["format", "version", "problem", "claim", "witness"])
        problem = decode_problem(document["problem"])
        if expected is not None:
            same = same_problem(problem, _decode_expected(expected))
            require(same, "same-problem", "the certificate is about a different problem")
        status, claim = check_claim(problem, document["claim"], document["witness"])
    except MemoryError:
        raise Rejected("limit-memory", "there is not enough memory to check the certificate") from None
    return Verdict(accepted=True, claim=claim, status=status), problem


def _decode_expected(value: object) -> Problem:
    try:
        return decode_problem(value)
    except Rejected as error:
        raise Rejected(error.check, f"in the problem to compare with: {error.reason}") from None


def main(argv: Sequence[str] | None = None) -> int:
    """Check one file. Return 0 if accepted, 1 if rejected, and 2 for bad usage or an unreadable file."""
    parser = argparse.ArgumentParser(description="Check a verified-lcp certificate in exact arithmetic.")
    parser.add_argument("certificate", help="a JSON file, which may be gzipped")
    try:
        path = parser.parse_args(argv).certificate
    except SystemExit as stop:
        return 2 if stop.code else 0
    try:
        verdict, problem = _accept(path, None)
    except Rejected as error:
        print(f"REJECTED\n{error}".encode("ascii", "backslashreplace").decode())
        return 2 if error.check == CANNOT_OPEN else 1
    print(f"ACCEPTED\n{verdict.claim}\nProblem fingerprint (SHA-256): {digest(problem)}")
    return 0
