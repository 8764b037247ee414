import VerifiedLcp.Algebra.Sums
/-! # The problems on the line through two LCPs with one matrix -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The two problems differ only in q and in the values of their finite bounds. -/
structure Lcp.Parallel (A B : Lcp K) : Prop where
  n : B.n = A.n
  M : B.M = A.M
  lower : ∀ i < A.n, (B.lower i).isSome = (A.lower i).isSome
  upper : ∀ i < A.n, (B.upper i).isSome = (A.upper i).isSome

/-- This is A for s = 0 and B for s = 1. -/
def Lcp.interpolate (A B : Lcp K) (s : K) : Lcp K where
  n := A.n
  M := A.M
  q i := A.q i + s * (B.q i - A.q i)
  lower i := (A.lower i).map fun a => a + s * ((B.lower i).getD 0 - a)
  upper i := (A.upper i).map fun a => a + s * ((B.upper i).getD 0 - a)

end VerifiedLcp
