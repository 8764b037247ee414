import VerifiedLcp.Statement
/-! # Lists of solutions -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- What a piece of the solution set asks of one index. -/
inductive Side | lower | between | upper | fixed
  deriving DecidableEq, Inhabited

namespace Problem
variable (p : Problem K)

def InPiece (pattern : Nat → Side) (x : Nat → K) : Prop :=
  ∀ i < p.n, Between (p.lower x i) (p.upper x i) (x i) ∧
    match pattern i with
    | .lower => p.lower x i = some (x i) ∧ 0 ≤ p.w x i
    | .between => p.w x i = 0
    | .upper => p.upper x i = some (x i) ∧ p.w x i ≤ 0
    | .fixed => p.lower x i = p.upper x i ∧ p.lower x i = some (x i)

/-- The points are different solutions, in none of the pieces. A piece, given with a sample, consists
of solutions and holds the line segment from the sample to another point. So it is infinite. -/
structure Lists (points : List (Nat → K)) (pieces : List ((Nat → Side) × (Nat → K))) : Prop where
  solve : ∀ x ∈ points, p.Solves x ∧ ∀ piece ∈ pieces, ¬ p.InPiece piece.1 x
  differ : points.Pairwise fun x y => ¬ Same p.n x y
  pieces : ∀ piece ∈ pieces, (∀ x, p.InPiece piece.1 x → p.Solves x) ∧ ∃ y, ¬ Same p.n piece.2 y ∧
    ∀ s, 0 ≤ s → s ≤ 1 → p.InPiece piece.1 fun i => piece.2 i + s * (y i - piece.2 i)

/-- Every solution is one of the points or lies in one of the pieces. -/
def NoOther (points : List (Nat → K)) (patterns : List (Nat → Side)) : Prop :=
  ∀ x, p.Solves x → (∃ y ∈ points, Same p.n x y) ∨ ∃ pattern ∈ patterns, p.InPiece pattern x

end Problem

end VerifiedLcp
