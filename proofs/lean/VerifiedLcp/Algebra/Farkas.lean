import VerifiedLcp.Algebra.Sums
/-! # Farkas's lemma, and small steps -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat}

def inner (n : Nat) (a u : Nat → K) : K := sum n fun j => a j * u j

private theorem inner_left (a b u : Nat → K) (t : K) :
    inner n (fun j => a j + t * b j) u = inner n a u + t * inner n b u := by unfold inner; termwise

private theorem inner_right (a u v : Nat → K) (t : K) :
    inner n a (fun j => u j + t * v j) = inner n a u + t * inner n a v := by unfold inner; termwise

/-- A convex cone of vectors with `n` entries. -/
structure Cone (n : Nat) (C : (Nat → K) → Prop) : Prop where
  zero : C fun _ => 0
  add : ∀ {a b g t}, C a → C b → 0 ≤ t → (∀ j < n, g j = a j + t * b j) → C g

/-- **Farkas's lemma.** A generator that the hypothesis needs is projected away. -/
theorem Cone.farkas {C : (Nat → K) → Prop} (cone : Cone n C) (generators : List (Nat → K)) (g : Nat → K)
    (inside : ∀ a ∈ generators, C a) (implied : ∀ u, (∀ a ∈ generators, 0 ≤ inner n a u) → 0 ≤ inner n g u) : C g := by
  induction size : generators.length generalizing generators C g with
  | zero =>
    cases List.eq_nil_of_length_eq_zero size
    have squares := implied (fun j => -g j) nofun
    rw [show inner n g (fun j => -g j) = -sum n fun j => g j * g j by unfold inner; termwise] at squares
    refine cone.add cone.zero cone.zero (Std.le_refl 0) fun j hj => ?_
    have := term_le_sum (fun j _ => mul_self_nonneg (g j)) hj
    rw [eq_zero_of_mul_self (a := g j) (by grind only)]; grind only
  | succ _ ih =>
    obtain _ | ⟨first, others⟩ := generators; contradiction
    simp only [List.forall_mem_cons, List.length_cons, Nat.add_right_cancel_iff] at inside implied size
    by_cases needless : ∀ u, (∀ a ∈ others, 0 ≤ inner n a u) → 0 ≤ inner n g u
    · exact ih cone others g inside.2 needless size
    simp only [Classical.not_forall, Std.not_le] at needless
    obtain ⟨v, allowed, negative⟩ := needless
    obtain ⟨r, positive, inverse⟩ : ∃ r, 0 < r ∧ r * inner n first v = -1 :=
      have : 0 < -inner n first v := by have := fun h => implied v ⟨h, allowed⟩; clear ih implied; grind only
      ⟨_, inv_pos this, by clear ih implied; grind only⟩
    let project (a : Nat → K) (j : Nat) := a j + r * inner n a v * first j
    have projected : Cone n fun b => ∃ a, C a ∧ 0 ≤ inner n a v ∧ Same n b (project a) := by
      have zero : inner n (fun _ => 0) v = 0 := sum_zero fun _ _ => zero_mul _
      refine ⟨⟨_, cone.zero, Std.le_of_eq zero.symm,
        fun j _ => by simp [project, zero, mul_zero, zero_mul, add_zero]⟩, ?_⟩
      rintro _ _ _ t ⟨a, ha, sa, ea⟩ ⟨b, hb, sb, eb⟩ ht e
      refine ⟨_, cone.add ha hb ht fun _ _ => rfl, ?_, fun j hj => ?_⟩
      · have := mul_nonneg ht sb; rw [inner_left]; clear ih implied; grind only
      · simp only [e j hj, ea j hj, eb j hj, project, inner_left]; clear ih implied e ea eb; grind only
    have swap (a u : Nat → K) : inner n (project a) u = inner n a fun j => u j + r * inner n first u * v j := by
      simp only [project, inner_left, inner_right]; clear ih implied; grind only
    obtain ⟨a, ha, sa, e⟩ := ih projected (others.map project) (project g)
      (List.forall_mem_map.mpr fun a member => ⟨a, inside.2 a member, allowed a member, fun _ _ => rfl⟩)
      (fun u h => by
        simp only [List.forall_mem_map, swap] at h ⊢
        exact implied _ ⟨Std.le_of_eq (by rw [inner_right]; clear ih implied h swap; grind only), h⟩)
      (by simpa using size)
    clear ih implied swap projected
    exact cone.add (t := r * (inner n a v - inner n g v)) ha inside.1
      (mul_nonneg (Std.le_of_lt positive) (by grind only)) fun j hj => by have := e j hj; grind only

/-- It holds for all small positive t. -/
def Small (P : K → Prop) : Prop := ∃ ε, 0 < ε ∧ ∀ t, 0 < t → t ≤ ε → P t

namespace Small
variable {P R : K → Prop}

theorem imp (h : Small P) (f : ∀ t, P t → R t) : Small R :=
  Exists.imp (fun _ h => ⟨h.1, fun t a b => f t (h.2 t a b)⟩) h

theorem always (h : ∀ t, P t) : Small P := ⟨1, zero_lt_one, fun t _ _ => h t⟩

theorem and : Small P → Small R → Small fun t => P t ∧ R t
  | ⟨a, _, _⟩, ⟨b, _, _⟩ => ⟨min a b, by grind⟩

theorem all {P : Nat → K → Prop} (h : ∀ i < n, Small (P i)) : Small fun t => ∀ i < n, P i t := by
  induction n with
  | zero => exact always nofun
  | succ n ih => rw [Nat.forall_lt_succ_right] at h; exact ((ih h.1).and h.2).imp fun _ => Nat.forall_lt_succ_right.mpr

theorem positive {s : K} (h : 0 < s) (v : K) : Small fun t => 0 < s + t * v := by
  have size : 0 < abs v + 1 := by grind [abs]
  refine ⟨(abs v + 1)⁻¹ * s, mul_pos (inv_pos size) h, fun t positive small => ?_⟩
  have := mul_le_mul_of_nonneg_left small (Std.le_of_lt size)
  rw [← mul_assoc, Lean.Grind.Field.mul_inv_cancel (Std.ne_of_lt size).symm] at this
  have := mul_pos positive (show 0 < abs v + 1 + v by grind [abs])
  clear small; grind only

theorem nonnegative {s v : K} (h : 0 ≤ s) (inward : s = 0 → 0 ≤ v) : Small fun t => 0 ≤ s + t * v := by
  by_cases zero : s = 0
  · exact ⟨1, zero_lt_one, fun t h _ => by simpa only [zero, zero_add] using mul_nonneg (Std.le_of_lt h) (inward zero)⟩
  · exact (positive (by grind only) v).imp fun _ => Std.le_of_lt

theorem between {l u : Option K} {y v : K} (h : Between l u y) (low : l = some y → 0 ≤ v) (high : u = some y → v ≤ 0) :
    Small fun t => Between l u (y + t * v) := by
  refine .and ?_ ?_
  · obtain _ | a := l; exact always nofun
    exact (nonnegative (s := y - a) (v := v) (sub_nonneg_iff.mpr (h.1 a rfl)) (by grind only)).imp (by grind only)
  · obtain _ | b := u; exact always nofun
    exact (nonnegative (s := b - y) (v := -v) (sub_nonneg_iff.mpr (h.2 b rfl)) (by grind only)).imp (by grind only)

end Small
end VerifiedLcp
