import VerifiedLcp.Rules.Trees.Regions
/-! # The step `combine` of a tree: y'(M x + q - w) is 0, so its largest value on a region cannot be negative -/
namespace VerifiedLcp.Tree
variable {K : Type} [OrderedField K] (p : LcpData)

/-- The limit of x at which g x is largest. -/
def peak (l u : Option Q) (s : Span) (g : Q) : Option Q :=
  if 0 < g then (if s.last ≤ 1 then l else u) else if g < 0 then (if 3 ≤ s.first then u else l) else some 0

abbrev Held (s : Span) (i : Nat) : Prop := s.last ≤ 1 ∨ 3 ≤ s.first ∨ p.fixed i

def narrow (s : Span) (i : Nat) (g y : Q) : Span :=
  let t : Span := if Held p s i then s else if g < 0 then ⟨s.first, min s.last 1⟩
    else if 0 < g then ⟨max s.first 3, s.last⟩ else s
  if y == 0 then t else ⟨max t.first 1, min t.last 3⟩

/-- For exact data. -/
def combine (transposed : Mat) (R : Region) (y : Vec) : Check (List Region) := do
  let g := table p.n fun i => (transposed i).dot p.n y
  let peaks := table p.n fun i => peak (p.lower i) (p.upper i) (R i) (g i)
  requireAll p.n (fun i => (0 < y i → (R i).last ≤ 3) ∧ (y i < 0 → 1 ≤ (R i).first)) "combine-w-limited"
  requireAll p.n (fun i => (peaks i).isSome) "combine-x-limited"
  let s := total p.n (fun i => g i * (peaks i).getD 0) + total p.n fun i => y i * p.q i
  require (s ≤ 0) "combine-nonpositive"
  return if s < 0 then [] else
    [table p.n fun i => narrow p (R i) i (g i) (y i)].filter fun R => ∀ i ∈ List.range p.n, (R i).first ≤ (R i).last

variable {p} {x : Nat → K} {R : Region} {rest : List Region}

theorem weighted_nonneg {l u : Option K} {s : Span} {y : Q} {x w : K} (h : Complementary l u x w)
    (hs : s.Has (cell l u x w)) (limited : (0 < y → s.last ≤ 3) ∧ (y < 0 → 1 ≤ s.first)) : 0 ≤ y.to K * w := by
  obtain ⟨-, nonneg, nonpos, -⟩ := h.cell_iff
  in_field K at limited
  have up := fun e => nonneg.mp (Nat.le_trans hs.2 (limited.1 e))
  have down := fun e => nonpos.mp (Nat.le_trans (limited.2 e) hs.1)
  rw [(mul_sign _ _).2]; clear nonneg nonpos limited hs h; grind only

/-- One index's share of s - (g'x + y'q - y'w) is not negative. If it is 0, the narrowed span holds. -/
theorem slack {i : Nat} {s : Span} {g y e : Q} {x w : K}
    (h : Complementary (p.lower.to K i) (p.upper.to K i) x w) (hs : s.Has (cell (p.lower.to K i) (p.upper.to K i) x w))
    (limited : (0 < y → s.last ≤ 3) ∧ (y < 0 → 1 ≤ s.first)) (he : peak (p.lower i) (p.upper i) s g = some e) :
    let slack := g.to K * (e.to K - x) + y.to K * w
    0 ≤ slack ∧ (slack ≤ 0 → (narrow p s i g y).Has (cell (p.lower.to K i) (p.upper.to K i) x w)) := by
  have hw := weighted_nonneg h hs limited
  obtain ⟨-, nonneg, nonpos, low, high, apart⟩ := h.cell_iff
  generalize cell (K := K) .. = c at *
  obtain ⟨first, last⟩ := hs
  have he : (0 < g.to K → (if s.last ≤ 1 then p.lower.to K i else p.upper.to K i) = some (e.to K)) ∧
      (g.to K < 0 → (if 3 ≤ s.first then p.upper.to K i else p.lower.to K i) = some (e.to K)) := by
    have := Q.lt_iff K 0 g; have := Q.lt_iff K g 0
    rw [Q.to_zero] at *; unfold peak at he; clear nonneg nonpos low high apart limited h first last; grind
  have free := LcpData.fixed_iff (K := K) (p := p) (i := i)
  have within := h.1; clear h
  generalize p.lower.to K i = l at *; generalize p.upper.to K i = u at *
  in_field K at limited
  have hx : 0 ≤ g.to K * (e.to K - x) := (mul_sign _ _).2.mpr (by
    have := within.1 (e.to K); have := within.2 (e.to K); clear apart free nonneg nonpos limited; grind only)
  refine ⟨by clear apart free he low high nonneg nonpos limited; grind only, fun tight => ?_⟩
  have zeros : g.to K * (e.to K - x) = 0 ∧ y.to K * w = 0 := by
    clear apart free he low high nonneg nonpos limited; grind only
  have atPeak := of_mul_eq_zero zeros.1
  have atZero := of_mul_eq_zero zeros.2
  clear zeros tight hx hw limited low high
  have : ¬ y == 0 → 1 ≤ c ∧ c ≤ 3 := by in_field K; clear apart free he atPeak; grind only
  have : ¬ Held p s i → (g < 0 → c ≤ 1) ∧ (0 < g → 3 ≤ c) := by
    in_field K; clear this atZero nonneg nonpos; grind only
  clear apart free he atPeak atZero nonneg nonpos
  simp only [narrow, Span.Has]; repeat' split
  all_goals grind only [= Nat.max_def, = Nat.min_def]

theorem combine_sound {y : Vec} (h : combine p (Mat.transpose p.n p.n p.M) R y = .ok rest)
    (solves : (p.to K).Solves x) (hx : (p.to K).InRegion R x) : ∃ R' ∈ rest, (p.to K).InRegion R' x := by
  obtain ⟨g, hg⟩ : ∃ g : Nat → Q, ∀ i, (Mat.transpose p.n p.n p.M i).dot p.n y = g i := ⟨_, fun _ => rfl⟩
  passed [combine, hg] at h
  obtain ⟨limited, finite, nonpositive, rfl⟩ := h
  let e := fun i => (peak (p.lower i) (p.upper i) (R i) (g i)).getD 0
  have each (i) (hi : i < p.n) := slack (g := g i) (e := e i) (solves i hi) (hx i hi) (limited i hi) (by
    obtain ⟨a, ha⟩ := Option.isSome_iff_exists.mp (finite i hi); simp [e, ha])
  have identity : (total p.n (fun i => g i * e i) + total p.n fun i => y i * p.q i).to K =
      sum p.n fun i => (g i).to K * ((e i).to K - x i) + (y i).to K * (p.to K).w x i := by
    have flip :
        (sum p.n fun i => (y i).to K * mulVec p.n (p.M.to K) x i) - (sum p.n fun i => (g i).to K * x i) = 0 := by
      rw [sum_mulVec, sum_sub]; refine sum_zero fun j hj => ?_
      rw [← hg, Row.to_dot, Mat.sum_transpose K _ _ hj]; exact sub_self _
    rw [← add_zero (Q.to K _), ← flip]
    in_field K; simp only [sum_add, sum_sub, Lcp.w]
    clear each flip nonpositive finite limited hg; exact sum_congr (by grind only)
  have nonnegative := fun i hi => (each i hi).1
  rw [Q.le_iff K, identity, Q.to_zero] at nonpositive
  have inside (i) (hi : i < p.n) := (each i hi).2 (Std.le_trans (term_le_sum nonnegative hi) nonpositive)
  rw [if_neg (by rw [Q.lt_iff K, identity, Q.to_zero]; exact Std.not_lt.mpr (sum_nonneg nonnegative))]
  refine ⟨_, List.mem_filter.mpr ⟨List.mem_singleton.mpr rfl, ?_⟩, by rw [table_get]; exact inside⟩
  simp only [table_get, decide_eq_true_eq, List.mem_range]
  exact fun i hi => Nat.le_trans (inside i hi).1 (inside i hi).2

end VerifiedLcp.Tree
