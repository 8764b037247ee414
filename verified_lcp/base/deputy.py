"""A forked copy of this process that carries on with a search, and can be stopped in any native call."""

from __future__ import annotations

import io
import os
import pickle
import select
import signal
import sys
import time
import warnings
from contextlib import suppress
from typing import Any, NoReturn

# Elsewhere there is no fork, or the system's libraries do not survive one.
AVAILABLE = sys.platform == "linux"


class Deputy:
    """Both processes return from the constructor. `shared` keeps its identity in the reply."""

    def __init__(self, shared: object) -> None:
        self._shared = shared
        reader, writer = os.pipe()
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self._pid = os.fork()
        except OSError:
            os.close(reader)
            os.close(writer)
            raise
        self.is_me = self._pid == 0
        self._pipe = writer if self.is_me else reader
        os.close(reader if self.is_me else writer)

    def reply(self, outcome: object) -> NoReturn:
        """End the deputy, without running the clean-ups that belong to its parent."""
        try:
            data = io.BytesIO()
            _Pickler(data, self._shared).dump(outcome)
            with open(self._pipe, "wb") as pipe:
                pipe.write(data.getbuffer())
        finally:
            os._exit(0)

    def wait(self, seconds: float) -> object:
        """The reply. Raise TimeoutError if it is late, and MemoryError if the deputy dies."""
        deadline, poll = time.monotonic() + seconds, select.poll()
        poll.register(self._pipe, select.POLLIN)
        try:
            with open(self._pipe, "rb") as pipe:
                while not poll.poll(1000 * min(max(deadline - time.monotonic(), 0), 3600)):
                    if time.monotonic() >= deadline:
                        raise TimeoutError
                return _Unpickler(pipe, self._shared).load()
        except (EOFError, pickle.UnpicklingError):
            raise MemoryError from None
        finally:
            with suppress(OSError):
                os.kill(self._pid, signal.SIGKILL)
                os.waitpid(self._pid, 0)


class _Pickler(pickle.Pickler):
    def __init__(self, file: io.BytesIO, shared: object) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._shared = shared

    def reducer_override(self, value: object) -> Any:
        # Unlike persistent_id, this is not called for each of a million integers.
        return (_the_shared_value, ()) if value is self._shared else NotImplemented


class _Unpickler(pickle.Unpickler):
    def __init__(self, file: io.BufferedReader, shared: object) -> None:
        super().__init__(file)
        self._shared = shared

    def find_class(self, module: str, name: str) -> object:
        return (
            (lambda: self._shared) if name == _the_shared_value.__name__ else super().find_class(module, name)
        )


def _the_shared_value() -> None:
    """Its name stands for the shared value in a reply."""
