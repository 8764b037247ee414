import pytest

from tests.checker import build as b
from tests.checker.faults.chains import AT_ONE, VALID, chain, emptied, move
from tests.checker.valid import NEAR_ONE, ONE, SQUARE, TWO_BELOW, WAVERING
from verified_lcp.checker import check

PAIR = b.lcp([[1, 0], [0, 1]], [-1, -1])  # solved by (1, 1) alone
AT_ONES, WHOLE = b.point(1, 1), [(0, 3), (0, 3)]
ONLY_ONES, DOMINANT = move("unique", existence=AT_ONES), b.contraction(1, 1)
ARCH = b.nonlinear([["x", 0], ["pow", 0, "2"], ["constant", "1"], ["sub", 2, 1]])  # 1 - x²
TOP_OF_ARCH = b.preconditioned([1], ["1/10"], [0], [], [["-1/2"]], bits=20)
NEGATED = move(matrix=[[-1]])


def halved(at, last=(0, 3)):
    return chain(ONE, AT_ONE, (0, 3), last, move("split", index=0, at=at), move(), move())


def beyond_the_solutions(*trims):
    """[3, 4] meets what the min-max rule proves, though the solutions end at 1."""
    trimming = {"box": b.text([(0, 4)]), "trims": list(trims)}
    only = move("unique", existence=b.minmax([0], [4], ["1/100"]), trimming=trimming)
    return emptied(WAVERING, (3, 4), only, uniqueness=b.contraction(1))


def arch_cut_to(lo, hi):
    """x² - 1 is 9/16 at 5/4, with slopes from 1 to 4. So its zero is from 11/16 to 71/64."""
    return chain(ARCH, TOP_OF_ARCH, ("1/2", 2), (lo, hi), NEGATED)


ACCEPTED = VALID | {
    "emptied by the bounds of one index": emptied(PAIR, [(0, 3), (-2, -1)]),
    "emptied by uniqueness at one index": emptied(PAIR, [(0, 3), (2, 3)], ONLY_ONES, uniqueness=DOMINANT),
    "emptied by a trimmed enclosure": beyond_the_solutions(["upper", 0, "2", [b.combine(-1)]]),
    "halved at the lower end": halved(0),
    "halved at the upper end": halved(3),
    "with two bits": chain(SQUARE, NEAR_ONE, ("1/2", 2), ("1/2", "9/8"), move(bits=2)),
    "scaled where not free": chain(ONE, AT_ONE, (0, 3), (1, 1), move(matrix=[[2]])),
    "dropped where not free": chain(PAIR, AT_ONES, WHOLE, [(0, 3), (1, 1)], move(matrix=[[0, 0], [0, 1]])),
    "with a negative slope": chain(TWO_BELOW, b.point(2), ("3/2", 2), (2, 2), move()),
    "negated, nonlinear": arch_cut_to("11/16", "71/64"),
}

REFUSED = {
    "labelled from 1": (
        "chain-labels",
        b.edited(b.edited(VALID["to a point"], "claim.iterates.0.k", 1), "claim.iterates.1.k", 2),
    ),
    "halved below the box": ("split-inside-box", halved(-1, (-1, 3))),
    "enclosure not trimmed": ("unique-kept", beyond_the_solutions()),
    "enclosure kept at one index": (
        "unique-kept",
        chain(PAIR, AT_ONES, WHOLE, [(0, 3), (2, 3)], ONLY_ONES, uniqueness=DOMINANT),
    ),
    "box inside at one index": (
        "cut-inside",
        chain(PAIR, AT_ONES, WHOLE, [(0, 3), (-1, 3)], move(box=[(0, 3), (-1, 3)]), move()),
    ),
    "negated, raised too far": ("cut-lower", arch_cut_to("89/128", 2)),
    "negated, lowered too far": ("cut-upper", arch_cut_to("1/2", "141/128")),
    "negated, with radii": (
        "cut-excludes",
        emptied(b.lcp([[-1]], [0], "-inf", q_radius=[1]), ("1/2", 2), NEGATED),
    ),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_chains_written_by_hand_are_accepted(name: str) -> None:
    verdict = check(ACCEPTED[name])
    assert verdict.accepted, verdict.reason
    assert verdict.status == ACCEPTED[name]["claim"]["status"]


@pytest.mark.parametrize("name", REFUSED)
def test_chains_that_nearly_hold_are_refused(name):
    failing, certificate = REFUSED[name]
    assert check(certificate).reason.endswith(f"[{failing}]")
