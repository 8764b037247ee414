import VerifiedLcp.Algebra.Lines
import VerifiedLcp.Rules.Trees.Tree
/-!
# The rule `tree`: one tree for all inner values of a part

A solution at an inner t is carried along the bounds, on a straight line. Along it y'(M x + q) is affine in t, at least
0 at the solution and at most 0 at the ends. So it is 0 in the middle too, where the tree was made.
-/
namespace VerifiedLcp.PathTree
open Tree (slopes largest Limited value slopes_has slopes_exact le_largest weighted_nonneg)
variable {K : Type} [OrderedField K] {p : LcpData} {L : Lcp K}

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
    requireAll stop.n (fun i => ordered (stop.lower i) (stop.upper i)) "formulas-ordered"
  runStack (step first p last (Mat.transpose p.n p.n p.M)) steps [Tree.root p]

variable {line : Line K} {a b t : K}

private theorem feasible_line {l u : Option K} {c d x : K}
    (within : Between (l.map (· + t * c)) (u.map (· + t * d)) x) :
    ∃ f, IsAffine f ∧ f t = x ∧ ∀ s, Ordered (l.map (· + s * c)) (u.map (· + s * d)) →
      Between (l.map (· + s * c)) (u.map (· + s * d)) (f s) := by
  obtain _ | l := l
  · exact ⟨_, .line (x - t * d) d, by cases u <;> simp [Between] at * <;> grind⟩
  obtain _ | u := u
  · exact ⟨_, .line (x - t * c) c, by simp [Between] at *; grind⟩
  simp [Between, Ordered] at *
  obtain ⟨k, share, place⟩ := exists_share (x := x - (l + t * c)) (y := u + t * d - (l + t * c)) (by grind only)
  refine ⟨_, .line (l + k * (u - l)) (c + k * (d - c)), by grind only, fun s _ => ?_⟩
  have := mul_nonneg (a := k) (b := u + s * d - (l + s * c)) share.1 (by grind only)
  have := mul_nonneg (a := 1 - k) (b := u + s * d - (l + s * c)) (by grind only) (by grind only)
  clear place; grind only

/-- z stays within the bounds from a to b. So at every inner value it is on the same ones. -/
private structure FeasibleLine (line : Line K) (a b : K) (z : K → Nat → K) : Prop where
  straight : IsLine z
  within : ∀ i < line.start.n, ∀ s, s = a ∨ s = b → Between ((line.lcp s).lower i) ((line.lcp s).upper i) (z s i)

private theorem FeasibleLine.keeps {z : K → Nat → K} (h : FeasibleLine line a b z) (inner : a < t ∧ t < b) {s : K}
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

private theorem ordered_bounds (covers : p.Covers L) (h : ∀ i < p.n, ordered (p.lower i) (p.upper i))
    {i : Nat} (hi : i < L.n) : Ordered (L.lower i) (L.upper i) := by
  rw [covers.n] at hi; rw [covers.lower i hi, covers.upper i hi]; exact ordered_of_check (h i hi)

private theorem no_slack {g e x v : K} (h : g * e ≤ g * x) (hv : v ≤ 0) : g * (e - x) + v ≤ 0 := by grind only

theorem sound {first last : LcpData} {steps : List Step} {m : K} (h : check first p last steps = .ok ())
    (atA : first.Covers (line.lcp a)) (covers : p.Covers (line.lcp m)) (atB : last.Covers (line.lcp b))
    (middle : a < m ∧ m < b) (inner : a < t ∧ t < b) : (line.lcp t).NoSolution := by
  intro x solves
  passed [check, List.forall_mem_cons] at h
  obtain ⟨z, carried, rfl⟩ : ∃ z, FeasibleLine line a b z ∧ z t = x := by
    obtain ⟨f, each⟩ := Classical.axiomOfChoice fun i : Fin line.start.n => feasible_line (solves i i.2).1
    refine ⟨fun s i => if hi : i < line.start.n then f ⟨i, hi⟩ s else x i, ⟨fun i => ?_, fun i hi s stop => ?_⟩, ?_⟩
    · by_cases hi : i < line.start.n <;> simp only [hi, dite_true, dite_false, (each _).1, IsAffine.const]
    · simp only [hi, dite_true]; refine (each ⟨i, hi⟩).2.2 s ?_
      rcases stop with rfl | rfl
      · exact ordered_bounds atA h.1.1 hi
      · exact ordered_bounds atB h.1.2.1 hi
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
  have terms (i) (hi : i < line.start.n) : 0 ≤ (y i).to K * (line.lcp t).w (z t) i :=
    have own : i < p.n := size ▸ hi
    w ▸ weighted_nonneg (fits i own) (inside i own) (signed i hi)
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
    exact no_slack atPeak (zero t ▸ term_le_sum terms hi)
  refine ⟨_, List.mem_filter.mpr ⟨List.mem_singleton.mpr rfl, ?_⟩,
    by rw [table_get]; exact fun i hi => narrowed i (size ▸ hi)⟩
  simp only [table_get, decide_eq_true_eq, List.mem_range]
  exact fun i hi => Nat.le_trans (narrowed i hi).1 (narrowed i hi).2

end VerifiedLcp.PathTree
