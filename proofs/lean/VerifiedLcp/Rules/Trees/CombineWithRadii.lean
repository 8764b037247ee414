import VerifiedLcp.Rules.Trees.Combine
/-! # The step `combine` for data with radii: the largest value of y'(M x + q) on a region must be negative -/
namespace VerifiedLcp.Tree
variable {K : Type} [OrderedField K] {p : LcpData} {L : Lcp K} {R : Region} {y : Vec} {x : Nat → K} {G : BoxData}

/-- Holds M'y. -/
def slopes (p : LcpData) (transposed : Mat) (y : Vec) : BoxData :=
  let h := (p.radius.transpose p.n).times p.n (table p.n fun i => (y i).abs)
  table p.n fun j => .around ((transposed j).dot p.n y) (h j)

/-- The largest value of y'(M x + q), within the limits of the region and the radii. -/
def largest (p : LcpData) (G : BoxData) (R : Region) (y : Vec) : Check Q := do
  let peak (i : Nat) := Tree.peak (p.lower i) (p.upper i) (R i)
  requireAll p.n (fun i => (peak i (G i).hi).isSome ∧ (peak i (G i).lo).isSome) "combine-x-limited"
  return total p.n fun i => max ((G i).hi * (peak i (G i).hi).getD 0) ((G i).lo * (peak i (G i).lo).getD 0) +
    (y i * p.q i + (y i).abs * p.radius.q i)

def combineWithRadii (p : LcpData) (transposed : Mat) (R : Region) (y : Vec) : Check Unit := do
  requireAll p.n (fun i => (0 < y i → (R i).last ≤ 3) ∧ (y i < 0 → 1 ≤ (R i).first)) "combine-w-limited"
  require ((← largest p (slopes p transposed y) R y) < 0) "combine-negative"

/-- x is within the bounds, and on one of them if the span says so. -/
def Limited (l u : Option K) (s : Span) (x : K) : Prop :=
  Between l u x ∧ (s.last ≤ 1 → l = some x) ∧ (3 ≤ s.first → u = some x)

theorem Limited.of_cell {l u : Option K} {s : Span} {x w : K} (h : Complementary l u x w) (hs : s.Has (cell l u x w)) :
    Limited l u s x :=
  have ⟨_, _, _, low, high, _⟩ := h.cell_iff
  ⟨h.1, fun e => low (Nat.le_trans hs.2 e), fun e => high (Nat.le_trans e hs.1)⟩

private theorem le_peak {l u : Option Q} {s : Span} {x : K} (h : Limited (l.map (Q.to K)) (u.map (Q.to K)) s x) {g : Q}
    (finite : (Tree.peak l u s g).isSome) : g.to K * x ≤ g.to K * ((Tree.peak l u s g).getD 0).to K := by
  obtain ⟨e, he⟩ := Option.isSome_iff_exists.mp finite
  suffices 0 ≤ g.to K * (e.to K - x) by rw [he, Option.getD_some]; clear he finite; grind only
  rw [(mul_sign _ _).2]
  have := Q.lt_iff K 0 g; have := Q.lt_iff K g 0
  rw [Q.to_zero] at *; unfold Tree.peak at he; clear finite
  cases l <;> cases u <;> simp [Limited, Between] at h <;> grind only

theorem slopes_has (covers : p.Covers L) {j : Nat} (hj : j < p.n) :
    (slopes p (Mat.transpose p.n p.n p.M) y j).Has (sum p.n fun i => L.M i j * (y i).to K) := by
  simp only [slopes, table_get, Interval.has_around, Row.to_dot, Mat.sum_transpose K _ _ hj,
    Radii.to_transpose_times _ _ hj, sum_sub, Q.to_abs]
  exact abs_sum_le fun i hi => Std.le_trans (Std.le_of_eq (congrArg abs (by grind only)))
    (abs_mul_le (covers.M i hi j hj) (Std.le_refl _))

theorem slopes_exact (exact : p.radii = none) (transposed : Mat) {j : Nat} (hj : j < p.n) :
    (slopes p transposed y j).hi.to K = (slopes p transposed y j).lo.to K := by
  simp only [slopes, table_get, Interval.around, Q.to_add, Q.to_sub, Radii.to_transpose_times _ _ hj, LcpData.radius,
    exact, Option.getD, Radii.default_entry, zero_mul, sum_zero fun _ _ => rfl]
  grind only

/-- y'w at x. -/
noncomputable def value (L : Lcp K) (y : Vec) (x : Nat → K) : K := sum L.n fun i => (y i).to K * L.w x i

/-- If the largest value is reached, each entry of x is at its peak. -/
theorem le_largest {s : Q} (h : largest p G R y = .ok s) (covers : p.Covers L)
    (has : ∀ j < L.n, (G j).Has (sum L.n fun i => L.M i j * (y i).to K))
    (limited : ∀ i < L.n, Limited (L.lower i) (L.upper i) (R i) (x i)) :
    value L y x ≤ s.to K ∧ (s.to K ≤ value L y x → ∀ j < L.n,
      ∃ e, peak (p.lower j) (p.upper j) (R j) (G j).hi = some e ∧
      (G j).hi.to K * e.to K ≤ (sum L.n fun i => L.M i j * (y i).to K) * x j) := by
  passed [largest] at h; obtain ⟨finite, rfl⟩ := h
  have dual : value L y x = sum L.n fun j => (sum L.n fun i => L.M i j * (y i).to K) * x j + (y j).to K * L.q j := by
    simp only [value, Lcp.w, left_distrib, ← sum_add, sum_mulVec]; rfl
  rw [dual, to_total, ← covers.n]; rw [← covers.n] at finite
  have each (j) (hj : j < L.n) := by
    have own := covers.n ▸ hj
    have limited := covers.lower j own ▸ covers.upper j own ▸ limited j hj
    exact And.intro (And.intro (le_peak limited (finite j hj).1) (le_peak limited (finite j hj).2))
      (abs_le.mp (abs_mul_le (Std.le_refl (abs ((y j).to K))) (covers.q j own))).2
  have signs (j) (hj : j < L.n) := And.intro (has j hj) (And.intro
    (mul_sign ((G j).hi.to K - sum L.n fun i => L.M i j * (y i).to K) (x j)).2
    (mul_sign ((sum L.n fun i => L.M i j * (y i).to K) - (G j).lo.to K) (-x j)).2)
  generalize hf : (fun j => (sum L.n fun i => L.M i j * (y i).to K) * x j + (y j).to K * L.q j) = f
  generalize hg : (fun i => Q.to K (max _ _ + _)) = g
  have le (j) (hj : j < L.n) : 0 ≤ g j - f j := by
    have := each j hj; have := signs j hj
    subst hf hg; simp only [Interval.Has, Vec.to] at *; in_field K
    clear each signs dual finite limited has; grind only [max_def]
  refine ⟨sum_le fun j hj => sub_nonneg_iff.mp (le j hj), fun reached j hj => ?_⟩
  obtain ⟨e, he⟩ := Option.isSome_iff_exists.mp (finite j hj).1
  have tight : g j ≤ f j := by have := term_le_sum le hj; rw [← sum_sub] at this; clear hf hg each signs le; grind only
  have := (each j hj).2
  subst hf hg; simp only [he, Option.getD_some, Vec.to] at tight this; in_field K at tight
  exact ⟨e, he, by clear each signs dual finite limited has le reached; grind only [max_def]⟩

theorem combineWithRadii_sound {M : Nat → Nat → K} {q : Nat → K}
    (h : combineWithRadii p (Mat.transpose p.n p.n p.M) R y = .ok ()) (covers : p.Covers (p.withData M q))
    (solves : (p.withData M q).Solves x) : ¬ (p.withData M q).InRegion R x := fun hx => by
  passed [combineWithRadii] at h; obtain ⟨signed, s, found, negative⟩ := h
  have below := (le_largest found covers (fun _ => slopes_has covers) fun i hi => .of_cell (solves i hi) (hx i hi)).1
  have above : 0 ≤ value (p.withData M q) y x :=
    sum_nonneg fun i hi => weighted_nonneg (solves i hi) (hx i hi) (signed i hi)
  in_field K at negative
  exact Std.not_le.mpr negative (Std.le_trans above below)

end VerifiedLcp.Tree
