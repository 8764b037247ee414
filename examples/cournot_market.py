"""The equilibrium of ten firms that compete in quantities, to 50 digits."""

from fractions import Fraction

import verified_lcp as vl

COSTS = (5, 3, 8, 5, 1, 3, 7, 4, 6, 3)
BETAS = [Fraction(hundredths, 100) for hundredths in (120, 100, 90, 60, 150, 100, 70, 110, 95, 75)]
ELASTICITY = Fraction("1.2")


def marginal_loss(x):
    supply = sum(x)
    price = (5000 / supply) ** (1 / ELASTICITY)
    return [
        cost + (10 * output) ** (1 / beta) - price + output * price / (ELASTICITY * supply)
        for output, cost, beta in zip(x, COSTS, BETAS, strict=True)
    ]


if __name__ == "__main__":
    result = vl.certify_nonlinear(marginal_loss, guess=[1] * 10, width="1e-50")
    print(result)
    assert vl.check(result).accepted
