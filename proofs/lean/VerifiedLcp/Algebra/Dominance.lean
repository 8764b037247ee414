import VerifiedLcp.Algebra.Sums
/-! # P-matrices give at most one solution, and a diagonally dominant matrix is one -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {L : Lcp K} {M : Nat → Nat → K}

/-- M_ii v_i minus the sum over j ≠ i of abs(M_ij) v_j. -/
noncomputable def dominance (n : Nat) (M : Nat → Nat → K) (v : Nat → K) (i : Nat) : K :=
  (M i i + abs (M i i)) * v i - sum n fun j => abs (M i j) * v j

/-- Moving the entries of a row costs at most the weighted sum of the moves. -/
theorem dominance_near {n i : Nat} {A B : Nat → Nat → K} {v Δ : Nat → K} (hi : i < n) (nonnegative : ∀ j < n, 0 ≤ v j)
    (near : ∀ j < n, abs (B i j - A i j) ≤ Δ j) :
    dominance n A v i - (sum n fun j => Δ j * v j) ≤ dominance n B v i := by
  have terms := sum_le (n := n)
    (f := fun j => (if j = i then (A i i + abs (A i i) - (B i i + abs (B i i))) * v i else 0) + abs (B i j) * v j)
    (g := fun j => abs (A i j) * v j + Δ j * v j) fun j hj => by
      have near := near j hj
      split
      next same =>
        subst same
        have := mul_le_mul_of_nonneg_right (show A j j - B j j ≤ Δ j by grind only [abs]) (nonnegative j hj)
        grind only
      · have := mul_le_mul_of_nonneg_right (show abs (B i j) ≤ abs (A i j) + Δ j by grind only [abs]) (nonnegative j hj)
        grind only
  rw [← sum_add, ← sum_add, sum_single hi (by simp +contextual), if_pos rfl] at terms
  simp only [dominance]; clear near nonnegative; grind only

/-- A reverses the sign of no vector but 0. These are the P-matrices. -/
def ReversesNoSign (n : Nat) (A : Nat → Nat → K) : Prop :=
  ∀ z : Nat → K, (∀ i < n, z i * mulVec n A z i ≤ 0) → ∀ i < n, z i = 0

/-- The difference of two solutions has the sign opposite to that of its product with M. -/
theorem Lcp.Solves.opposed {p : Lcp K} {x y : Nat → K} (hx : p.Solves x) (hy : p.Solves y) {i : Nat}
    (hi : i < p.n) : (x i - y i) * mulVec p.n p.M (fun j => x j - y j) i ≤ 0 := by
  have := (hx i hi).sign (hy i hi).1; have := (hy i hi).sign (hx i hi).1
  rw [← p.w_sub]; grind only

theorem ReversesNoSign.atMostOne (h : ReversesNoSign L.n L.M) : L.AtMostOne :=
  fun _ _ hx hy i hi => sub_eq_zero_iff.mp (h _ (fun _ => hx.opposed hy) i hi)

theorem ReversesNoSign.of_dominant {n : Nat} {v : Nat → K} (positive : ∀ i < n, 0 < v i)
    (dominant : ∀ i < n, 0 < dominance n M v i) : ReversesNoSign n M := by
  refine fun z opposed i hi => Classical.byContradiction fun nonzero => ?_
  obtain ⟨t, ht, ⟨k, hk, touches⟩, bounded⟩ := exists_touching positive hi nonzero
  have size : 0 < abs (z k) := touches ▸ mul_pos ht (positive k hk)
  have terms : (sum n fun j => if j = k then abs (z k) * (t * ((M k k + abs (M k k)) * v k)) else 0) ≤
      sum n fun j => z k * (M k j * z j) + abs (z k) * (t * (abs (M k j) * v j)) := sum_le fun j hj => by
    split
    next same => subst same; have : abs (z j) * abs (z j) = z j * z j := by grind only [abs]
                 apply Std.le_of_eq; grind only
    · have := abs_le.mp (abs_mul_le (Std.le_refl (abs (z k))) (abs_mul_le (Std.le_refl (abs (M k j))) (bounded j hj)))
      grind only
  rw [sum_single hk (by simp +contextual), if_pos rfl, ← sum_add, ← mul_sum, ← mul_sum, ← mul_sum] at terms
  have := mul_pos size (mul_pos ht (dominant k hk))
  have := opposed k hk
  simp only [dominance, mulVec] at *; clear touches; grind only

end VerifiedLcp
