import VerifiedLcp.Statement
/-! # Friction, and matrices in factors -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- J W J', where W has `m` rows and columns. -/
def gram (m : Nat) (J W : Nat → Nat → K) (i j : Nat) : K := mulVec m J (mulVec m W (J j)) i

/-- An LCP with friction. If `normal i` is j, the bounds of x i are the listed ones times the normal force x j. -/
structure Contact (K : Type) extends Lcp K where
  normal : Nat → Option Nat

namespace Contact
variable (c : Contact K)

/-- What the listed bounds of index i are multiplied by. -/
def load (x : Nat → K) (i : Nat) : K := (c.normal i).elim 1 x

abbrev problem : Problem K where
  n := c.n
  w := c.w
  lower x i := (c.lower i).map (· * c.load x i)
  upper x i := (c.upper i).map (· * c.load x i)

end Contact

end VerifiedLcp
