"""What users publish, as the public functions prove it by default."""

import numpy as np

import verified_lcp as vl

M, Q = [[2, 1], [1, 2]], [-5, -6]
T, S = vl.Parameter("t", 0, 10), vl.Parameter("s", 0, 1)
ALPHA, BETA = "\U0001d6fc", "\U0001d6fd"  # JSON writes each as two halves


def market():
    problem = vl.Problem([[1, 0, -1], [0, 1, -1], [1, 1, 1]], [1 + T, 5 + T / 4, -12], labels=["c", "g", "p"])
    return vl.certify_path(problem, quantities={"emissions": "c + g / 4", "revenue": "t * (c + g / 4)"})


def block_triangular(n=24):
    """A P-matrix that is neither an H-matrix nor definite, and too large for a case analysis."""
    block = [[1, 0, 3], [3, 1, 0], [0, 3, 1]]
    return [[block[i % 3][j % 3] if i // 3 == j // 3 else 0 for j in range(n)] for i in range(n)]


COVERED = {
    "P": lambda: vl.certify(block_triangular(), [-1] * 24),
    "radii": lambda: vl.certify(M, Q, M_radius="1/100", q_radius="1/10"),
    "friction": lambda: vl.certify(M, Q, [0, "-1/2"], [None, "1/2"], friction_index=[-1, 0]),
    "Gram": lambda: vl.certify(vl.Gram([[1, 0], [1, 1], [0, 1]]), [-1, -1, -1]),
    "kinks": lambda: vl.certify_nonlinear(
        lambda x: [3 * x[0] - abs(x[1]) - 1, 4 * x[1] + np.maximum(x[0], 1) - np.minimum(x[1], 2) - 5], [0, 0]
    ),
    "quantity": lambda: vl.certify(M, Q, quantities={"share": lambda x: x[0] / (x[0] + x[1])}),
    "range": lambda: vl.certify([[1, 1], [1, 1]], [-1, -1], quantities={"first": lambda x: x[0]}),
    "program": lambda: vl.certify_qp(M, Q, [[1, 1]], u=[2], quantities={"total": lambda x: x[0] + x[1]}),
    "path": market,
    "moving bound": lambda: vl.certify_path([[1]], [-5], upper=[T], quantities={"x": lambda x: x[0]}),
    "all values": lambda: vl.certify(M, [-5 - T, -6]),
    "backward error": lambda: vl.audit((M, Q), ["1.333", "2.333"], tol="1e-3", backward=True),
    "odd names": lambda: vl.certify(
        M, Q, quantities=dict.fromkeys([ALPHA, BETA, "theorem", 'a"»-/'], lambda x: -(x[0] ** 2))
    ),
    "many quantities": lambda: vl.certify(
        [[2]], [-1], quantities={f"q{k}": lambda x: x[0] for k in range(65)}
    ),
}

# Each with words that the reason must hold.
NOT_COVERED = {
    "pi": lambda: vl.certify([[1]], ["-pi"]),
    "a root": lambda: vl.certify([[1]], ["-sqrt(2)"]),
    "'utility' is a formula with log": lambda: vl.certify(
        M, Q, quantities={"utility": lambda x: vl.log(x[0])}
    ),
    "nonlinear function": lambda: vl.certify_nonlinear(lambda x: [x[0] ** 3 - 2], [1]),
    "curved path": lambda: vl.certify_path([[1 + T]], [-1]),
    "several parameters": lambda: vl.certify(M, [-5 - T, -6 + S]),
    "round friction cones": lambda: vl.certify_contact(W=[[1, 0], [0, 1]], q=[-1, 2], mu=["1/2"]),
}
