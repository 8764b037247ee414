import VerifiedLcp.Claims.Problems
import VerifiedLcp.Statement.Paths
import VerifiedLcp.Statement.Trends
/-! # The claims about a model with one parameter that are proved part by part -/
namespace VerifiedLcp

/-- `unique` stands for the word "global". `complete` says that every breakpoint is listed. -/
inductive PathClaim
  | path (pieces : List PathPiece) (unique : Bool) (breakpoints : List Breakpoint) (complete : Bool)
      (quantities : List (Enclosed × Option Trend))
  | exists (box : BoxData) (width : Q) (unique : Bool) (guess : Option (Vec × Q)) (quantities : List Enclosed)
  | noSolution

variable {K : Type} [OrderedField K]

/-- For a problem in `n` unknowns at each value t of the parameter. -/
def PathClaim.HoldsOf (n : Nat) (InRange : K → Prop) (problem : K → Problem K) : PathClaim → Prop
  | .path pieces unique breakpoints complete quantities =>
    (∀ t, Status.noSolution.At pieces t → (problem t).NoSolution) ∧
    ∃ x : K → Nat → K, let path : Path K := ⟨problem, Status.solved.At pieces, x⟩
      (∀ t, path.Solved t → (problem t).Solves (x t) ∧ (unique → (problem t).AtMostOne)) ∧
      (∀ b ∈ breakpoints, path.Breaks n b) ∧ (complete → path.BreaksOnlyAt n breakpoints) ∧
      ∀ q trend, (q, trend) ∈ quantities → (∀ t, path.Solved t → q.Holds (fun _ => t) (x t)) ∧
        ∀ word ∈ trend, word.Holds path.Solved fun t => q.nodes.last (fun _ => t) (x t)
  | .exists box width unique guess quantities =>
    (box.to K).WidthAtMost n (width.to K) ∧ (∀ g ∈ guess, (box.to K).Near n (g.1.to K) (g.2.to K)) ∧
    ∀ t, InRange t → (unique → (problem t).AtMostOne) ∧
      ∃ x, (problem t).Solves x ∧ (box.to K).Has n x ∧ ∀ q ∈ quantities, q.Holds (fun _ => t) x
  | .noSolution => ∀ t, InRange t → (problem t).NoSolution

/-- The model has one parameter, its formulas are defined throughout the range, and the claim holds. -/
def PathClaim.Holds (claim : PathClaim) (numbers : Lcp K) (m : Model) : Prop :=
  m.ranges.length = 1 ∧ (∀ t : Nat → K, InRanges m.ranges t → m.Defined t) ∧
    claim.HoldsOf numbers.n (fun t : K => InRanges m.ranges fun _ => t) fun t => m.problem (fun _ => t) numbers

end VerifiedLcp
