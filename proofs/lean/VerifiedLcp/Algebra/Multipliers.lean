import VerifiedLcp.Algebra.Farkas
/-! # A point of a polyhedron has multipliers just if no feasible direction descends -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- Bounds on the `n` entries of x, and `m` constraints G x ≤ h, of which some are equations. -/
structure Polyhedron (K : Type) where
  (n m : Nat)
  G : Nat → Nat → K
  h : Nat → K
  equal : Nat → Bool
  (lower upper : Nat → Option K)

namespace Polyhedron
variable (p : Polyhedron K)

def slack (x : Nat → K) (k : Nat) : K := p.h k - mulVec p.n p.G x k

def Has (x : Nat → K) : Prop := (∀ j < p.n, Between (p.lower j) (p.upper j) (x j)) ∧
  ∀ k < p.m, 0 ≤ p.slack x k ∧ (p.equal k → p.slack x k = 0)

/-- The KKT conditions at y, for the gradient g and the multipliers μ. -/
def IsKkt (y g μ : Nat → K) : Prop :=
  (∀ j < p.n, Complementary (p.lower j) (p.upper j) (y j) (g j + mulVec p.m (fun j k => p.G k j) μ j)) ∧
  ∀ k < p.m, Complementary (if p.equal k then none else some 0) none (μ k) (p.slack y k)

variable {p} {x y g μ : Nat → K}

theorem side_iff {equal : Bool} {v s : K} : Complementary (if equal then none else some 0) none v s ↔
    (0 ≤ s ∧ (equal → s = 0)) ∧ (equal = false → 0 ≤ v) ∧ (v = 0 ∨ s = 0) := by
  cases equal <;> simp [Complementary, Between] <;> grind only

theorem IsKkt.has (h : p.IsKkt y g μ) : p.Has y :=
  ⟨fun j hj => (h.1 j hj).1, fun k hk => (side_iff.mp (h.2 k hk)).1⟩

theorem IsKkt.rises (h : p.IsKkt y g μ) (hx : p.Has x) : 0 ≤ inner p.n g fun j => x j - y j := by
  have bounds := sum_nonneg fun j hj => (h.1 j hj).sign (hx.1 j hj)
  have sides : 0 ≤ -sum p.m fun k => μ k * mulVec p.n p.G (fun j => x j - y j) k := by
    rw [sum_neg]; refine sum_nonneg fun k hk => ?_
    obtain ⟨-, sign, tight⟩ := side_iff.mp (h.2 k hk)
    have zero : μ k * p.slack y k = 0 := by rcases tight with e | e <;> simp only [e, zero_mul, mul_zero]
    have : 0 ≤ μ k * p.slack x k := (mul_sign _ _).2.mpr (by have := hx.2 k hk; clear bounds zero tight; grind only)
    simp only [slack, mulVec_sub] at this zero ⊢; clear bounds sign tight; grind only
  rw [sum_mulVec] at sides
  have total := Lean.Grind.OrderedAdd.add_le_add bounds sides
  rw [add_zero, sum_neg, sum_add] at total
  exact Std.le_trans total (Std.le_of_eq (sum_congr (by clear bounds sides total; grind only)))

private theorem cone (hy : p.Has y) : Cone p.n fun g => ∃ μ, p.IsKkt y g μ := by
  refine ⟨⟨fun _ => 0, fun j hj => ⟨hy.1 j hj, by simp [mulVec_zero, add_zero, Std.lt_irrefl]⟩,
    fun k hk => side_iff.mpr ⟨hy.2 k hk, by simp⟩⟩, ?_⟩
  rintro a b g t ⟨μ, ha⟩ ⟨ν, hb⟩ ht e
  refine ⟨fun k => μ k + t * ν k, fun j hj => ⟨hy.1 j hj, ?_⟩, fun k hk => ?_⟩
  · have first := (ha.1 j hj).2; have second := (hb.1 j hj).2
    have := mul_sign t (b j + mulVec p.m (fun j k => p.G k j) ν j)
    rw [e j hj, mulVec_add, mulVec_scale]; clear e; grind only
  · have first := side_iff.mp (ha.2 k hk); have second := side_iff.mp (hb.2 k hk)
    have := mul_sign t (ν k)
    rw [side_iff]; clear e; grind only

theorem exists_multipliers (hy : p.Has y)
    (rises : ∀ u : Nat → K, (Small fun t => p.Has fun j => y j + t * u j) → 0 ≤ inner p.n g u) :
    ∃ μ, p.IsKkt y g μ := by
  classical
  let C (g : Nat → K) := ∃ μ, p.IsKkt y g μ
  let unit (i : Nat) (σ : K) (j : Nat) : K := if j = i then σ else 0
  let candidates := [1, -1].flatMap fun σ : K =>
    (List.range p.n).map (unit · σ) ++ (List.range p.m).map fun k j => -σ * p.G k j
  refine (cone hy).farkas (candidates.filter (C ·)) g (fun a h => of_decide_eq_true (List.mem_filter.mp h).2)
    fun u inward => rises u ?_
  replace inward (a) (listed : a ∈ candidates) (h : C a) := inward a (List.mem_filter.mpr ⟨listed, decide_eq_true h⟩)
  have bound (σ : K) (sign : σ ∈ [1, -1]) (i) (hi : i < p.n) (h : Complementary (p.lower i) (p.upper i) (y i) σ) :
      0 ≤ σ * u i := by
    have := inward (unit i σ)
      (List.mem_flatMap.mpr ⟨σ, sign, List.mem_append_left _ (List.mem_map_of_mem (List.mem_range.mpr hi))⟩)
      ⟨fun _ => 0, fun j hj => by
        rw [mulVec_zero fun _ _ => rfl, add_zero]; simp only [unit]; split
        next e => exact e ▸ h
        · exact ⟨hy.1 j hj, by simp [Std.lt_irrefl]⟩, fun k hk => side_iff.mpr ⟨hy.2 k hk, by simp⟩⟩
    rw [inner, sum_single hi fun j _ other => by simp [unit, other, zero_mul]] at this; simpa [unit] using this
  have side (σ : K) (sign : σ ∈ [1, -1]) (k) (hk : k < p.m) (active : p.slack y k = 0) (h : p.equal k = false → 0 ≤ σ) :
      0 ≤ -σ * mulVec p.n p.G u k := by
    refine Std.le_trans (inward (fun j => -σ * p.G k j)
      (List.mem_flatMap.mpr ⟨σ, sign, List.mem_append_right _ (List.mem_map_of_mem (List.mem_range.mpr hk))⟩)
      ⟨unit k σ, fun j hj => ⟨hy.1 j hj, ?_⟩, fun i hi => side_iff.mpr ⟨hy.2 i hi, ?_⟩⟩)
      (Std.le_of_eq (by simp only [inner, mulVec, mul_sum, mul_assoc]))
    · rw [mulVec, sum_single hk fun i _ other => by simp [unit, other, mul_zero]]
      simp only [unit, if_true]; clear inward bound rises; grind only
    · simp only [unit]; clear inward bound rises; grind only
  clear inward rises
  refine .and (.all fun j hj => .between (hy.1 j hj) (fun e => ?_) fun e => ?_) (.all fun k hk => ?_)
  · simpa [one_mul] using bound 1 (by simp) j hj ⟨hy.1 j hj, fun _ => e, by clear bound side; grind only⟩
  · have := bound (-1) (by simp) j hj ⟨hy.1 j hj, by clear bound side; grind only, fun _ => e⟩
    clear bound side; grind only
  have below := fun active => side 1 (by simp) k hk active fun _ => zero_le_one
  have above := fun active (equal : p.equal k = true) => side (-1) (by simp) k hk active (by simp [equal])
  obtain ⟨nonnegative, tight⟩ := hy.2 k hk
  clear bound side
  refine (Small.nonnegative (v := -mulVec p.n p.G u k) nonnegative (by grind only)).imp fun t h => ?_
  have moved : p.slack (fun j => y j + t * u j) k = p.slack y k + t * -mulVec p.n p.G u k := by
    simp only [slack, mulVec_add, mulVec_scale]; clear below above tight; grind only
  refine moved ▸ ⟨h, fun equal => ?_⟩
  rw [tight equal, show -mulVec p.n p.G u k = 0 by clear h moved; grind only, mul_zero, add_zero]

end Polyhedron
end VerifiedLcp
