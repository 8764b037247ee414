import VerifiedLcp.Statement
/-! # Formulas in the unknowns x and the parameters t, and problems that are written with them -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- One operation in a list of them. Its arguments `a` and `b` are the positions of earlier ones. -/
inductive Node
  | x (i : Nat) | parameter (k : Nat) | constant (c : Q)
  | add (a b : Nat) | sub (a b : Nat) | mul (a b : Nat) | div (a b : Nat) | pow (a : Nat) (exponent : Int)
  | abs (a : Nat) | max (a b : Nat) | min (a b : Nat)

/-- `v` holds the values of the earlier nodes. -/
noncomputable def Node.value (v t x : Nat → K) : Node → K
  | .x i => x i
  | .parameter k => t k
  | .constant c => c.to K
  | .add a b => v a + v b
  | .sub a b => v a - v b
  | .mul a b => v a * v b
  | .div a b => v a / v b
  | .pow a exponent => v a ^ exponent
  | .abs a => VerifiedLcp.abs (v a)
  | .max a b => Max.max (v a) (v b)
  | .min a b => Min.min (v a) (v b)

/-- It does not divide by 0. -/
def Node.Defined (v : Nat → K) : Node → Prop
  | .div _ b => v b ≠ 0
  | .pow a exponent => exponent < 0 → v a ≠ 0
  | _ => True

abbrev Formulas := List Node

namespace Formulas
variable (F : Formulas) (t x : Nat → K)

/-- The value of the node at position `k`. What is not there counts as 0. -/
noncomputable def value (k : Nat) : K :=
  F[k]?.elim 0 (Node.value (fun j => if j < k then value j else 0) t x)

def Defined : Prop :=
  ∀ (k : Nat) (node : Node), F[k]? = some node → node.Defined fun j => if j < k then F.value t x j else 0

/-- A quantity is the last of its nodes. -/
noncomputable def last : K := F.value t x (F.length - 1)

/-- The quantity is defined at x, and lies between `lo` and `hi`. -/
def LiesIn (lo hi : Option K) : Prop := F.Defined t x ∧ Between lo hi (F.last t x)

end Formulas

/-- Each parameter lies between its least and its greatest value. -/
def InRanges (ranges : List (Q × Q)) (t : Nat → K) : Prop :=
  ∀ (k : Nat) (range : Q × Q), ranges[k]? = some range → range.1.to K ≤ t k ∧ t k ≤ range.2.to K

/-- The value of the node at `formula` is added to an entry. A vector has only the column 0. -/
structure Term where
  (row column formula : Nat)

/-- What formulas add to the numbers of an LCP. A problem that is given by a function f has M = 0 and q = 0. -/
structure Model where
  ranges : List (Q × Q) := []
  /-- The nodes for the terms. They do not depend on x. -/
  formulas : Formulas := []
  (inM inQ inLower inUpper : List Term := [])
  /-- The nodes of f, and the position of each of its entries. -/
  f : Formulas := []
  outputs : List Nat := []

namespace Model
variable (m : Model) (t : Nat → K)

def Defined : Prop := m.formulas.Defined t (fun _ => 0) ∧ ∀ x, m.f.Defined t x

/-- The sum of the terms in entry (i, j). -/
noncomputable def added (i j : Nat) : List Term → K
  | [] => 0
  | term :: others =>
    (if term.row = i ∧ term.column = j then m.formulas.value t (fun _ => 0) term.formula else 0) + added i j others

noncomputable def lcp (numbers : Lcp K) : Lcp K where
  n := numbers.n
  M i j := numbers.M i j + m.added t i j m.inM
  q i := numbers.q i + m.added t i 0 m.inQ
  lower i := (numbers.lower i).map (· + m.added t i 0 m.inLower)
  upper i := (numbers.upper i).map (· + m.added t i 0 m.inUpper)

/-- The problem at the values `t` of the parameters, in which w = M x + q + f(x). -/
noncomputable def problem (numbers : Lcp K) : Problem K :=
  { (m.lcp t numbers).problem with
    w := fun x i => (m.lcp t numbers).w x i + m.outputs[i]?.elim 0 (m.f.value t x) }

end Model

end VerifiedLcp
