import VerifiedLcp.Statement.Programs
/-! # The error of an answer -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- |x|, the largest magnitude among the first `n` entries. -/
noncomputable def norm : Nat → (Nat → K) → K
  | 0, _ => 0
  | n + 1, x => max (norm n x) (abs (x n))

/-- `absolute` is the backward error that is absolute in q. -/
inductive Measure | forward | backward | absolute
  deriving DecidableEq

/-- An error of t lets each entry of the answer x move by t times this. -/
noncomputable def Measure.move (n : Nat) (x : Nat → K) : Measure → K
  | .forward => 1
  | .backward | .absolute => norm n x

/-- An error of t lets each entry of the data q change by t times this. -/
noncomputable def Measure.change (n : Nat) (q : Nat → K) : Measure → K
  | .forward => 0
  | .backward => norm n q
  | .absolute => 1

/-- The problem with the constants d added to w. -/
abbrev Problem.shifted (p : Problem K) (d : Nat → K) : Problem K := { p with w := fun x i => p.w x i + d i }

/-- Some y near the answer x is a solution, after a small change d of q = w(0). -/
def Problem.ErrorAtMost (p : Problem K) (measure : Measure) (x : Nat → K) (t : K) : Prop :=
  ∃ y d, (p.shifted d).Solves y ∧ (∀ i < p.n, abs (y i - x i) ≤ t * measure.move p.n x) ∧
    ∀ i < p.n, abs (d i) ≤ t * measure.change p.n (p.w fun _ => 0)

/-- The program with these numbers added to c and to the finite bounds of its rows. -/
abbrev Program.shifted (p : Program K) (dc dLower dUpper : Nat → K) : Program K :=
  { p with c := fun j => p.c j + dc j
           rowLower := fun i => (p.rowLower i).map (· + dLower i),
           rowUpper := fun i => (p.rowUpper i).map (· + dUpper i) }

/-- The larger magnitude of the finite bounds of row i. -/
noncomputable def Program.rowSize (p : Program K) (i : Nat) : K :=
  max (abs ((p.rowLower i).getD 0)) (abs ((p.rowUpper i).getD 0))

/-- Some y near x is a minimiser, after small changes of c and of the rows' bounds. An equation stays one. -/
def Program.ErrorAtMost (p : Program K) (measure : Measure) (x : Nat → K) (t : K) : Prop :=
  ∃ y dc dLower dUpper, (p.shifted dc dLower dUpper).Minimises y ∧
    (∀ j < p.n, abs (y j - x j) ≤ t * measure.move p.n x) ∧ (∀ j < p.n, abs (dc j) ≤ t * measure.change p.n p.c) ∧
    ∀ i < p.m, (p.rowLower i = p.rowUpper i → dLower i = dUpper i) ∧
      max (abs (dLower i)) (abs (dUpper i)) ≤ t * measure.change p.m p.rowSize

end VerifiedLcp
