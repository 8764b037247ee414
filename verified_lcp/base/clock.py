"""The time limit of one call, with its record of what was tried and its progress display."""

import math
import sys
import threading
import time
from collections.abc import Callable
from contextvars import ContextVar
from copy import copy
from typing import Any, Self, TypeVar, cast

from . import deputy

DEFAULT_SECONDS = 300
_QUIET_SECONDS = 2
T = TypeVar("T")


class OutOfTime(Exception):
    pass


class _Replied(BaseException):
    """Carries the deputy's outcome past the search, which it has finished for us."""


class Clock:
    """Searches call `tick` between steps. A native call cannot, so before one that might outlast the limit,
    the search goes on in a deputy process. If that is late, OutOfTime is raised where it was forked."""

    def __init__(self, limit: float = DEFAULT_SECONDS) -> None:
        self.limit = self._end = float(limit)
        self.tried: list[str] = []
        self._stage, self._started = "", time.monotonic()
        self._overrun = max(self.limit / 5, 1) / 2  # The rest of what is promised goes on returning.
        self._may_fork, self._shared = False, object()
        self._deputy: deputy.Deputy | None = None
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def run(self, search: Callable[[], T], shared: object) -> T:
        """What the search returns. It must be picklable, and may refer to `shared`."""
        self._may_fork, self._shared = deputy.AVAILABLE and math.isfinite(self.limit), shared
        token = _running.set(self)
        outcome: object
        try:
            outcome = search()
        except _Replied as reply:
            outcome = reply.args[0]
        except BaseException as error:
            outcome = error
        _running.reset(token)
        self._may_fork = False
        try:
            self.__exit__()
        finally:
            if self._deputy:
                self._deputy.reply(outcome)
        if isinstance(outcome, BaseException):
            raise outcome
        return cast(T, outcome)

    def ending_sooner(self, seconds: float) -> Self:
        """A clock for the same limit that leaves this one so many seconds."""
        sooner = copy(self)
        sooner._end -= seconds
        sooner._overrun = min(self._overrun, max(seconds / 4, 0.5)) if seconds else self._overrun
        return sooner

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining(self) -> float:
        return self._end - self.elapsed

    def begin(self, stage: str) -> None:
        self._stage = stage
        self.tick()
        if stage not in self.tried:
            self.tried.append(stage)

    def tick(self, detail: str = "") -> None:
        """Raise OutOfTime if the limit has passed."""
        elapsed = time.monotonic() - self._started
        if elapsed >= self._end:
            raise OutOfTime
        # Steps that nobody announces grow as a search goes on. Other threads would make a fork a risk.
        if self._may_fork and elapsed > max(self.limit / 10, 0.1) and threading.active_count() == 1:
            self._hand_over()
        if elapsed > _QUIET_SECONDS and _has_terminal():
            self._show(elapsed, f"{self._stage}{detail}")

    def _hand_over(self) -> None:
        self._may_fork = False
        try:
            forked = deputy.Deputy(self._shared)
        except OSError:
            return
        if forked.is_me:
            self._deputy = forked
            return
        try:
            raise _Replied(forked.wait(self.remaining + self._overrun))
        except TimeoutError:
            raise OutOfTime from None

    def _show(self, elapsed: float, text: str) -> None:
        bar = self._bar
        if bar is None:
            from tqdm import tqdm

            threadless = type("Bar", (tqdm,), {"monitor_interval": 0})
            limited = math.isfinite(self.limit)
            layout = "{desc} |{bar}| {n:.0f} s of {total:.0f} s" if limited else "{desc} | {n:.0f} s"
            total = self.limit if limited else None
            bar = self._bar = threadless(total=total, bar_format=layout, leave=False, miniters=0)
        bar.set_description_str(text, refresh=False)
        bar.update(elapsed - bar.n)

    def explain_timeout(self) -> str:
        tried = f" Tried: {', '.join(self.tried)}." if self.tried else ""
        return f"The time limit of {self.limit:g} s was reached.{tried} Raise time_limit"

    def explain_memory(self) -> str:
        return f"There is not enough memory{f' for {self._stage}' if self._stage else ''}."


_running: ContextVar[Clock | None] = ContextVar("clock", default=None)


def expect(seconds: float) -> None:
    """Announce a step that cannot tick, with a generous estimate of its time."""
    clock = _running.get()
    if clock and clock._may_fork and seconds > clock._overrun and seconds > clock.remaining + clock._overrun:
        clock._hand_over()


def _has_terminal() -> bool:
    pool = sys.modules.get("multiprocessing")
    return sys.stderr is not None and sys.stderr.isatty() and not (pool and pool.parent_process())
