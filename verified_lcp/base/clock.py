"""The time limit of one call, with its record of what was tried and its progress display."""

import math
import multiprocessing
import sys
import time
from typing import Any, Self

DEFAULT_SECONDS = 300
_QUIET_SECONDS = 2


class OutOfTime(Exception):
    pass


class Clock:
    def __init__(self, limit: float = DEFAULT_SECONDS) -> None:
        self.limit = float(limit)
        self.tried: list[str] = []
        self._stage, self._started = "", time.monotonic()
        self._bar: Any = None
        self._shown = sys.stderr is not None and sys.stderr.isatty() and not multiprocessing.parent_process()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    @property
    def remaining(self) -> float:
        return self.limit - (time.monotonic() - self._started)

    def begin(self, stage: str) -> None:
        self._stage = stage
        self.tick()
        if stage not in self.tried:
            self.tried.append(stage)

    def tick(self, detail: str = "") -> None:
        """Raise OutOfTime if the limit has passed."""
        elapsed = time.monotonic() - self._started
        if elapsed >= self.limit:
            raise OutOfTime
        if self._shown and elapsed > _QUIET_SECONDS:
            self._show(elapsed, f"{self._stage}{detail}")

    def _show(self, elapsed: float, text: str) -> None:
        bar = self._bar
        if bar is None:
            from tqdm import tqdm

            limited = math.isfinite(self.limit)
            layout = "{desc} |{bar}| {n:.0f} s of {total:.0f} s" if limited else "{desc} | {n:.0f} s"
            total = self.limit if limited else None
            bar = self._bar = tqdm(total=total, bar_format=layout, leave=False, miniters=0)
        bar.set_description_str(text, refresh=False)
        bar.update(elapsed - bar.n)

    def explain_timeout(self) -> str:
        tried = f" Tried: {', '.join(self.tried)}." if self.tried else ""
        return f"The time limit of {self.limit:g} s was reached.{tried} Raise time_limit"
