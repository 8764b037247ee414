import VerifiedLcp.Algebra.PMatrices
import VerifiedLcp.Exact.Elimination
import VerifiedLcp.Exact.Indices
/-! # The steps `pivot` and `minors` of the rule P -/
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

end VerifiedLcp
