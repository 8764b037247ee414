"""Certificates that must be rejected, each with the check that rejects it."""

from tests.checker.faults import claims, encoding, existence, limits, reductions, trees, trimming, uniqueness

FAULTS = [
    fault
    for module in (encoding, limits, claims, existence, uniqueness, trees, trimming, reductions)
    for fault in module.FAULTS
]
