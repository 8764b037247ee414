import VerifiedLcp.Statement.Lists
/-! # A problem with one parameter t, and a solution x(t) that follows it -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

open Classical in
/-- Which of its bounds entry i of x is on. -/
noncomputable def Problem.state (p : Problem K) (x : Nat → K) (i : Nat) : Side :=
  if p.lower x i = some (x i) then (if p.upper x i = some (x i) then .fixed else .lower)
  else if p.upper x i = some (x i) then .upper else .between

inductive Status | solved | noSolution | undecided
  deriving DecidableEq

/-- The values of t from `lo` to `hi`. An open end is left out. -/
structure PathPiece where
  (lo hi : Q)
  (openLo openHi : Bool)
  status : Status

def PathPiece.Has (piece : PathPiece) (t : K) : Prop :=
  (if piece.openLo then piece.lo.to K < t else piece.lo.to K ≤ t) ∧
  (if piece.openHi then t < piece.hi.to K else t ≤ piece.hi.to K)

/-- One of the pieces gives t this status. -/
def Status.At (status : Status) (pieces : List PathPiece) (t : K) : Prop :=
  ∃ piece ∈ pieces, piece.status = status ∧ piece.Has t

structure Change where
  index : Nat
  (before after : Side)
  deriving DecidableEq

/-- Somewhere from `lo` to `hi`, these indices change their states. -/
structure Breakpoint where
  (lo hi : Q)
  changes : List Change

/-- A problem for each t, the values at which a solution is claimed, and the claimed solution. -/
structure Path (K : Type) where
  problem : K → Problem K
  Solved : K → Prop
  x : K → Nat → K

namespace Path
variable (p : Path K)

noncomputable def state (t : K) (i : Nat) : Side := (p.problem t).state (p.x t) i

/-- There are solutions all around the range. Each change is from the state just before the range to a different one
just after it. Nothing is said of the indices from n on, which a certificate gives to kinks. -/
def Breaks (n : Nat) (b : Breakpoint) : Prop :=
  ∃ c d, c < b.lo.to K ∧ b.lo.to K ≤ b.hi.to K ∧ b.hi.to K < d ∧ (∀ t, c < t → t < d → p.Solved t) ∧
    ∀ change ∈ b.changes, change.index < n → change.before ≠ change.after ∧
      (∀ t, c < t → t < b.lo.to K → p.state t change.index = change.before) ∧
      (∀ t, b.hi.to K < t → t < d → p.state t change.index = change.after)

/-- Along a range that has solutions and meets no listed breakpoint, each index keeps its state.
Finitely many values are excepted, at which x may for instance touch a bound and leave it again. -/
def BreaksOnlyAt (n : Nat) (listed : List Breakpoint) : Prop :=
  ∃ exceptions : List K, ∀ s t, s < t → s ∉ exceptions → t ∉ exceptions → (∀ u, s ≤ u → u ≤ t → p.Solved u) →
    (∀ b ∈ listed, b.hi.to K < s ∨ t < b.lo.to K) → ∀ i < n, p.state s i = p.state t i

end Path
end VerifiedLcp
