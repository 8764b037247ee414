"""One box for every problem within measurement error, and a problem with an irrational entry."""

from flint import arb

import verified_lcp as vl

# The second contact is on the point of opening: within the radii it is closed for some data only.
measured = vl.certify([[2, 1], [1, 3]], ["-2", "-1"], M_radius="0.001", q_radius="0.01")
print(measured)

irrational = vl.certify([[arb(2).sqrt(), 1], [0, 1]], [-3, -1])
print(irrational)

assert vl.check(measured).accepted
assert vl.check(irrational).accepted
