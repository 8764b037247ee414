import VerifiedLcp.Exact.Elimination
import VerifiedLcp.Rules.AffineModel
import VerifiedLcp.Rules.Programs.Optimality
/-! # A minimiser of a convex program is the only one, if the active constraints determine it -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat}

namespace UniqueMinimiser

/-- `lcp` is the KKT problem of a program with `n` variables, and Z holds a solution of it. -/
def check (n : Nat) (lcp : LcpData) (Z : BoxData) (strict : Nat → Bool) (y : Vec) : Check Unit := do
  let m := lcp.model Z
  let W := table lcp.n (lcp.range m)
  let transposed := Mat.transpose lcp.n lcp.n lcp.M
  let g := table n fun j => (transposed j).dot lcp.n y
  let pinned := table n fun j => strict j || lcp.fixed j || 0 < (W j).lo || (W j).hi < 0
  let tight := table lcp.n fun i => (lcp.lower i).isNone || 0 < (Z i).lo
  requireAll n (fun j => ¬ pinned j → (g j < 0 → lcp.lower j == some (Z j).hi ∧ (Z j).lo == (Z j).hi) ∧
    (0 < g j → lcp.upper j == some (Z j).lo ∧ (Z j).lo == (Z j).hi)) "unique-bounds"
  requireAll lcp.n (fun i => n ≤ i → ¬ tight i → 0 ≤ y i ∧ (0 < y i → (W i).lo == 0 ∧ (W i).hi == 0)) "unique-sides"
  require (fullRank lcp.n lcp.M (fun i => i < n ∨ tight i ∨ ¬ y i == 0) fun j => j < n ∧ ¬ pinned j ∧ g j == 0)
    "unique-rank"

private theorem pinned_same {l u : Option K} {x x' w : K} (h : Complementary l u x w) (h' : Complementary l u x' w)
    (pinned : (l ≠ none ∧ l = u) ∨ w ≠ 0) : x' - x = 0 := by by_bounds l u

private theorem side_sign {l u : Option K} {x w : K} (h : Complementary l u x w) (upper : u = none)
    (lower : l = none ∨ l = some 0) :
    0 ≤ w ∧ (l = none ∨ 0 < x → w = 0) := by
  subst upper; obtain rfl | rfl := lower <;> simp [Complementary, Between] at h ⊢ <;> grind only

/-- Two solutions are the same if they share their multipliers, their first `n` entries of w, and the strict entries. -/
theorem sound {lcp : LcpData} {Z : BoxData} {strict : Nat → Bool} {y : Vec} {z z' : Nat → K}
    (h : check n lcp Z strict y = .ok ()) (exact : lcp.radii = none)
    (hz : (Z.to K).Has lcp.n z) (solves : (lcp.to K).Solves z)
    (solves' : (lcp.to K).Solves z') (top : ∀ j < n, (lcp.to K).w z' j = (lcp.to K).w z j ∧ (strict j → z' j - z j = 0))
    (sides : ∀ i, n ≤ i → z' i = z i ∧ lcp.upper.to K i = none ∧
      (lcp.lower.to K i = none ∨ lcp.lower.to K i = some 0)) :
    ∀ j < lcp.n, z' j - z j = 0 := by
  obtain ⟨g, hg⟩ : ∃ g : Nat → Q, ∀ j, (Mat.transpose lcp.n lcp.n lcp.M j).dot lcp.n y = g j := ⟨_, fun _ => rfl⟩
  obtain ⟨W, hW⟩ : ∃ W, lcp.range (lcp.model Z) = W := ⟨_, rfl⟩
  have range (i) (hi : i < lcp.n) := hW ▸ (LcpData.covers_own K exact).range_has hz hi
  obtain ⟨pinned, hp⟩ : ∃ f : Nat → Bool, ∀ j,
    (strict j || lcp.fixed j || 0 < (W j).lo || (W j).hi < 0) = f j := ⟨_, fun _ => rfl⟩
  obtain ⟨tight, ht⟩ : ∃ f : Nat → Bool, ∀ i, ((lcp.lower i).isNone || 0 < (Z i).lo) = f i := ⟨_, fun _ => rfl⟩
  passed [check, hg, hW, hp, ht] at h
  obtain ⟨bounds, signs, rank⟩ := h
  in_field K at bounds signs
  have held (j) (hj : j < lcp.n) (h : j < n → pinned j) : z' j - z j = 0 := by
    by_cases low : j < n
    case neg => rw [(sides j (by omega)).1]; exact sub_self _
    have h := h low; have range := range j hj
    simp only [← hp, Bool.or_eq_true, decide_eq_true_eq, LcpData.fixed_iff (K := K), Q.lt_iff K, Q.to_zero,
      or_assoc] at h
    refine h.elim (top j low).2 fun h => pinned_same (solves j hj) ((top j low).1 ▸ solves' j hj) (h.imp id ?_)
    unfold Interval.Has at range; clear bounds signs top sides hp ht hg h; grind only
  have change (i) (hi : i < lcp.n) : let d := (lcp.to K).w z' i - (lcp.to K).w z i
      (i < n ∨ tight i → d = 0) ∧ 0 ≤ (y i).to K * d := by
    by_cases low : i < n
    · simp [(top i low).1, sub_self, mul_zero]
    obtain ⟨same, upper, lower⟩ := sides i (by omega)
    have a := side_sign (solves i hi) upper lower; have b := side_sign (solves' i hi) upper lower
    have isTight : tight i → lcp.lower.to K i = none ∨ 0 < z i := by
      simp only [← ht, Bool.or_eq_true, decide_eq_true_eq, Q.lt_iff K, Q.to_zero, Option.isNone_iff_eq_none]
      exact Or.imp (by simp +contextual [Bounds.to]) (Std.lt_of_lt_of_le · (hz i hi).1)
    have sign := signs i hi (by omega); have range := range i hi
    simp only [(mul_sign _ _).2, Interval.Has, same, Bounds.to] at range a b isTight ⊢
    clear bounds signs top sides hp ht hg held lower upper; grind only
  have move (j) (hj : j < lcp.n) : 0 ≤ -((g j).to K * (z' j - z j)) := by
    by_cases free : j < n → pinned j
    · rw [held j hj free]; grind only
    have bound := bounds j (by grind only) (by grind only); have has := hz j hj
    have low := (solves' j hj).1.1 ((Z j).hi.to K); have high := (solves' j hj).1.2 ((Z j).lo.to K)
    rw [← neg_mul, (mul_sign _ _).2]; simp only [Bounds.to] at low high has
    clear bounds signs top sides hp ht hg held change free; grind only
  have balance : (sum lcp.n fun i =>
      (y i).to K * ((lcp.to K).w z' i - (lcp.to K).w z i) + -((g i).to K * (z' i - z i))) = 0 := by
    simp only [← sum_add, Lcp.w_sub]; rw [sum_mulVec, sum_add]; refine sum_zero fun j hj => ?_
    rw [← hg, Row.to_dot, Mat.sum_transpose K _ _ hj]; exact add_neg_cancel _
  have zeros (i) (hi : i < lcp.n) :
      (y i).to K * ((lcp.to K).w z' i - (lcp.to K).w z i) = 0 ∧ (g i).to K * (z' i - z i) = 0 := by
    have parts {a b : K} (ha : 0 ≤ a) (hb : 0 ≤ -b) : 0 ≤ a + -b ∧ (a + -b ≤ 0 → a = 0 ∧ b = 0) := by
      clear bounds signs top sides hp ht hg held change move balance; grind only
    have each (i) (hi : i < lcp.n) := parts (change i hi).2 (move i hi)
    exact (each i hi).2 (balance ▸ term_le_sum (fun i hi => (each i hi).1) hi)
  refine eq_zero_of_fullRank rank (z := fun j => z' j - z j) (fun j hj other => ?_) fun i hi row => ?_
  · refine Classical.byContradiction fun moved => other (decide_eq_true ?_)
    have := mt (held j hj) moved
    exact ⟨Decidable.byContradiction fun e => this (absurd · e), fun e => this fun _ => e, by
      in_field K; exact (of_mul_eq_zero (zeros j hj).2).resolve_right moved⟩
  · refine ((lcp.to K).w_sub ..).symm.trans
      ((or_assoc.mpr (of_decide_eq_true row)).elim (change i hi).1 fun nonzero => ?_)
    in_field K at nonzero; exact (of_mul_eq_zero (zeros i hi).1).resolve_left nonzero

theorem same {p : ProgramData} {Z : BoxData} {strict : Nat → Bool} {y : Vec} {z x : Nat → K}
    (h : check p.n p.kkt Z strict y = .ok ()) (symmetric : Symmetric p.n (p.P.to K))
    (convex : Convex p.n (p.P.to K) strict)
    (hz : (Z.to K).Has p.kkt.n z) (solves : (p.kkt.to K).Solves z) (best : (p.to K).Minimises x) :
    Same p.n x z := fun j hj => by
  obtain ⟨solves', top⟩ := ProgramData.solves_of_minimises symmetric convex solves best
  have := sound h rfl hz solves solves' (fun j hj => by simpa only [if_pos hj] using top j hj) (fun i hi => by
    simp only [ProgramData.kkt, Bounds.to, table_get, if_neg (Nat.not_lt.mpr hi)]
    split <;> simp) j (Nat.lt_add_right _ hj)
  simpa only [if_pos hj, sub_eq_zero_iff] using this

end UniqueMinimiser

end VerifiedLcp
