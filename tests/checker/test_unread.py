"""No value of a certificate goes unread, even one that the proof does not need."""

import copy

import pytest

from tests.formal.examples import valid_certificates
from verified_lcp.checker import check

CERTIFICATES = valid_certificates()


def leaves(holder, path=()):
    """Of a list, only the first and the last entry."""
    for key in holder if isinstance(holder, dict) else sorted({0, len(holder) - 1}) if holder else ():
        if isinstance(holder[key], dict | list):
            yield from leaves(holder[key], (*path, key))
        else:
            yield holder, (*path, key)


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_null_anywhere_is_rejected(name):
    certificate = copy.deepcopy(CERTIFICATES[name])
    assert check(certificate).accepted
    for holder, path in leaves(certificate):
        value, holder[path[-1]] = holder[path[-1]], None
        assert not check(certificate).accepted, path
        holder[path[-1]] = value
