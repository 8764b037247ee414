"""Arithmetic that rounds, and bounds its own error: Arb, mpmath and binary64."""
