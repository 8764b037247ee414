/-!
# What a solution is, and what each claim means

Everything holds over any ordered field `K`, such as the rationals or the reals. A vector is a function
on the indices 0, 1, 2, …, of which only the first `n` matter. A bound is `some a`, or `none` if infinite.
-/
namespace VerifiedLcp

/-- A linearly ordered field, put together from the classes of Lean's core library. -/
class OrderedField (K : Type) extends Lean.Grind.Field K, LE K, LT K,
  Std.IsLinearOrder K, Std.LawfulOrderLT K, Lean.Grind.OrderedRing K

variable {K : Type} [OrderedField K]

/-- `sum n f` is f 0 + … + f (n - 1). -/
def sum : Nat → (Nat → K) → K
  | 0, _ => 0
  | n + 1, f => sum n f + f n

/-- The product A x, for a matrix with `n` columns. -/
def mulVec (n : Nat) (A : Nat → Nat → K) (x : Nat → K) (i : Nat) : K := sum n fun j => A i j * x j

/-- x'A x. -/
def form (n : Nat) (A : Nat → Nat → K) (x : Nat → K) : K := sum n fun i => x i * mulVec n A x i

def Same (n : Nat) (x y : Nat → K) : Prop := ∀ i < n, x i = y i

/-- l ≤ x ≤ u. -/
def Between (l u : Option K) (x : K) : Prop := (∀ a, l = some a → a ≤ x) ∧ (∀ b, u = some b → x ≤ b)

/-- l ≤ x ≤ u, and w is positive only if x = l, and negative only if x = u. -/
def Complementary (l u : Option K) (x w : K) : Prop :=
  Between l u x ∧ (0 < w → l = some x) ∧ (w < 0 → u = some x)

structure Box (K : Type) where
  (lo hi : Nat → K)

def Box.Has (X : Box K) (n : Nat) (x : Nat → K) : Prop := ∀ i < n, X.lo i ≤ x i ∧ x i ≤ X.hi i

def Box.WidthAtMost (X : Box K) (n : Nat) (width : K) : Prop := ∀ i < n, X.hi i - X.lo i ≤ width

/-- Every point of the box is within `error` of `guess` in every entry. -/
def Box.Near (X : Box K) (n : Nat) (guess : Nat → K) (error : K) : Prop :=
  ∀ i < n, guess i - error ≤ X.lo i ∧ X.hi i ≤ guess i + error

/-! ## Linear complementarity problems -/

structure Lcp (K : Type) where
  n : Nat
  M : Nat → Nat → K
  q : Nat → K
  (lower upper : Nat → Option K)

/-- What a piece of the solution set asks of one index. -/
inductive Side | lower | between | upper | fixed
  deriving DecidableEq, Inhabited

namespace Lcp
variable (p : Lcp K)

def w (x : Nat → K) (i : Nat) : K := mulVec p.n p.M x i + p.q i

def Solves (x : Nat → K) : Prop := ∀ i < p.n, Complementary (p.lower i) (p.upper i) (x i) (p.w x i)

def SolutionIn (X : Box K) : Prop := ∃ x, p.Solves x ∧ X.Has p.n x

def NoSolution : Prop := ∀ x, ¬ p.Solves x

def AtMostOne : Prop := ∀ x y, p.Solves x → p.Solves y → Same p.n x y

def AtMostOneIn (X : Box K) : Prop :=
  ∀ x y, p.Solves x → p.Solves y → X.Has p.n x → X.Has p.n y → Same p.n x y

/-- Every solution in the first box lies in each of the others. -/
def Iterates : List (Box K) → Prop
  | [] => True
  | first :: others => ∀ x, p.Solves x → first.Has p.n x → ∀ X ∈ others, X.Has p.n x

def InPiece (pattern : Nat → Side) (x : Nat → K) : Prop :=
  ∀ i < p.n, Between (p.lower i) (p.upper i) (x i) ∧
    match pattern i with
    | .lower => p.lower i = some (x i) ∧ 0 ≤ p.w x i
    | .between => p.w x i = 0
    | .upper => p.upper i = some (x i) ∧ p.w x i ≤ 0
    | .fixed => p.lower i = p.upper i ∧ p.lower i = some (x i)

/-- The points are different solutions, in none of the pieces. A piece, given with a sample, consists
of solutions and holds the sample and another point. Being convex, it is therefore infinite. -/
structure Lists (points : List (Nat → K)) (pieces : List ((Nat → Side) × (Nat → K))) : Prop where
  solve : ∀ x ∈ points, p.Solves x ∧ ∀ piece ∈ pieces, ¬ p.InPiece piece.1 x
  differ : points.Pairwise fun x y => ¬ Same p.n x y
  pieces : ∀ piece ∈ pieces, (∀ x, p.InPiece piece.1 x → p.Solves x) ∧
    p.InPiece piece.1 piece.2 ∧ ∃ y, p.InPiece piece.1 y ∧ ¬ Same p.n piece.2 y

/-- Every solution is one of the points or lies in one of the pieces. -/
def NoOther (points : List (Nat → K)) (patterns : List (Nat → Side)) : Prop :=
  ∀ x, p.Solves x → (∃ y ∈ points, Same p.n x y) ∨ ∃ pattern ∈ patterns, p.InPiece pattern x

end Lcp

/-! ## Quadratic programs -/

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
