import VerifiedLcp.Algebra.Lines
import VerifiedLcp.Rules.Tree
/-!
# One tree for all inner values of a part

A solution at an inner t is carried along the bounds, on a straight line. Along it y'(M x + q) is affine in t, at least
0 at the solution and at most 0 at the ends. So it is 0 in the middle too, where the tree was made.
-/
namespace VerifiedLcp.Refutation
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

def step (first p last : LcpData) (transposed : Mat) (R : Region) : Step → Check (List Region)
  | .split i c => Tree.split p R i c
  | .combine y => do
    let G := slopes p transposed y
    requireEach [first, last] fun stop => do require ((← largest stop G R y) ≤ 0) "path-refuted"
    requireAll p.n (fun i => (0 < y i → (R i).last ≤ 3) ∧ (y i < 0 → 1 ≤ (R i).first)) "combine-w-limited"
    let s ← largest p G R y
    if s < 0 then return [] else
    require p.radii.isNone "combine-negative"
    require (s ≤ 0) "combine-nonpositive"
    return [table p.n fun i => Tree.narrow p (R i) i (G i).hi (y i)].filter fun R =>
      ∀ i ∈ List.range p.n, (R i).first ≤ (R i).last
  | _ => .error "index-range"

/-- `p` is the problem in the middle. -/
def check (first p last : LcpData) (steps : List Step) : Check Unit := do
  requireEach [first, last] fun stop =>
    requireAll stop.n (fun i => (stop.lower i).all (between none (stop.upper i))) "formulas-ordered"
  runStack (step first p last (Mat.transpose p.n p.n p.M)) steps [Tree.root p]

private def Limited (l u : Option K) (s : Span) (x : K) : Prop :=
  Between l u x ∧ (s.last ≤ 1 → l = some x) ∧ (3 ≤ s.first → u = some x)

private theorem le_peak {l u : Option Q} {s : Span} {x : K} (h : Limited (l.map (Q.to K)) (u.map (Q.to K)) s x) {g : Q}
    (finite : (Tree.peak l u s g).isSome) : g.to K * x ≤ g.to K * ((Tree.peak l u s g).getD 0).to K := by
  obtain ⟨e, he⟩ := Option.isSome_iff_exists.mp finite
  suffices 0 ≤ g.to K * (e.to K - x) by rw [he, Option.getD_some]; clear he finite; grind only
  rw [(mul_sign _ _).2]
  have := Q.lt_iff K 0 g; have := Q.lt_iff K g 0
  rw [Q.to_zero] at *; unfold Tree.peak at he; clear finite
  cases l <;> cases u <;> simp [Limited, Between] at h <;> grind only

private theorem slopes_has (covers : p.Covers L) {j : Nat} (hj : j < p.n) :
    (slopes p (Mat.transpose p.n p.n p.M) y j).Has (sum p.n fun i => L.M i j * (y i).to K) := by
  simp only [slopes, table_get, Interval.has_around, Row.to_dot, Mat.sum_transpose K _ _ hj,
    Radii.to_transpose_times _ _ hj, sum_sub, Q.to_abs]
  exact abs_sum_le fun i hi => Std.le_trans (Std.le_of_eq (congrArg abs (by grind only)))
    (abs_mul_le (covers.M i hi j hj) (Std.le_refl _))

private theorem slopes_exact (exact : p.radii = none) (transposed : Mat) {j : Nat} (hj : j < p.n) :
    (slopes p transposed y j).hi.to K = (slopes p transposed y j).lo.to K := by
  simp only [slopes, table_get, Interval.around, Q.to_add, Q.to_sub, Radii.to_transpose_times _ _ hj, LcpData.radius,
    exact, Option.getD, Radii.default_entry, zero_mul, sum_zero fun _ _ => rfl]
  grind only

private noncomputable def value (L : Lcp K) (y : Vec) (x : Nat → K) : K := sum L.n fun i => (y i).to K * L.w x i

/-- If the largest value is reached, each entry of x is at its peak. -/
private theorem le_largest {s : Q} (h : largest p G R y = .ok s) (covers : p.Covers L)
    (has : ∀ j < L.n, (G j).Has (sum L.n fun i => L.M i j * (y i).to K))
    (limited : ∀ i < L.n, Limited (L.lower i) (L.upper i) (R i) (x i)) :
    value L y x ≤ s.to K ∧ (s.to K ≤ value L y x → ∀ j < L.n,
      ∃ e, Tree.peak (p.lower j) (p.upper j) (R j) (G j).hi = some e ∧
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

variable {line : Line K} {a b t : K}

private theorem carry {l u : Option K} {c d x : K} (within : Between (l.map (· + t * c)) (u.map (· + t * d)) x) :
    ∃ f, IsAffine f ∧ f t = x ∧ ∀ s, Ordered (l.map (· + s * c)) (u.map (· + s * d)) →
      Between (l.map (· + s * c)) (u.map (· + s * d)) (f s) := by
  obtain _ | l := l
  · exact ⟨_, .line (x - t * d) d, by cases u <;> simp [Between] at * <;> grind⟩
  obtain _ | u := u
  · exact ⟨_, .line (x - t * c) c, by simp [Between] at *; grind⟩
  simp [Between, Ordered] at *
  obtain ⟨k, share, place⟩ : ∃ k, (0 ≤ k ∧ k ≤ 1) ∧ x = l + t * c + k * (u + t * d - (l + t * c)) := by
    by_cases u + t * d = l + t * c
    · exact ⟨0, by grind only⟩
    obtain ⟨k, _⟩ : ∃ k, x = l + t * c + k * (u + t * d - (l + t * c)) :=
      ⟨(x - (l + t * c)) / (u + t * d - (l + t * c)), by grind only⟩
    have := (mul_sign k (u + t * d - (l + t * c))).2; have := (mul_sign (1 - k) (u + t * d - (l + t * c))).2
    exact ⟨k, by grind only⟩
  refine ⟨_, .line (l + k * (u - l)) (c + k * (d - c)), by grind only, fun s _ => ?_⟩
  have := mul_nonneg (a := k) (b := u + s * d - (l + s * c)) share.1 (by grind only)
  have := mul_nonneg (a := 1 - k) (b := u + s * d - (l + s * c)) (by grind only) (by grind only)
  clear place; grind only

/-- z stays within the bounds from a to b. So at every inner value it is on the same ones. -/
private structure Carried (line : Line K) (a b : K) (z : K → Nat → K) : Prop where
  straight : IsStraight z
  within : ∀ i < line.start.n, ∀ s, s = a ∨ s = b → Between ((line.lcp s).lower i) ((line.lcp s).upper i) (z s i)

private theorem Carried.keeps {z : K → Nat → K} (h : Carried line a b z) (inner : a < t ∧ t < b) {s : K}
    (within : a ≤ s ∧ s ≤ b) {i : Nat} (hi : i < line.start.n) :
    Between ((line.lcp s).lower i) ((line.lcp s).upper i) (z s i) ∧
    ((line.lcp t).lower i = some (z t i) → (line.lcp s).lower i = some (z s i)) ∧
    ((line.lcp t).upper i = some (z t i) → (line.lcp s).upper i = some (z s i)) := by
  have gaps (s : K) : Between ((line.lcp s).lower i) ((line.lcp s).upper i) (z s i) ↔
      0 ≤ (line.lcp s).aboveLower (z s) i ∧ 0 ≤ (line.lcp s).belowUpper (z s) i := by
    simpa [Complementary, Std.lt_irrefl] using (line.lcp s).complementary_iff (z s) i 0
  have stays {f : K → K} (affine : IsAffine f) (first : 0 ≤ f a) (last : 0 ≤ f b) : 0 ≤ f s ∧ (f t = 0 → f s = 0) := by
    have := affine.inside inner.1 inner.2; have := affine.inside (a := a) (t := s) (b := b); clear gaps h; grind only
  have first := (gaps a).mp (h.within i hi a (.inl rfl)); have last := (gaps b).mp (h.within i hi b (.inr rfl))
  have α := stays (line.aboveLower h.straight i) first.1 last.1
  have β := stays (line.belowUpper h.straight i) first.2 last.2
  simp only [Lcp.aboveLower_eq_zero, Lcp.belowUpper_eq_zero] at α β
  exact ⟨(gaps s).mpr ⟨α.1, β.1⟩, α.2, β.2⟩

private theorem ordered_of_check (covers : p.Covers L) (h : ∀ i < p.n, (p.lower i).all (between none (p.upper i)))
    {i : Nat} (hi : i < L.n) : Ordered (L.lower i) (L.upper i) := by
  rw [covers.n] at hi; rw [covers.lower i hi, covers.upper i hi]; have := h i hi; revert this
  simp only [Bounds.to]; cases p.lower i <;> cases p.upper i <;> simp [Ordered, between, Q.le_iff K]

theorem sound {first last : LcpData} {steps : List Step} {m : K} (h : check first p last steps = .ok ())
    (atA : first.Covers (line.lcp a)) (covers : p.Covers (line.lcp m)) (atB : last.Covers (line.lcp b))
    (middle : a < m ∧ m < b) (inner : a < t ∧ t < b) : (line.lcp t).NoSolution := by
  intro x solves
  passed [check, List.forall_mem_cons] at h
  obtain ⟨z, carried, rfl⟩ : ∃ z, Carried line a b z ∧ z t = x := by
    obtain ⟨f, each⟩ := Classical.axiomOfChoice fun i : Fin line.start.n => carry (solves i i.2).1
    refine ⟨fun s i => if hi : i < line.start.n then f ⟨i, hi⟩ s else x i, ⟨fun i => ?_, fun i hi s stop => ?_⟩, ?_⟩
    · by_cases hi : i < line.start.n <;> simp only [hi, dite_true, dite_false, (each _).1, IsAffine.const]
    · simp only [hi, dite_true]; refine (each ⟨i, hi⟩).2.2 s ?_
      rcases stop with rfl | rfl
      · exact ordered_of_check atA h.1.1 hi
      · exact ordered_of_check atB h.1.2.1 hi
    · funext i; dsimp only; split; exact (each _).2.1; rfl
  have size : line.start.n = p.n := covers.n
  have le : a ≤ m ∧ m ≤ b := ⟨Std.le_of_lt middle.1, Std.le_of_lt middle.2⟩
  -- The tree follows the cells of the carried point, with the w of the solution.
  obtain ⟨q, w⟩ : ∃ q, (p.withData (fun _ _ => 0) q).w (z m) = (line.lcp t).w (z t) :=
    ⟨(line.lcp t).w (z t), funext fun i => by rw [Lcp.w, mulVec, sum_zero fun _ _ => zero_mul _, zero_add]⟩
  have fits : (p.withData (fun _ _ => 0) q).Solves (z m) := fun i hi => by
    have hi : i < p.n := hi
    obtain ⟨within, lower, upper⟩ := carried.keeps inner le (size ▸ hi)
    obtain ⟨-, low, high⟩ := solves i (size ▸ hi)
    rw [covers.lower i hi, covers.upper i hi] at *
    exact w ▸ ⟨within, lower ∘ low, upper ∘ high⟩
  refine runStack_sound (P := fun R : Region => (p.withData (fun _ _ => 0) q).InRegion R (z m)) h.2
    (fun R s rest h inside => ?_) _ List.mem_cons_self (Tree.in_root fits)
  cases s <;> simp only [step, reduceCtorEq] at h
  · exact Tree.split_sound h inside
  rename_i y
  have cells (i) (hi : i < p.n) := And.intro (fits i hi).cell_iff (inside i hi)
  have limited {s : K} (within : a ≤ s ∧ s ≤ b) (i) (hi : i < line.start.n) :
      Limited ((line.lcp s).lower i) ((line.lcp s).upper i) (R i) (z s i) := by
    obtain ⟨within, lower, upper⟩ := carried.keeps middle within hi
    obtain ⟨⟨-, -, -, low, high, -⟩, start, stop⟩ := cells i (size ▸ hi)
    exact ⟨within, fun _ => lower ((covers.lower i (size ▸ hi)).trans (low (by omega))),
      fun _ => upper ((covers.upper i (size ▸ hi)).trans (high (by omega)))⟩
  have has (j) (hj : j < line.start.n) := slopes_has (y := y) covers (size ▸ hj)
  rw [← size] at has; rw [← size] at h
  generalize given : slopes p _ y = G at h has
  passed [List.forall_mem_cons] at h
  obtain ⟨⟨⟨sa, foundA, lowA⟩, ⟨sb, foundB, lowB⟩, -⟩, signed, s, found, h⟩ := h
  have belowA := (le_largest foundA atA has (limited ⟨Std.le_refl a, Std.le_trans le.1 le.2⟩)).1
  have belowB := (le_largest foundB atB has (limited ⟨Std.le_trans le.1 le.2, Std.le_refl b⟩)).1
  obtain ⟨below, reached⟩ := le_largest found covers has (limited le)
  have terms (i) (hi : i < line.start.n) : 0 ≤ (y i).to K * (line.lcp t).w (z t) i := by
    obtain ⟨⟨-, nonneg, nonpos, -⟩, start, stop⟩ := cells i (size ▸ hi)
    have := signed i hi; in_field K at this; rw [w] at nonneg nonpos start stop; rw [(mul_sign _ _).2]
    generalize cell (K := K) .. = c at nonneg nonpos start stop
    generalize (line.lcp t).w (z t) i = v at nonneg nonpos ⊢
    exact (by grind only : ∀ y v : K, (0 < y → 0 ≤ v) → (y < 0 → v ≤ 0) → 0 ≤ y ∧ 0 ≤ v ∨ y ≤ 0 ∧ v ≤ 0) _ _
      (fun h => nonneg.mp (Nat.le_trans stop (this.1 h))) fun h => nonpos.mp (Nat.le_trans (this.2 h) start)
  have affine : IsAffine fun s => value (line.lcp s) y (z s) := .sum fun i => (line.w carried.straight i).scale _
  in_field K at lowA lowB
  have zero := affine.zero_inside inner (Std.le_trans belowA lowA) (Std.le_trans belowB lowB) (sum_nonneg terms)
  rw [zero m] at below reached
  rw [if_neg (by rw [Q.lt_iff K, Q.to_zero]; exact Std.not_lt.mpr below)] at h
  passed [Option.isNone_iff_eq_none] at h
  obtain ⟨exact, nonpositive, rfl⟩ := h
  in_field K at nonpositive
  have narrowed (i) (hi : i < line.start.n) : (Tree.narrow p (R i) i (G i).hi (y i)).Has
      (cell (p.lower.to K i) (p.upper.to K i) (z m i) ((p.withData (fun _ _ => 0) q).w (z m) i)) := by
    obtain ⟨e, he, atPeak⟩ := reached nonpositive i hi
    have own : i < p.n := size ▸ hi
    refine (Tree.slack (fits i own) (inside i own) (signed i hi) he).2 ?_
    have point := slopes_exact (K := K) (y := y) exact (Mat.transpose line.start.n line.start.n p.M) (size ▸ hi)
    rw [given] at point
    rw [← Std.le_antisymm (point ▸ (has i hi).1) (has i hi).2] at atPeak
    rw [w]
    exact (by grind only : ∀ g e x v : K, g * e ≤ g * x → v ≤ 0 → g * (e - x) + v ≤ 0) _ _ _ _ atPeak
      (zero t ▸ term_le_sum terms hi)
  refine ⟨_, List.mem_filter.mpr ⟨List.mem_singleton.mpr rfl, ?_⟩,
    by rw [table_get]; exact fun i hi => narrowed i (size ▸ hi)⟩
  simp only [table_get, decide_eq_true_eq, List.mem_range]
  exact fun i hi => Nat.le_trans (narrowed i hi).1 (narrowed i hi).2

end VerifiedLcp.Refutation
