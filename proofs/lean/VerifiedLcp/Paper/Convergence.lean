import VerifiedLcp.Rules.Existence.Minmax
/-!
# The corrected convergence theorem

The hypothesis ρ(|I - DM|) < 1 is stated without eigenvalues: |I - DM| v ≤ θ v for some v > 0 and θ < 1.
Over the reals the two are the same, by the theorem of Perron and Frobenius.
-/
namespace VerifiedLcp.Paper
variable {K : Type} [OrderedField K] {p : Lcp K} {X : Box K} {x y r D v : Nat → K} {θ c : K} {i : Nat}

/-- |I - DM|. -/
noncomputable def gain (p : Lcp K) (D : Nat → K) (i j : Nat) : K := abs ((if i = j then 1 else 0) - D i * p.M i j)

def midpoint (X : Box K) (j : Nat) : K := (X.lo j + X.hi j) / 2

def radius (X : Box K) (j : Nat) : K := (X.hi j - X.lo j) / 2

/-- X ∩ g(X), from the true range of x - D f(x). -/
noncomputable def next (p : Lcp K) (D : Nat → K) (X : Box K) : Box K :=
  let centre := fun i => midpoint X i - D i * p.w (midpoint X) i
  let spread := mulVec p.n (gain p D) (radius X)
  ⟨fun i => max (X.lo i) (clamp (p.lower i) (p.upper i) (centre i - spread i)),
    fun i => min (X.hi i) (clamp (p.lower i) (p.upper i) (centre i + spread i))⟩

noncomputable def iterate (p : Lcp K) (D : Nat → K) (X : Box K) (k : Nat) : Box K := k.repeat (next p D) X

structure Contraction (p : Lcp K) (D v : Nat → K) (θ : K) : Prop where
  ordered : ∀ i < p.n, Ordered (p.lower i) (p.upper i)
  scaling : ∀ i < p.n, 0 < D i
  weights : ∀ i < p.n, 0 < v i
  rate : θ < 1
  shrinks : ∀ i < p.n, mulVec p.n (gain p D) v i ≤ θ * v i

theorem step_near (near : ∀ j < p.n, abs (x j - y j) ≤ r j) (hi : i < p.n) :
    abs (x i - D i * p.w x i - (y i - D i * p.w y i)) ≤ mulVec p.n (gain p D) r i := by
  refine Std.le_trans (Std.le_of_eq (congrArg abs ?_)) (abs_sum_le fun j hj => abs_mul_le (Std.le_refl _) (near j hj))
  have identity := mulVec_diagonal (f := fun _ => 1) (x := fun j => x j - y j) hi
  have split : (sum p.n fun j => ((if i = j then 1 else 0) - D i * p.M i j) * (x j - y j)) =
      mulVec p.n (fun i j => if i = j then 1 else 0) (fun j => x j - y j) i -
        D i * mulVec p.n p.M (fun j => x j - y j) i := by
    simp only [mulVec, mul_sum, sum_sub]; exact sum_congr (by clear near identity; grind only)
  rw [split, identity, ← p.w_sub]; clear near identity split; grind only

private theorem clamp_near {l u : Option K} {a b : K} (h : abs (a - b) ≤ c) : abs (clamp l u a - clamp l u b) ≤ c := by
  rw [abs_le] at *; by_bounds l u

private theorem near_midpoint (hx : X.Has p.n x) (j : Nat) (hj : j < p.n) : abs (x j - midpoint X j) ≤ radius X j := by
  have := hx j hj; rw [abs_le, midpoint, radius]; grind only

/-- Each iterate holds every solution that the first box held. -/
theorem iterate_has (scaling : ∀ i < p.n, 0 < D i) (solves : p.Solves x) (hx : X.Has p.n x) (k : Nat) :
    (iterate p D X k).Has p.n x := by
  induction k with
  | zero => exact hx
  | succ k ih =>
    intro i hi
    have near := abs_le.mp (step_near (D := D) (near_midpoint ih) hi)
    have ends {a b : K} (h : a ≤ x i - D i * p.w x i ∧ x i - D i * p.w x i ≤ b) :
        clamp (p.lower i) (p.upper i) a ≤ x i ∧ x i ≤ clamp (p.lower i) (p.upper i) b := by
      rw [← solves.fixed hi (scaling i hi)]; exact ⟨clamp_mono _ _ h.1, clamp_mono _ _ h.2⟩
    have meet {a b a' b' : K} (h : a ≤ x i ∧ x i ≤ b) (h' : a' ≤ x i ∧ x i ≤ b') : max a a' ≤ x i ∧ x i ≤ min b b' := by
      clear ends near; grind only [max_def, min_def]
    exact meet (ih i hi) (ends (by simp only [iterate] at near ⊢; clear ends meet; grind only))

theorem has_of_next (h : (next p D X).Has p.n x) : X.Has p.n x := fun i hi => by
  have := h i hi; simp only [next] at this; grind only [max_def, min_def]

namespace Contraction
variable (h : Contraction p D v θ)
include h

theorem scaled (nonneg : 0 ≤ c) (hi : i < p.n) : mulVec p.n (gain p D) (fun j => c * v j) i ≤ θ * c * v i := by
  have := mul_le_mul_of_nonneg_left (h.shrinks i hi) nonneg
  rw [mulVec_scale]; grind only

theorem g_near (nonneg : 0 ≤ c) (near : ∀ j < p.n, abs (x j - y j) ≤ c * v j) (hi : i < p.n) :
    abs (p.g D x i - p.g D y i) ≤ θ * c * v i :=
  clamp_near (Std.le_trans (step_near near hi) (h.scaled nonneg hi))

theorem bounded (z : Nat → K) : ∃ c, 0 ≤ c ∧ ∀ j < p.n, abs (z j) ≤ c * v j := by
  by_cases zero : ∀ j < p.n, z j = 0
  · exact ⟨0, Std.le_refl _, fun j hj => by rw [zero j hj, abs_le]; grind only⟩
  obtain ⟨j, hj, nonzero⟩ : ∃ j < p.n, z j ≠ 0 := by simpa using zero
  obtain ⟨t, positive, -, bound⟩ := exists_touching h.weights hj nonzero
  exact ⟨t, Std.le_of_lt positive, bound⟩

theorem atMostOne : p.AtMostOne := fun x y hx hy i hi => Classical.byContradiction fun differ => by
  obtain ⟨t, positive, ⟨k, hk, touches⟩, bound⟩ :=
    exists_touching (z := fun j => x j - y j) h.weights hi (by grind only)
  have near := h.g_near (Std.le_of_lt positive) bound hk
  rw [hx.fixed hk (h.scaling k hk), hy.fixed hk (h.scaling k hk), touches] at near
  have := mul_lt_mul_of_pos_right h.rate (mul_pos positive (h.weights k hk))
  clear bound touches; grind only

/-- g maps a large box around any point within the bounds into itself. -/
theorem exists_solution : ∃ x, p.Solves x := by
  let y := fun j => clamp (p.lower j) (p.upper j) 0
  obtain ⟨s, nonneg, moved⟩ := h.bounded fun j => p.g D y j - y j
  have gap : 0 < 1 - θ := by have := h.rate; grind only
  obtain ⟨c, rfl⟩ : ∃ c, s = (1 - θ) * c := ⟨s / (1 - θ), by clear moved; grind only⟩
  have nonneg : 0 ≤ c := le_of_mul_le gap (by clear moved; grind only)
  have size (j) (hj : j < p.n) := mul_nonneg nonneg (Std.le_of_lt (h.weights j hj))
  have within (j) (hj : j < p.n) (a : K) := (h.ordered j hj).between_clamp a
  refine (Lcp.solutionIn_of_maps_into (X := ⟨fun j => clamp (p.lower j) (p.upper j) (y j - c * v j),
    fun j => clamp (p.lower j) (p.upper j) (y j + c * v j)⟩) (fun j hj => ⟨clamp_mono _ _ (by
      have := size j hj; clear moved size; grind only), within j hj _, within j hj _⟩)
    h.scaling fun x hx i hi => ?_).imp fun _ => And.left
  have near := abs_le.mp <| h.g_near (x := x) (y := y) nonneg (fun j hj => by
    have ends (a : K) (ha : abs (a - y j) ≤ c * v j) := abs_le.mp (clamp_near (l := p.lower j) (u := p.upper j) ha)
    rw [(within j hj 0).clamp_eq] at ends
    have := size j hj; have has := hx j hj; clear moved size within
    have := ends (y j - c * v j) (by rw [abs_le]; clear ends; grind only)
    have := ends (y j + c * v j) (by rw [abs_le]; clear ends; grind only)
    rw [abs_le]; clear ends; dsimp only at has; grind only) hi
  have := abs_le.mp (moved i hi)
  rw [show p.g D x i = clamp (p.lower i) (p.upper i) (p.g D x i) from (within i hi _).clamp_eq.symm]
  clear moved size within
  exact ⟨clamp_mono _ _ (by grind only), clamp_mono _ _ (by grind only)⟩

/-- If every point of X is within c v of the solution, every point of the next box is within θ c v. -/
theorem next_near (solves : p.Solves x) (near : ∀ y, X.Has p.n y → ∀ j < p.n, abs (y j - x j) ≤ c * v j)
    (hy : (next p D X).Has p.n y) (hi : i < p.n) : abs (y i - x i) ≤ θ * c * v i := by
  have nonempty (j) (hj : j < p.n) := Std.le_trans (has_of_next hy j hj).1 (has_of_next hy j hj).2
  have low := near X.lo fun j hj => ⟨Std.le_refl _, nonempty j hj⟩
  have high := near X.hi fun j hj => ⟨nonempty j hj, Std.le_refl _⟩
  have nonneg : 0 ≤ c :=
    le_of_mul_le (h.weights i hi) (by have := abs_le.mp (low i hi); clear near low high; grind only)
  have centre := abs_le.mp <| step_near (x := midpoint X) (y := x) (D := D)
      (r := fun j => c * v j - radius X j) (fun j hj => by
    have := abs_le.mp (low j hj); have := abs_le.mp (high j hj)
    rw [abs_le, midpoint, radius]; clear near low high; grind only) hi
  rw [mulVec_sub] at centre
  have total := h.scaled nonneg hi
  have spread : 0 ≤ mulVec p.n (gain p D) (radius X) i := sum_nonneg fun j hj =>
    mul_nonneg (abs_nonneg _) (Std.le_trans (abs_nonneg _) (near_midpoint (has_of_next hy) j hj))
  have ends (a : K) (ha : abs (a - (x i - D i * p.w x i)) ≤ θ * c * v i) :=
    abs_le.mp (clamp_near (l := p.lower i) (u := p.upper i) ha)
  rw [← Lcp.g, solves.fixed hi (h.scaling i hi)] at ends
  have has := hy i hi; simp only [next] at has
  clear near low high nonempty
  have first := ends (midpoint X i - D i * p.w (midpoint X) i - mulVec p.n (gain p D) (radius X) i)
    (by rw [abs_le]; clear ends has; grind only)
  have second := ends (midpoint X i - D i * p.w (midpoint X) i + mulVec p.n (gain p D) (radius X) i)
    (by rw [abs_le]; clear ends has first; grind only)
  rw [abs_le]; clear ends centre total spread; grind only [max_def, min_def]

/-- **The corrected theorem.** There is exactly one solution x. If it lies in X, it lies in every iterate.
And there is a c such that iterate k lies within θ^k c v of x. -/
theorem convergence (X : Box K) : ∃ x, p.Solves x ∧ p.AtMostOne ∧ (X.Has p.n x → ∀ k, (iterate p D X k).Has p.n x) ∧
    ∃ c, ∀ k y, (iterate p D X k).Has p.n y → ∀ i < p.n, abs (y i - x i) ≤ θ ^ k * c * v i := by
  obtain ⟨x, solves⟩ := h.exists_solution
  obtain ⟨c, -, bound⟩ := h.bounded fun j => abs (X.lo j - x j) + abs (X.hi j - x j)
  refine ⟨x, solves, h.atMostOne, iterate_has h.scaling solves, c, fun k => ?_⟩
  induction k with
  | zero =>
    intro y (hy : X.Has p.n y) i hi
    have := hy i hi; have := (abs_le.mp (bound i hi)).2
    rw [pow_zero, abs_le]; clear bound; grind only [abs]
  | succ k ih =>
    intro y hy i hi
    have := h.next_near solves ih hy hi
    rw [pow_succ]; clear ih bound; grind only

/-- If X holds no solution, some iterate is empty, provided that θ^k tends to 0, as it does in the reals. -/
theorem becomes_empty (vanishes : ∀ a ε : K, 0 < ε → ∃ k : Nat, θ ^ k * a < ε) (none : ¬ p.SolutionIn X) :
    ∃ k, ∀ y, ¬ (iterate p D X k).Has p.n y := by
  obtain ⟨x, solves, -, -, c, near⟩ := h.convergence X
  obtain ⟨i, hi, outside⟩ : ∃ i < p.n, ¬ (X.lo i ≤ x i ∧ x i ≤ X.hi i) := Classical.byContradiction fun all =>
    none ⟨x, solves, fun i hi => Classical.byContradiction fun e => all ⟨i, hi, e⟩⟩
  obtain ⟨k, small⟩ :=
    vanishes (c * v i) (max (X.lo i - x i) (x i - X.hi i)) (by clear near vanishes; grind only [max_def])
  refine ⟨k, fun y hy => ?_⟩
  have first : X.Has p.n y := by
    clear small; induction k with | zero => exact hy | succ k ih => exact ih (has_of_next hy)
  have := abs_le.mp (near k y hy i hi); have := first i hi
  clear near vanishes; grind only [max_def]

end Contraction
end VerifiedLcp.Paper
