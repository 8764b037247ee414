"""The portfolio of least variance that returns at least 8%, with no short sales."""

import verified_lcp as vl

covariance = [["0.04", "0.006", "0"], ["0.006", "0.09", "0.012"], ["0", "0.012", "0.01"]]
budget, returns = [1, 1, 1], ["0.08", "0.12", "0.03"]

result = vl.certify_qp(covariance, [0, 0, 0], [budget, returns], l=[1, "0.08"], u=[1, None], lower=0)
print(result)
print("Exactly:", *result.exact())
assert result.optimal
assert vl.check(result).accepted
