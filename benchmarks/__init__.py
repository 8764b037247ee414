"""Timings beside other solvers. `python -m benchmarks` runs them; docs/performance.md has the method."""
