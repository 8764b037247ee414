"""Certificates that must be rejected, each with the check that rejects it."""

from tests.checker.faults import (
    basis,
    claims,
    encoding,
    existence,
    limits,
    reductions,
    trees,
    trimming,
    uniqueness,
)

FAULTS = [
    fault
    for module in (encoding, limits, claims, existence, basis, uniqueness, trees, trimming, reductions)
    for fault in module.FAULTS
]
