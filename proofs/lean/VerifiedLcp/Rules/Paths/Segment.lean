import VerifiedLcp.Exact.Lines
import VerifiedLcp.Rules.Convexity.SolutionSet
import VerifiedLcp.Rules.Existence
import VerifiedLcp.Rules.Paths.Parts
/-! # The rule `segment`: where two solutions meet one pattern, so does each point between them -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {Z : BoxData} {x : Nat → K} {i : Nat}

/-- The problems along a path, of whose unknowns the first `n` are x, and what is proved of their M. -/
structure AffinePath where
  n : Nat
  line : LineData
  isUnique : Bool := false
  definite : Option MonotoneWitness := none
  /-- The strict indices, if M is proved semidefinite. -/
  strict : Option (Table Bool) := none

structure AffinePath.Describes (S : AffinePath) (L : Line K) : Prop where
  size : S.n ≤ L.start.n
  covers : S.line.Covers L
  unique : S.isUnique → ∀ t, (L.lcp t).AtMostOne
  definite : ∀ d, S.definite = some d → d.check S.line.first.n S.line.first.M S.line.first.radii = .ok ()
  convex : ∀ strict, S.strict = some strict → Convex L.start.n L.start.M strict

def Side.of (onLower onUpper : Bool) : Side :=
  if onLower then (if onUpper then .fixed else .lower) else if onUpper then .upper else .between

/-- What is proved of one index at an end: x = l, x = u, w ≥ 0 and w ≤ 0. -/
structure Known where
  (onLower onUpper nonnegative nonpositive : Bool)

namespace Known

def both (k k' : Known) : Known :=
  ⟨k.onLower && k'.onLower, k.onUpper && k'.onUpper, k.nonnegative && k'.nonnegative, k.nonpositive && k'.nonpositive⟩

def isEnough (k : Known) : Bool := (k.onUpper || k.nonnegative) && (k.onLower || k.nonpositive)

def side (k : Known) : Side := .of k.onLower k.onUpper

/-- At the distances α and β from the bounds. -/
def Holds (k : Known) (α β w : K) : Prop :=
  (0 ≤ α ∧ 0 ≤ β) ∧ (k.onLower → α = 0) ∧ (k.onUpper → β = 0) ∧
    (k.nonnegative → 0 ≤ w ∧ (k.onUpper ∨ 0 < β)) ∧ (k.nonpositive → w ≤ 0 ∧ (k.onLower ∨ 0 < α))

variable {k k' : Known} {α β w α' β' w' : K}

theorem fits (enough : (k.both k').isEnough) :
    (k.Holds α β w → (k.both k').side.Fits α β w) ∧ (k'.Holds α β w → (k.both k').side.Fits α β w) := by
  simp only [Holds, side, Side.of, isEnough, both] at *
  repeat' split
  all_goals simp only [Side.Fits]; grind only

theorem state (enough : (k.both k').isEnough) (h : k.Holds α β w) (h' : k'.Holds α' β' w') {γ δ : K}
    (lower : α = γ ∧ γ = α' ∨ α < γ ∧ γ < α' ∨ γ < α ∧ α' < γ)
    (upper : β = δ ∧ δ = β' ∨ β < δ ∧ δ < β' ∨ δ < β ∧ β' < δ) :
    Side.at γ δ = (k.both k').side := by
  simp only [Holds, isEnough, both] at enough h h'
  have onLower : γ = 0 ↔ (k.onLower && k'.onLower) = true := by clear upper; grind only
  have onUpper : δ = 0 ↔ (k.onUpper && k'.onUpper) = true := by clear lower onLower; grind only
  simp only [Side.at, side, Side.of, both]; clear lower upper h h' enough; grind only

end Known

def BoxData.isPoint (Z : BoxData) (n : Nat) : Bool := (List.range n).all fun i => (Z i).isPoint

def LcpData.known (p : LcpData) (Z : BoxData) : Table Known :=
  let model := if Z.isPoint p.n then some (p.model Z) else none
  table p.n fun i =>
    let W := model.map (p.range · i)
    ⟨(p.lower i).any ((Z i).hi ≤ ·), (p.upper i).any (· ≤ (Z i).lo),
      (p.upper i).all ((Z i).hi < ·) || W.any (0 ≤ ·.lo), (p.lower i).all (· < (Z i).lo) || W.any (·.hi ≤ 0)⟩

theorem LcpData.Covers.known {L : Lcp K} (covers : p.Covers L) (solves : L.Solves x) (has : (Z.to K).Has L.n x)
    (hi : i < L.n) : (p.known Z i).Holds (L.aboveLower x i) (L.belowUpper x i) (L.w x i) := by
  have signs := (L.complementary_iff ..).mp (solves i hi)
  rw [covers.n] at has hi
  have W := covers.range_has has hi
  have within : (Z i).Has (x i) := has i hi
  have point (all : Z.isPoint p.n) := (Q.beq_iff K ..).mp (List.all_eq_true.mp all i (List.mem_range.mpr hi))
  simp only [LcpData.known, table_get, Known.Holds, Interval.Has, Lcp.aboveLower, Lcp.belowUpper, covers.lower i hi,
    covers.upper i hi, Bounds.to] at *
  clear has solves covers; revert point signs
  cases Z.isPoint p.n <;> cases p.lower i <;> cases p.upper i <;> simp [Q.le_iff K, Q.lt_iff K] <;> grind only

/-- A part of positive length on which one pattern holds. Its slope may serve for a box. -/
def Part.IsSegment (part : Part) (L : Line K) (n : Nat) (slopes : List BoxData) : Prop :=
  part.lo K < part.hi K ∧ ∃ pattern z, L.Segment (part.lo K) (part.hi K) pattern z ∧
    (∀ i, part.states i = [pattern i]) ∧ ∀ c d, HasSlopes n slopes z c d

namespace AffinePath
variable (S : AffinePath)

def enclose (t : Q) (rule : Existence) : Check BoxData := rule.enclose (S.line.lcp t) S.definite

/-- The solution at `t`, which is the point of Z, is the only one. -/
def checkOnly (strict : Table Bool) (t : Q) (Z : BoxData) (multipliers : Multipliers) : Check Unit :=
  let p := S.line.lcp t
  (p.solutionSet Z strict).checkIsolated p multipliers

def band (A B : Interval) : Band := ⟨(A.mid + B.mid) / 2, (B.mid - A.mid) / 2, max A.radius B.radius⟩

def slope (length : Q) (A B : Interval) : Interval := ⟨(B.lo - A.hi) / length, (B.hi - A.lo) / length⟩

def checkIsolated (I : Interval) (A B : BoxData) (isolated : Multipliers × Multipliers × Multipliers) : Check Unit := do
  require (A.isPoint S.line.first.n && B.isPoint S.line.first.n) "isolated-exact"
  let strict ← need S.strict "isolated-semidefinite"
  S.checkOnly strict I.lo A isolated.1
  S.checkOnly strict I.mid (table S.line.first.n fun i => ⟨((A i).lo + (B i).lo) / 2, ((A i).hi + (B i).hi) / 2⟩)
    isolated.2.1
  S.checkOnly strict I.hi B isolated.2.2

def segment (I : Interval) (first last : Existence) (isolated : Option (Multipliers × Multipliers × Multipliers)) :
    Check Part := do
  let size := S.line.first.n
  let (A, B) := (← S.enclose I.lo first, ← S.enclose I.hi last)
  let (atA, atB) := ((S.line.lcp I.lo).known A, (S.line.lcp I.hi).known B)
  requireAll size (fun i => ((atA i).both (atB i)).isEnough) "segment-pattern"
  requireAll S.n (fun j => I.lo < I.hi ∨ (A j).mid == (B j).mid) "segment-point"
  requireEach isolated.toList (S.checkIsolated I A B)
  let bands := table S.n fun j => band (A j) (B j)
  return {
    n := S.n, range := I, x := bands, status := .solved
    states := table size fun i => [((atA i).both (atB i)).side]
    slopes := some (if I.lo < I.hi then [table S.n fun j => slope (I.hi - I.lo) (A j) (B j)] else [])
    isExact := A.isPoint size && B.isPoint size, isIsolated := isolated.isSome }

variable {S} {L : Line K} {I A B : Interval} {a b : K}

theorem Describes.encloses (describes : S.Describes L) {L' : Lcp K} {rule : Existence}
    (h : rule.enclose p S.definite = .ok Z) (data : p.n = S.line.first.n ∧ p.M = S.line.first.M)
    (same : p.radius.M = S.line.first.radius.M ∧ p.radius.constant = S.line.first.radius.constant)
    (covers : p.Covers L') : L'.SolutionIn (Z.to K) := by
  refine Existence.encloses (fun d given => ?_) h covers
  rw [data.1, data.2]
  exact MonotoneWitness.check_of_radius (r := S.line.first.radii) (r' := p.radii) (describes.definite d given) same

private theorem only_sound (describes : S.Describes L) {strict : Table Bool} {t : Q} {m : Multipliers}
    (given : S.strict = some strict) (h : S.checkOnly strict t Z m = .ok ()) (within : S.line.range.Has (t.to K))
    (solves : (L.lcp (t.to K)).Solves x) (has : (Z.to K).Has L.start.n x) : (L.lcp (t.to K)).AtMostOne :=
  have covers := describes.covers.lcp within
  KnownSolution.atMostOne ⟨covers, covers.n ▸ describes.convex _ given, solves, covers.n ▸ has⟩ h

private theorem band_has {f : K → K} {t : K} (affine : IsAffine f) (first : A.Has (f (I.lo.to K)))
    (last : B.Has (f (I.hi.to K))) (within : I.Has t) : (band A B).Has (I.position t) (f t) := by
  obtain ⟨small, place⟩ := Interval.position_of_has within
  have := abs_mean_le small first.near_mid last.near_mid
  obtain ⟨c, d, line⟩ := affine
  have : 2 * f t = (1 - I.position t) * f (I.lo.to K) + (1 + I.position t) * f (I.hi.to K) := by
    simp only [line, Interval.mid] at place ⊢; in_field K at place; clear this small first last line; grind only
  simp only [Band.Has, band, abs_le] at *; in_field K; clear place line; grind only

private theorem slope_has {x y : K} {length : Q} (first : A.Has x) (last : B.Has y) (long : 0 < length.to K) :
    (slope length A B).Has ((y - x) / length.to K) := by
  simp only [Interval.Has, slope] at *; in_field K; simp only [Lean.Grind.Field.div_eq_mul_inv]
  have positive := Std.le_of_lt (inv_pos long)
  exact ⟨mul_le_mul_of_nonneg_right (by grind only) positive, mul_le_mul_of_nonneg_right (by grind only) positive⟩

theorem segment_sound (describes : S.Describes L) {first last : Existence} {isolated} {part : Part}
    (h : S.segment I first last isolated = .ok part) (le : I.lo.to K ≤ I.hi.to K)
    (inside : ∀ t : K, I.Has t → S.line.range.Has t) :
    (∃ z, part.Holds L S.n z) ∧ ∀ slopes, part.slopes = some slopes → slopes ≠ [] → part.IsSegment L S.n slopes := by
  passed [segment] at h
  obtain ⟨A, foundA, B, foundB, enough, point, only, rfl⟩ := h
  have size : L.start.n = S.line.first.n := describes.covers.first.n
  have own {j} (hj : j < S.n) := Nat.lt_of_lt_of_le hj describes.size
  have atLo := inside _ ⟨Std.le_refl _, le⟩; have atHi := inside _ ⟨le, Std.le_refl _⟩
  obtain ⟨x, solvesA, inA⟩ := describes.encloses foundA ⟨rfl, rfl⟩ (S.line.radius_eq _) (describes.covers.lcp atLo)
  obtain ⟨y, solvesB, inB⟩ := describes.encloses foundB ⟨rfl, rfl⟩ (S.line.radius_eq _) (describes.covers.lcp atHi)
  have knownA {i} := (describes.covers.lcp atLo).known (i := i) solvesA inA
  have knownB {i} := (describes.covers.lcp atHi).known (i := i) solvesB inB
  rw [← size] at enough
  passed [checkIsolated, Option.mem_toList, Option.mem_def] at only
  simp only [Q.lt_iff K] at point
  by_cases long : I.lo.to K < I.hi.to K
  case neg =>
    have same {t : K} (has : I.Has t) : t = I.lo.to K := by
      unfold Interval.Has at has; clear only enough point; grind only
    refine ⟨⟨fun _ => x, rfl, fun t has => ⟨same has ▸ solvesA, has, fun j hj => ?_⟩,
      fun _ ha hb => (long (Std.lt_trans ha hb)).elim, fun _ _ => ⟨_, ⟨Std.le_refl _, le⟩,
        fun h => (Std.lt_irrefl h).elim, fun h => (long h).elim⟩, fun given t has => ?_⟩, by simp [Q.lt_iff K, long]⟩
    · have near := Interval.Has.near_mid (I := A j) (inA j (own hj))
      have := (Q.beq_iff K ..).mp ((point j hj).resolve_left long)
      simp only [Band.Has, band, abs_le] at near ⊢; in_field K; rw [← this]
      clear only enough point knownA knownB same inside; grind only [max_def]
    · obtain ⟨_, given⟩ := Option.isSome_iff_exists.mp given
      obtain ⟨-, strict, given, atA, -⟩ := only _ given
      exact same has ▸ only_sound describes given atA atLo solvesA inA
  obtain ⟨z, straight, rfl, rfl⟩ := IsLine.through (Std.ne_of_lt long) x y
  have line : L.Segment (I.lo.to K) (I.hi.to K) _ z := ⟨straight,
    fun i hi => (Known.fits (enough i hi)).1 (knownA hi), fun i hi => (Known.fits (enough i hi)).2 (knownB hi)⟩
  have moves (c d : K) : HasSlopes S.n [table S.n fun j => slope (I.hi - I.lo) (A j) (B j)] z c d := fun _ =>
    ⟨_, List.mem_cons_self, fun s t _ _ _ j hj => ⟨_, by
      simpa only [table_get, Q.to_sub] using slope_has (A := A j) (B := B j) (length := I.hi - I.lo) (inA j (own hj))
        (inB j (own hj)) (by rw [Q.to_sub]; exact Lean.Grind.OrderedAdd.sub_pos_iff.mpr long),
      ((straight j).secant (Std.ne_of_lt long) s t).trans (mul_comm ..)⟩⟩
  rw [if_pos ((Q.lt_iff K ..).mpr long)]
  refine ⟨⟨z, rfl, fun t has => ⟨line.solves has.1 has.2, has, fun j hj => ?_⟩, fun t ha hb i hi => ?_,
    fun _ given => ⟨_, ⟨Std.le_refl _, le⟩, Option.some.inj given ▸ ⟨moves _ _, moves _ _⟩⟩, fun given t has => ?_⟩,
    fun _ given _ => ⟨long, _, z, line, fun _ => by rw [table_get], Option.some.inj given ▸ moves⟩⟩
  · exact band_has (A := A j) (B := B j) (straight j) (inA j (own hj)) (inB j (own hj)) has
  · simpa only [table_get, List.mem_singleton, Lcp.state_eq] using Known.state (enough i hi) (knownA hi) (knownB hi)
      ((L.aboveLower straight i).inside ha hb) ((L.belowUpper straight i).inside ha hb)
  obtain ⟨_, given⟩ := Option.isSome_iff_exists.mp given
  obtain ⟨-, strict, given, atA, atMiddle, atB⟩ := only _ given
  rcases Std.le_iff_lt_or_eq.mp has.1 with ha | rfl
  case inr => exact only_sound describes given atA atLo solvesA inA
  rcases Std.le_iff_lt_or_eq.mp has.2 with hb | rfl
  case inr => exact only_sound describes given atB atHi solvesB inB
  have middle := Interval.mid_inner long
  have within : I.Has (I.mid.to K) := ⟨Std.le_of_lt middle.1, Std.le_of_lt middle.2⟩
  refine line.atMostOne (fun e => (describes.convex _ given e).1) middle
    (only_sound describes given atMiddle (inside _ within) (line.solves within.1 within.2) fun j hj => ?_) ha hb
  obtain ⟨c, d, affine⟩ := straight j
  have first := inA j hj; have last := inB j hj
  simp only [affine, table_get, Interval.mid] at first last ⊢; in_field K
  exact (by grind only : ∀ a b l u l' u' : K, l ≤ c + a * d ∧ c + a * d ≤ u → l' ≤ c + b * d ∧ c + b * d ≤ u' →
    (l + l') / 2 ≤ c + (a + b) / 2 * d ∧ c + (a + b) / 2 * d ≤ (u + u') / 2) _ _ _ _ _ _ first last

end AffinePath
end VerifiedLcp
