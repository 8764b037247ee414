import VerifiedLcp.Rules.Reversal
import VerifiedLcp.Exact.Elimination
import VerifiedLcp.Rules.Layouts
/-! # Tests for an exact P-matrix: a pivot, all the minors, and a cycle -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n i : Nat} {A : Mat}

/-- The `n` rows and columns that are left without index `i`. -/
def Mat.without (n i : Nat) (A : Nat → Row) : Mat :=
  table n fun a => (A (skip i a)).relabel fun j => if j < i then some j else if i < j then some (j - 1) else none

/-- The Schur complement of entry (i, i). -/
def Mat.complement (n i : Nat) (A : Mat) : Mat := .without n i fun j => (A i).eliminate i (A j)

theorem Mat.to_without (A : Nat → Row) (a b : Nat) : (without n i A).to K a b = (A (skip i a)).to K (skip i b) := by
  simp only [without, Mat.to, table_get]; exact Row.to_relabel _ (by grind [skip])

theorem Mat.pivot_sound (hi : i < n + 1) (positive : 0 < (A i).entry i)
    (minor : ReversesNoSign n ((without n i A).to K)) (complement : ReversesNoSign n ((A.complement n i).to K)) :
    ReversesNoSign (n + 1) (A.to K) :=
  .of_pivot hi (by in_field K at positive; exact positive) (minor.congr fun a _ b _ => (to_without A a b).symm)
    (complement.congr fun a _ b _ => by rw [Mat.complement, to_without, Row.to_eliminate])

/-- Each principal minor is a product of these pivots, and each pivot a quotient of two minors. -/
def Mat.minorsPositive : Nat → Mat → Bool
  | 0, _ => true
  | n + 1, A => 0 < (A 0).entry 0 && minorsPositive n (.without n 0 A) && minorsPositive n (A.complement n 0)

theorem Mat.minors_sound (h : A.minorsPositive n = true) : ReversesNoSign n (A.to K) := by
  induction n generalizing A with
  | zero => exact fun _ _ => nofun
  | succ n ih =>
    simp only [minorsPositive, Bool.and_eq_true, decide_eq_true_eq] at h
    exact pivot_sound (Nat.succ_pos n) h.1.1 (ih h.1.2) (ih h.2)

namespace Cycle

/-- The column of the other entry in row `i`. -/
def next (A : Mat) (i : Nat) : Nat := ((A i).find? fun e => e.1 ≠ i ∧ ¬ e.2 == 0).elim i (·.1)

def walk (A : Mat) : Nat → Nat → List Nat
  | 0, i => [i]
  | steps + 1, i => i :: walk A steps (next A i)

def multiply (n : Nat) (f : Nat → Q) : Q := (List.range n).foldl (fun p i => p * f i) 1

private theorem to_multiply (f : Nat → Q) : (multiply n f).to K = product n fun i => (f i).to K := by
  unfold multiply; induction n <;> simp [List.range_succ, product, *]

/-- The cycle is `order 0`, …, `order n`, and index i is number `place i` on it. -/
def checkAlong (n : Nat) (A : Mat) (order place : Nat → Nat) : Check Unit := do
  let diagonal := table n fun k => (A (order k)).entry (order k)
  let other := table n fun k => -(A (order k)).entry (order (k + 1))
  requireAll n (fun k => 0 < diagonal k) "p-diagonal"
  require (order n = order 0) "p-cycle"
  requireAll n (fun k => order k < n ∧ order (k + 1) < n ∧ order (k + 1) ≠ order k ∧
    (((A (order k)).sub [(order k, diagonal k)]).add [(order (k + 1), other k)]).isZero) "p-cycle"
  requireAll n (fun i => place i ≤ n ∧ order (place i) = i) "p-cycle"
  require (multiply n other < multiply n diagonal) "p-determinant"

def check (n : Nat) (A : Mat) : Check Unit :=
  let order := walk A n 0
  let place := positions n order
  checkAlong n A (Table.ofList order) fun i => (place i).getD 0

private theorem along_sound {order place : Nat → Nat} (h : checkAlong n A order place = .ok ()) :
    ReversesNoSign n (A.to K) := fun z reversed i hi => by
  passed [checkAlong] at h
  obtain ⟨positive, closed, rows, covered, determinant⟩ := h
  simp only [Q.lt_iff K, to_multiply, Q.to_zero, Q.to_neg, Row.to_entry] at positive determinant
  refine (covered i hi).2 ▸ cycle_zero (y := fun k => z (order k)) positive (congrArg z closed) (fun k hk => ?_)
    determinant _ (covered i hi).1
  obtain ⟨here, there, -, row⟩ := rows k hk
  have row := Row.to_of_isZero K row
  in_field K at row
  refine Std.le_trans (Std.le_of_eq (congrArg _ ?_)) (reversed _ here)
  rw [← mulVec_diagonal (f := fun _ => (A (order k)).to K (order k)) (x := z) here,
    ← mulVec_diagonal (f := fun _ => -(A (order k)).to K (order (k + 1))) (x := z) there, mulVec, mulVec, sum_sub]
  refine sum_congr fun j _ => ?_
  rw [show A.to K (order k) j = (if order k = j then (A (order k)).to K (order k) else 0) -
    if order (k + 1) = j then -(A (order k)).to K (order (k + 1)) else 0 by
      have := row j; clear row rows reversed covered positive determinant; simp only [Mat.to]; grind only]
  exact (by grind only : ∀ a b c : K, a * c - b * c = (a - b) * c) _ _ _

theorem sound (h : check n A = .ok ()) : ReversesNoSign n (A.to K) := along_sound h

end Cycle
end VerifiedLcp
