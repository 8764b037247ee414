"""The proof rules.

A rule takes a witness from anywhere, tests the conditions of docs/certificate.md, and returns what is
then proved, or None. Where it cannot afford an exact value it uses a bound on the safe side.
"""
