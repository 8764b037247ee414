import VerifiedLcp.Exact.Elimination
import VerifiedLcp.Rules.Point
/-! # Trees, which account for every solution -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

open Classical in
noncomputable def cell (l u : Option K) (x w : K) : Nat :=
  if 0 < w then 0 else if w < 0 then 4 else if l = some x then 1 else if u = some x then 3 else 2

theorem Complementary.cell_iff {l u : Option K} {x w : K} (h : Complementary l u x w) :
    let c := cell l u x w
    c ≤ 4 ∧ (c ≤ 3 ↔ 0 ≤ w) ∧ (1 ≤ c ↔ w ≤ 0) ∧ (c ≤ 1 → l = some x) ∧ (3 ≤ c → u = some x) ∧
      (l ≠ u → (l = some x → c ≤ 1) ∧ (u = some x → 3 ≤ c)) := by
  obtain ⟨-, low, high⟩ := h; simp only [cell]; repeat' split
  all_goals grind only

structure Span where
  (first last : Nat)

abbrev Region := Table Span

def Span.Has (s : Span) (c : Nat) : Prop := s.first ≤ c ∧ c ≤ s.last

def Lcp.InRegion (p : Lcp K) (R : Nat → Span) (x : Nat → K) : Prop :=
  ∀ i < p.n, (R i).Has (cell (p.lower i) (p.upper i) (x i) (p.w x i))

inductive Step
  | split (index cut : Nat)
  | combine (y : Vec)
  | solution (k : Nat)
  | piece (k : Nat)

namespace Tree
variable (p : LcpData)

def root : Region := table p.n fun i => ⟨if (p.lower i).isSome then 0 else 2, if (p.upper i).isSome then 4 else 2⟩

def split (R : Region) (i c : Nat) : Check (List Region) := do
  require (i < p.n ∧ (R i).first ≤ c ∧ c < (R i).last) "split-inside-span"
  require (¬ p.fixed i) "split-not-fixed"
  return [table p.n fun j => if j = i then ⟨(R i).first, c⟩ else R j,
    table p.n fun j => if j = i then ⟨c + 1, (R i).last⟩ else R j]

/-- The limit of x at which g x is largest. -/
def peak (l u : Option Q) (s : Span) (g : Q) : Option Q :=
  if 0 < g then (if s.last ≤ 1 then l else u) else if g < 0 then (if 3 ≤ s.first then u else l) else some 0

abbrev Held (s : Span) (i : Nat) : Prop := s.last ≤ 1 ∨ 3 ≤ s.first ∨ p.fixed i

def narrow (s : Span) (i : Nat) (g y : Q) : Span :=
  let t : Span := if Held p s i then s else if g < 0 then ⟨s.first, min s.last 1⟩
    else if 0 < g then ⟨max s.first 3, s.last⟩ else s
  if y == 0 then t else ⟨max t.first 1, min t.last 3⟩

def combine (transposed : Mat) (R : Region) (y : Vec) : Check (List Region) := do
  let g := table p.n fun i => (transposed i).dot p.n y
  let peaks := table p.n fun i => peak (p.lower i) (p.upper i) (R i) (g i)
  requireAll p.n (fun i => (0 < y i → (R i).last ≤ 3) ∧ (y i < 0 → 1 ≤ (R i).first)) "combine-w-limited"
  requireAll p.n (fun i => (peaks i).isSome) "combine-x-limited"
  let s := total p.n (fun i => g i * (peaks i).getD 0) + total p.n fun i => y i * p.q i
  require (s ≤ 0) "combine-nonpositive"
  return if s < 0 then [] else
    [table p.n fun i => narrow p (R i) i (g i) (y i)].filter fun R => ∀ i ∈ List.range p.n, (R i).first ≤ (R i).last

/-- The held values determine x, and the solution `y` has them. -/
def leaf (R : Region) (y : Vec) : Check Unit := do
  requireAll p.n (fun i => ((R i).last ≤ 1 → p.lower i == some (y i)) ∧ (3 ≤ (R i).first → p.upper i == some (y i)))
    "leaf-held-x"
  requireAll p.n (fun i => 1 ≤ (R i).first ∧ (R i).last ≤ 3 → p.w y i == 0) "leaf-held-w"
  require (fullRank p.n p.M (fun i => 1 ≤ (R i).first ∧ (R i).last ≤ 3) fun j => ¬ Held p (R j) j) "leaf-rank"

def spanOf : Side → Span
  | .lower => ⟨0, 1⟩ | .between => ⟨1, 3⟩ | .upper => ⟨3, 4⟩ | .fixed => ⟨0, 4⟩

def step (transposed : Mat) (points : Array Vec) (pieces : Array (Nat → Span)) (R : Region) : Step → Check (List Region)
  | .split i c => split p R i c
  | .combine y => combine p transposed R y
  | .solution k => match points[k]? with
    | none => .error "index-range"
    | some y => do leaf p R y; return []
  | .piece k => match pieces[k]? with
    | none => .error "index-range"
    | some S => do
      requireAll p.n (fun i => (S i).first ≤ (R i).first ∧ (R i).last ≤ (S i).last) "leaf-in-piece"
      return []

def check (points : List Vec) (pieces : List (Nat → Span)) (steps : List Step) (start := root p) : Check Unit :=
  runStack (step p (Mat.transpose p.n p.n p.M) points.toArray pieces.toArray) steps [start]

variable {p} {x : Nat → K} {R : Region} {rest : List Region}

theorem in_root (solves : (p.to K).Solves x) : (p.to K).InRegion (root p) x := fun i hi => by
  have := (solves i hi).cell_iff
  simp only [root, table_get, Span.Has, Bounds.to] at this ⊢
  generalize cell (K := K) .. = c at *; revert this
  cases p.lower i <;> cases p.upper i <;> simp <;> omega

theorem split_sound {i c : Nat} (h : split p R i c = .ok rest) (hx : (p.to K).InRegion R x) :
    ∃ R' ∈ rest, (p.to K).InRegion R' x := by
  passed [split] at h
  obtain ⟨-, -, rfl⟩ := h
  simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left, table_get]
  by_cases low : cell (p.lower.to K i) (p.upper.to K i) (x i) ((p.to K).w x i) ≤ c
  · left; intro j hj; have := hx j hj; dsimp only; split
    next e => subst e; exact ⟨this.1, low⟩
    · exact this
  · right; intro j hj; have := hx j hj; dsimp only; split
    next e => subst e; exact ⟨Nat.lt_of_not_le low, this.2⟩
    · exact this

/-- One index's share of s - (g'x + y'q - y'w) is not negative. If it is 0, the narrowed span holds. -/
private theorem slack {i : Nat} {s : Span} {g y e : Q} {x w : K}
    (h : Complementary (p.lower.to K i) (p.upper.to K i) x w) (hs : s.Has (cell (p.lower.to K i) (p.upper.to K i) x w))
    (limited : (0 < y → s.last ≤ 3) ∧ (y < 0 → 1 ≤ s.first)) (he : peak (p.lower i) (p.upper i) s g = some e) :
    let slack := g.to K * (e.to K - x) + y.to K * w
    0 ≤ slack ∧ (slack ≤ 0 → (narrow p s i g y).Has (cell (p.lower.to K i) (p.upper.to K i) x w)) := by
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
  have hw : 0 ≤ y.to K * w := (mul_sign _ _).2.mpr (by clear apart free he low high hx; grind only)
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

theorem leaf_sound {y : Vec} (h : leaf p R y = .ok ()) (listed : (p.to K).Solves (y.to K))
    (solves : (p.to K).Solves x) (hx : (p.to K).InRegion R x) : Same p.n x (y.to K) := by
  passed [leaf] at h
  obtain ⟨heldX, heldW, rank⟩ := h
  in_field K at heldX heldW
  have held (j) (hj : j < p.n) (held : Held p (R j) j) : x j - y.to K j = 0 := by
    obtain ⟨-, -, -, low, high, -⟩ := (solves j hj).cell_iff
    obtain ⟨first, last⟩ := hx j hj
    suffices some (x j) = some (y.to K j) by rw [Option.some.inj this]; exact sub_self _
    rcases held with e | e | e
    · exact (low (by omega)).symm.trans ((heldX j hj).1 e)
    · exact (high (by omega)).symm.trans ((heldX j hj).2 e)
    · obtain ⟨finite, same⟩ := (LcpData.fixed_iff (K := K)).mp e
      obtain ⟨a, ha⟩ := Option.ne_none_iff_exists'.mp finite
      have only {v : K} (b : Between (p.lower.to K j) (p.upper.to K j) v) : v = a :=
        Std.le_antisymm (b.2 a (same ▸ ha)) (b.1 a ha)
      rw [only (solves j hj).1, only (listed j hj).1]
  intro j hj
  suffices x j - y.to K j = 0 from sub_eq_zero_iff.mp this
  refine eq_zero_of_fullRank rank (z := fun j => x j - y.to K j)
    (fun j hj other => held j hj (Decidable.byContradiction fun free => other (decide_eq_true free)))
    (fun i hi row => ?_) j hj
  have row := of_decide_eq_true row
  obtain ⟨-, nonneg, nonpos, -⟩ := (solves i hi).cell_iff
  obtain ⟨first, last⟩ := hx i hi
  refine ((p.to K).w_sub ..).symm.trans ?_
  rw [← p.to_w y, heldW i hi row, Std.le_antisymm (nonpos.mp (by omega)) (nonneg.mp (by omega))]
  exact sub_self _

/-- If a tree is valid, every solution in its root is a listed one or lies in a listed piece. -/
theorem sound {points : List Vec} {pieces : List (Nat → Span)} {steps : List Step}
    (h : check p points pieces steps R = .ok ()) (listed : ∀ y ∈ points, (p.to K).Solves (y.to K))
    (solves : (p.to K).Solves x) (start : (p.to K).InRegion R x) :
    (∃ y ∈ points, Same p.n x (y.to K)) ∨ ∃ S ∈ pieces, (p.to K).InRegion S x := by
  refine Classical.byContradiction fun missed =>
    runStack_sound (P := fun R : Region => (p.to K).InRegion R x) h (fun R s rest h hx => ?_) _ List.mem_cons_self start
  cases s <;> simp only [step] at h
  · exact split_sound h hx
  · exact combine_sound h solves hx
  · split at h
    · contradiction
    next y found =>
    have member : y ∈ points := by simpa using Array.mem_of_getElem? found
    exact (missed (.inl ⟨y, member, leaf_sound (then_ok.mp h).1 (listed y member) solves hx⟩)).elim
  · split at h
    · contradiction
    next S found =>
    have inside := requireAll_ok.mp (then_ok.mp h).1
    exact (missed (.inr ⟨S, by simpa using Array.mem_of_getElem? found, fun i hi =>
      ⟨Nat.le_trans (inside i hi).1 (hx i hi).1, Nat.le_trans (hx i hi).2 (inside i hi).2⟩⟩)).elim

variable (K)

theorem noSolution {steps : List Step} (h : check p [] [] steps = .ok ()) : (p.to K).NoSolution :=
  fun _ solves => by simpa using sound h (by simp) solves (in_root solves)

theorem atMostOne {y : Vec} {steps : List Step} (point : Point.check p y = .ok ())
    (h : check p [y] [] steps = .ok ()) : (p.to K).AtMostOne := by
  have same {x} (solves : (p.to K).Solves x) : Same p.n x (y.to K) := by
    simpa using sound h (by simpa using Point.sound K point) solves (in_root solves)
  exact fun _ _ a b i hi => (same a i hi).trans (same b i hi).symm

end Tree
end VerifiedLcp
