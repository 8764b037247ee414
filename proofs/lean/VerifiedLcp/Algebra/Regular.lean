import VerifiedLcp.Algebra.Sums
/-! # A square matrix with no kernel is onto -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {A : Nat → Nat → K}

def NoKernel (n : Nat) (A : Nat → Nat → K) : Prop :=
  ∀ z, (∀ i < n, mulVec n A z i = 0) → ∀ i < n, z i = 0

/-- `n` equations in `n + 1` unknowns have a solution other than 0, by elimination. -/
theorem exists_kernel (n : Nat) (A : Nat → Nat → K) :
    ∃ z : Nat → K, (∃ j < n + 1, z j ≠ 0) ∧ ∀ i < n, mulVec (n + 1) A z i = 0 := by
  induction n generalizing A with
  | zero => exact ⟨fun _ => 1, ⟨0, by grind⟩, by omega⟩
  | succ n ih =>
    have extend (z : Nat → K) (t : K) (i) : mulVec (n + 2) A (fun j => if j = n + 1 then t else z j) i =
        mulVec (n + 1) A z i + A i (n + 1) * t := by
      rw [mulVec, sum, sum_congr (g := fun j => A i j * z j) (by grind)]; simp [mulVec]
    by_cases pivot : ∃ p < n + 1, A p (n + 1) ≠ 0
    · obtain ⟨p, hp, pivot⟩ := pivot
      let row (i) := if i = p then n else i
      obtain ⟨z, ⟨j, hj, nonzero⟩, solves⟩ :=
        ih fun i j => A (row i) j - A (row i) (n + 1) / A p (n + 1) * A p j
      refine ⟨fun j => if j = n + 1 then -mulVec (n + 1) A z p / A p (n + 1) else z j,
        ⟨j, by omega, by simpa [Nat.ne_of_lt hj]⟩, fun i hi => ?_⟩
      have reduced (k) (hk : k < n) : mulVec (n + 1) A z (row k) -
          A (row k) (n + 1) / A p (n + 1) * mulVec (n + 1) A z p = 0 := by
        rw [← solves k hk]; simp only [mulVec, mul_sum, sum_sub]; exact sum_congr (by grind only)
      rw [extend]
      by_cases e : i = p
      · subst e; grind only
      · obtain ⟨k, hk, rfl⟩ : ∃ k < n, row k = i := ⟨if i = n then p else i, by grind only⟩
        have := reduced k hk; grind only
    · refine ⟨fun j => if j = n + 1 then 1 else 0, ⟨n + 1, by grind⟩, fun i hi => ?_⟩
      rw [extend, mulVec_zero fun _ _ => rfl]; grind

theorem NoKernel.onto (h : NoKernel n A) (b : Nat → K) : ∃ x, ∀ i < n, mulVec n A x i = b i := by
  obtain ⟨z, ⟨j, hj, nonzero⟩, solves⟩ := exists_kernel n fun i j => if j = n then -b i else A i j
  have scaled (i) (hi : i < n) : mulVec n A z i = b i * z n := by
    have := solves i hi
    rw [mulVec, sum, sum_congr (g := fun j => A i j * z j) (by grind)] at this
    simp only [mulVec]; grind
  have last : z n ≠ 0 := fun zero => by have := h z (by grind); grind
  exact ⟨fun j => (z n)⁻¹ * z j, fun i hi => by rw [mulVec_scale, scaled i hi]; grind⟩

end VerifiedLcp
