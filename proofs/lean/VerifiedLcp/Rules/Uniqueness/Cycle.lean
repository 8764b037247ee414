import VerifiedLcp.Algebra.PMatrices
import VerifiedLcp.Exact.Checks
import VerifiedLcp.Exact.Indices
/-! # The step `cycle` of the rule P: each row has one entry off the diagonal, and these form a cycle -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {A : Mat}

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
  exact (sub_mul ..).symm

theorem sound (h : check n A = .ok ()) : ReversesNoSign n (A.to K) := along_sound h

end Cycle

end VerifiedLcp
