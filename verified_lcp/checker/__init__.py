"""The certificate checker: exact arithmetic, no search, and nothing but the standard library.

It follows docs/certificate.md and shares no code with the prover. Start reading at `claims.py`.
"""

from .document import budgeted, read_document
from .refusal import Rejected
from .verdict import Verdict, check, fingerprint, main, size_needed

__all__ = ["Rejected", "Verdict", "budgeted", "check", "fingerprint", "main", "read_document", "size_needed"]
