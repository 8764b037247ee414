import VerifiedLcp.Statement
/-! # Linear and quadratic programs -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- Minimise x'Px/2 + c'x + constant, with bounds on the `n` entries of x and on the `m` entries of A x. -/
structure Program (K : Type) where
  (n m : Nat)
  (P A : Nat → Nat → K)
  c : Nat → K
  constant : K
  (lower upper rowLower rowUpper : Nat → Option K)

namespace Program
variable (p : Program K)

def objective (x : Nat → K) : K := form p.n p.P x / 2 + (sum p.n fun j => p.c j * x j) + p.constant

def Feasible (x : Nat → K) : Prop := (∀ j < p.n, Between (p.lower j) (p.upper j) (x j)) ∧
  ∀ i < p.m, Between (p.rowLower i) (p.rowUpper i) (mulVec p.n p.A x i)

/-- x is a KKT point with the multipliers y: P x + c + A'y is complementary to x, and -y to A x. -/
def Kkt (x y : Nat → K) : Prop :=
  (∀ j < p.n, Complementary (p.lower j) (p.upper j) (x j)
    (mulVec p.n p.P x j + p.c j + sum p.m fun i => p.A i j * y i)) ∧
  ∀ i < p.m, Complementary (p.rowLower i) (p.rowUpper i) (mulVec p.n p.A x i) (-y i)

def Minimises (x : Nat → K) : Prop := p.Feasible x ∧ ∀ x', p.Feasible x' → p.objective x ≤ p.objective x'

/-- A KKT point lies in X, with its multipliers in Y and its objective value in [lo, hi]. If `optimal`, it is
a global minimiser. If `unique`, there is no other. -/
def KktPointIn (X Y : Box K) (lo hi : K) (optimal unique : Bool) : Prop :=
  ∃ x y, p.Kkt x y ∧ X.Has p.n x ∧ Y.Has p.m y ∧ (lo ≤ p.objective x ∧ p.objective x ≤ hi) ∧
    (optimal → p.Minimises x) ∧ (unique → ∀ x', p.Minimises x' → Same p.n x' x)

def NoKktPoint : Prop := ∀ x y, ¬ p.Kkt x y

def Infeasible : Prop := ∀ x, ¬ p.Feasible x

def Unbounded : Prop := ∀ floor, ∃ x, p.Feasible x ∧ p.objective x < floor

end Program

end VerifiedLcp
