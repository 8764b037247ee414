"""Horn's matrix is copositive, but only just; and a matrix that is not P has a q with two solutions."""

from fractions import Fraction

import verified_lcp as vl

first_row = [Fraction(entry) for entry in (1, -1, 1, 1, -1)]
horn = [first_row[-i:] + first_row[:-i] for i in range(5)]
table = vl.classify(horn)
print(table)
assert table["copositive"].holds
assert vl.check(table).accepted

horn[0][1] -= Fraction(1, 10**30)
print(vl.classify(horn, "copositive"))

print(vl.classify([[1, 2], [2, 1]], "P"))
