/-!
# What a solution is, and what each claim means

Everything holds over any ordered field `K`, such as the rationals or the reals. A vector is a function
on the indices 0, 1, 2, …, of which only the first `n` matter. A bound is `some a`, or `none` if infinite.
The folder `Statement` goes on with one short file for each further kind of problem or claim.
-/
namespace VerifiedLcp

/-- A linearly ordered field, put together from the classes of Lean's core library. -/
class OrderedField (K : Type) extends Lean.Grind.Field K, LE K, LT K,
  Std.IsLinearOrder K, Std.LawfulOrderLT K, Lean.Grind.OrderedRing K

variable {K : Type} [OrderedField K]

open Classical in noncomputable instance : Max K := ⟨fun a b => if a ≤ b then b else a⟩
open Classical in noncomputable instance : Min K := ⟨fun a b => if a ≤ b then a else b⟩
open Classical in noncomputable def abs (a : K) : K := if 0 ≤ a then a else -a

/-- The numbers in a certificate are fractions. -/
structure Q where
  num : Int
  den : Nat
  positive : 0 < den

attribute [local instance] Lean.Grind.Semiring.natCast Lean.Grind.Ring.intCast in
/-- The fraction as an element of the field. -/
def Q.to (K : Type) [OrderedField K] (a : Q) : K := (a.num : K) / (a.den : K)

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

/-! ## Complementarity problems -/

/-- Find x such that `w x` is complementary to it. Only with friction do the bounds depend on x. -/
structure Problem (K : Type) where
  n : Nat
  w : (Nat → K) → Nat → K
  (lower upper : (Nat → K) → Nat → Option K)

namespace Problem
variable (p : Problem K)

def Solves (x : Nat → K) : Prop := ∀ i < p.n, Complementary (p.lower x i) (p.upper x i) (x i) (p.w x i)

def SolutionIn (X : Box K) : Prop := ∃ x, p.Solves x ∧ X.Has p.n x

def NoSolution : Prop := ∀ x, ¬ p.Solves x

def AtMostOne : Prop := ∀ x y, p.Solves x → p.Solves y → Same p.n x y

def AtMostOneIn (X : Box K) : Prop :=
  ∀ x y, p.Solves x → p.Solves y → X.Has p.n x → X.Has p.n y → Same p.n x y

/-- Every solution in the first box lies in each of the others. -/
def Iterates : List (Box K) → Prop
  | [] => True
  | first :: others => ∀ x, p.Solves x → first.Has p.n x → ∀ X ∈ others, X.Has p.n x

end Problem

/-- The linear complementarity problem, in which w = M x + q. -/
structure Lcp (K : Type) where
  n : Nat
  M : Nat → Nat → K
  q : Nat → K
  (lower upper : Nat → Option K)

namespace Lcp
variable (p : Lcp K)

def w (x : Nat → K) (i : Nat) : K := mulVec p.n p.M x i + p.q i

abbrev problem : Problem K := ⟨p.n, p.w, fun _ => p.lower, fun _ => p.upper⟩

/-- This is `p.problem.Solves x`, written out. -/
def Solves (x : Nat → K) : Prop := ∀ i < p.n, Complementary (p.lower i) (p.upper i) (x i) (p.w x i)

end Lcp

end VerifiedLcp
