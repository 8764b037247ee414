"""Two players would rather meet than not, but prefer different places."""

import verified_lcp as vl

game = vl.equilibria([[3, 0], [0, 2]], [[2, 0], [0, 3]])
print(game)
assert game.complete
assert vl.check(game).accepted
