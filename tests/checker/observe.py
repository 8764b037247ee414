"""What the checker did: the check that failed, and what it paid."""

import math

from verified_lcp.checker import check
from verified_lcp.checker.budget import Budget


def failed_check(certificate):
    """Its name, which is empty if the certificate is accepted."""
    verdict = check(certificate)
    assert verdict.accepted == (not verdict.reason)
    return verdict.reason.rpartition("[")[2].removesuffix("]")


def cost(operation, *arguments, **options):
    with Budget(math.inf) as paid:
        operation(*arguments, **options)
    return paid
