"""A pytest plugin that collects the tests once, and runs them on each mutant in a forked process.

The mutant replaces a function's code in memory; no file changes.
"""

import gc
import os
import resource
import signal
import sys
import time
from collections import defaultdict
from importlib import import_module
from types import FunctionType

import pytest

from tests.mutation.mutants import PACKAGE

_SECONDS_A_TEST = 5
_BYTES = 3 * 2**30


class Runner:
    """If `traced`, the tests first run unchanged, which shows that they pass and what each one calls."""

    def __init__(self, mutants, *, traced):
        self.mutants, self.traced = mutants, traced
        self.survivors = None
        self._callers, self._seconds = defaultdict(set), {}
        self._killers = defaultdict(list)
        self._error = None

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        # Taking the error away saves pytest from writing a traceback.
        if call.excinfo:
            self._error, call.excinfo = call.excinfo.value, None

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Failed("some tests could not be collected")
        for item in session.items if self.traced else ():
            self._trace(item)
        for path in {mutant.path for mutant in self.mutants if mutant.path.stem != "__main__"}:
            import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
        functions = {
            (found.__code__.co_filename, found.__qualname__): found
            for found in gc.get_objects()
            if type(found) is FunctionType
        }
        gc.freeze()
        self.survivors = [
            mutant
            for mutant in self.mutants
            if self._survives(mutant, functions[str(mutant.path), mutant.name], session.items)
        ]
        return True

    def _passes(self, item):
        self._error = None
        item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        return self._error is None

    def _trace(self, item):
        called, start = set(), time.perf_counter()
        sys.settrace(lambda frame, *_: called.add(frame.f_code))
        passed = self._passes(item)
        sys.settrace(None)
        if not passed:
            raise RuntimeError(f"{item.nodeid} fails without a mutant") from self._error
        self._seconds[item] = time.perf_counter() - start
        for code in called:
            self._callers[code.co_filename, code.co_qualname].add(item)

    def _relevant(self, mutant, items):
        """The tests to run, with those likely to fail soonest first."""
        folder = "checker" if mutant.path.parent.name == "checker" else "proof"
        items = [item for item in items if item.path.parent.name == folder]
        if not self.traced:
            names = f"test_{mutant.path.stem}", "test_accepted", "test_rejected"
            return sorted(items, key=lambda item: item.path.stem not in names)
        callers = self._callers[str(mutant.path), mutant.name]
        quickest = sorted((item for item in items if item in callers), key=self._seconds.get)
        return list(dict.fromkeys([*(i for i in self._killers[mutant.path] if i in callers), *quickest]))

    def _survives(self, mutant, function, items):
        tests, original = self._relevant(mutant, items), function.__code__
        # Set before the fork, so that a fault here is not taken for a kill.
        function.__code__ = mutant.code()
        reader, writer = os.pipe()
        if not (child := os.fork()):
            try:
                self._run_until_failure(tests, writer)
            finally:
                os._exit(0)
        function.__code__ = original
        os.close(writer)
        with open(reader, "rb") as pipe:
            passed = len(pipe.read())
        os.waitpid(child, 0)
        if passed < len(tests):
            self._killers[mutant.path].insert(0, tests[passed])
        return passed == len(tests)

    def _run_until_failure(self, tests, writer):
        """Write a byte for each test that passes. Running out of time or memory is a failure."""
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))
        for item in tests:
            signal.alarm(_SECONDS_A_TEST)
            if not self._passes(item):
                return
            os.write(writer, b".")
