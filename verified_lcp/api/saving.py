"""Saving a certificate so that the checker's default budget, which goes by the file's size, pays for it."""

import json
import re
from typing import Any

from .. import checker
from ..base.files import Path, write_atomically
from ..checker.budget import Budget
from ..proof.certificate import serialised

# The check of a plain proof costs a tenth of this or so for each byte of its text.
_UNITS_PER_BYTE = 4000
# A file of this size is given over a minute, which is ample for trees and nonlinear functions too.
_AMPLE_BYTES = 2_000_000
_PLAIN_WITNESSES = {"existence", "uniqueness", "convexity", "exclusion"}
_DIGITS_ALIKE = bytes.maketrans(b"123456789", b"000000000")


def save_certificate(path: Path, certificate: dict[str, Any] | bytes) -> None:
    """Write a certificate, or its text. The rare proof that is short but slow to check is padded."""
    document = json.loads(certificate) if isinstance(certificate, bytes) else certificate
    text = certificate if isinstance(certificate, bytes) else serialised(certificate)

    def least_size(stored: int) -> int:
        return 0 if _surely_paid_for(document, text, stored) else checker.size_needed(document)

    write_atomically(path, text, least_size=least_size)


def _surely_paid_for(document: dict[str, Any], text: bytes, stored: int) -> bool:
    """A quick test, which spares most certificates the check that measures their cost."""
    budget = Budget()
    budget.grant(stored)
    if _UNITS_PER_BYTE * len(text) > budget.work:
        return False
    if b"0" * 2000 in text.translate(_DIGITS_ALIKE) or re.search(rb'"size":\d{4}', text):
        return False  # long integers are divided in quadratic time
    if stored >= _AMPLE_BYTES:
        return True
    if document["problem"]["kind"] == "matrix":
        return False  # one word can stand for all principal minors
    plain = len(text) < 4000 or (set(document["witness"]) <= _PLAIN_WITNESSES and b'"tree"' not in text)
    return plain and document["problem"]["kind"] != "nonlinear"
