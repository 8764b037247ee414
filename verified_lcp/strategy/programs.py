"""A verdict on a program, from one on its KKT conditions."""

from contextlib import suppress

from ..base.clock import Clock, OutOfTime
from ..problems.program import Program
from ..proof.claims import Claim
from ..proof.rules.kkt import kkt_point, no_kkt_point
from ..proof.rules.tree import NoSolution
from ..search.guesses.local_minimum import local_minimum
from ..search.witnesses.convexity import find_convexity
from .goal import Goal
from .prover import find_verdict, new_run
from .run import Answer


def prove_program(program: Program, goal: Goal, clock: Clock) -> Answer[Claim]:
    n, guess = len(program.c), None
    with suppress(OutOfTime):
        guess = local_minimum(program.kkt, n, clock)
    kkt = find_verdict(new_run(program.kkt, goal, guess, clock), seek_uniqueness=False)
    if kkt.found is None:
        return Answer(None, kkt.message)
    if isinstance(kkt.found, NoSolution):
        reason = "There is no minimiser: the program is infeasible or unbounded."
        return Answer(no_kkt_point(program, kkt.found), reason)
    note = "P is not proved positive semidefinite, so this is a KKT point, which may be no minimiser."
    try:
        convexity = find_convexity(program.P, clock)
    except OutOfTime:
        convexity, note = None, f"{note} {clock.explain_timeout()}."
    bits = goal.bits_for(kkt.found.enclosure.upper[:n]) + 8
    return Answer(kkt_point(program, kkt.found, convexity, bits), kkt.message if convexity else note)
