import pytest

from tests.checker.faults.chains import VALID
from verified_lcp.checker import check


@pytest.mark.parametrize("name", VALID)
def test_chains_written_by_hand_are_accepted(name: str) -> None:
    verdict = check(VALID[name])
    assert verdict.accepted, verdict.reason
    assert verdict.status == VALID[name]["claim"]["status"]
