"""The guesses that are worth a proof attempt, from the cheapest to the most thorough."""

from collections.abc import Iterator

import numpy as np

from ..clock import Clock
from .active_set import active_set, sweeps
from .interior import interior_point
from .lemke import Lemke
from .scaled import Guess, Scaled
from .standard_form import StandardForm

PIVOTING_UP_TO = 6000  # A tableau is dense.
_EXACT_PIVOTING_UP_TO = 40
_PIVOTING_BITS = 320


def quick_guesses(scaled: Scaled, start: Guess | None, clock: Clock) -> Iterator[Guess]:
    """Guesses from a few factorisations."""
    clock.begin("active-set steps")
    if start is None:
        swept = scaled.n >= 300 and (scaled.problem.M.diagonal > 0).all()
        start = scaled.guess_at(sweeps(scaled, clock) if swept else np.zeros(scaled.n))
    if found := active_set(scaled, start.states, clock, 20):
        yield found
    if scaled.is_sparse:
        yield from _interior_guesses(scaled, clock)


def _interior_guesses(scaled: Scaled, clock: Clock) -> Iterator[Guess]:
    clock.begin("an interior-point method")
    if central := interior_point(scaled, clock):
        yield active_set(scaled, central.states, clock, 60) or central


def pivoting_guesses(scaled: Scaled, start: Guess | None, seeds: range, clock: Clock) -> Iterator[Guess]:
    """The ends of Lemke's paths. Each is found in doubles, then again with the precision to be right."""
    if scaled.n > PIVOTING_UP_TO or not scaled.movable.any():
        return
    form = StandardForm(scaled, split=False)
    forms = [form, StandardForm(scaled, split=True)] if form.unsigned.any() else [form]
    for seed in seeds:
        for form in forms:
            supports = [form.unsigned]
            if start is not None and seed == 0:
                supports.insert(0, form.support(start))
            elif seed % 2:
                supports = [form.unsigned | (np.random.default_rng(seed).random(form.n) < 0.25)]
            for support in supports:
                yield from _path_ends(Lemke(form, support, seed, clock), thorough=seed == 0)
    if seeds.start == 0 and not scaled.is_sparse and scaled.n > _EXACT_PIVOTING_UP_TO:
        yield from _interior_guesses(scaled, clock)


def _path_ends(path: Lemke, *, thorough: bool) -> Iterator[Guess]:
    path.clock.begin("Lemke's method")
    if found := path.in_doubles():
        yield found
    elif not thorough:
        return
    n = path.form.n
    path.clock.begin("pivoting in high precision")
    bits = None if n <= _EXACT_PIVOTING_UP_TO else _PIVOTING_BITS
    if found := path.precisely(path.checkpoint, bits):
        yield found
    if not thorough or n > 300:
        return
    # Data that span more than the precision can have misled the path from its first step.
    spread = _exponent_spread(path.form)
    if found or spread > 60 or n <= _EXACT_PIVOTING_UP_TO:
        bits = bits and 2 * bits + 4 * spread
        if (bits or path.checkpoint is not path.start) and (found := path.precisely(path.start, bits)):
            yield found


def _exponent_spread(form: StandardForm) -> int:
    exponents = np.concatenate([form.M.exponents(), form.q.exponents()])
    present = exponents[exponents > exponents.min()] if exponents.min() < -(2**23) else exponents
    return int(np.ptp(present)) if len(present) else 0
