import VerifiedLcp.Exact.Checks
import VerifiedLcp.Statement.Programs
/-! # Exact boxes and problems, and what they stand for in a field -/
namespace VerifiedLcp

structure Interval where
  (lo hi : Q)
  deriving Inhabited

abbrev BoxData := Table Interval

abbrev Bounds := Table (Option Q)

/-- Entry (i, j) of M is known to within that of `M` plus `constant`, and entry i of q to within that of `q`. -/
structure Radii where
  M : Mat
  constant : Q
  q : Vec
  deriving Inhabited

structure LcpData where
  n : Nat
  M : Mat
  q : Vec
  (lower upper : Bounds)
  /-- `none` for exact data. -/
  radii : Option Radii := none

/-- The radii, which are 0 for exact data. -/
abbrev LcpData.radius (p : LcpData) : Radii := p.radii.getD default

structure ProgramData where
  (n m : Nat)
  (P A : Mat)
  c : Vec
  constant : Q
  (lower upper rowLower rowUpper : Bounds)
  /-- The user maximises minus this objective. Only the printed words depend on it. -/
  negated : Bool := false

section
variable (K : Type) [OrderedField K]

abbrev BoxData.to (X : BoxData) : Box K := ⟨fun i => (X i).lo.to K, fun i => (X i).hi.to K⟩

abbrev Bounds.to (b : Bounds) : Nat → Option K := fun i => (b i).map (Q.to K)

abbrev LcpData.to (p : LcpData) : Lcp K := ⟨p.n, p.M.to K, p.q.to K, p.lower.to K, p.upper.to K⟩

variable {K} in
/-- L is one of the problems within the radii. If there are none, it is `p.to K` on the indices that matter. -/
structure LcpData.Covers (p : LcpData) (L : Lcp K) : Prop where
  n : L.n = p.n
  lower : ∀ i < p.n, L.lower i = p.lower.to K i
  upper : ∀ i < p.n, L.upper i = p.upper.to K i
  M : ∀ i < p.n, ∀ j < p.n, abs (L.M i j - p.M.to K i j) ≤ p.radius.M.to K i j + p.radius.constant.to K
  q : ∀ i < p.n, abs (L.q i - p.q.to K i) ≤ p.radius.q.to K i

abbrev ProgramData.to (p : ProgramData) : Program K :=
  ⟨p.n, p.m, p.P.to K, p.A.to K, p.c.to K, p.constant.to K,
    p.lower.to K, p.upper.to K, p.rowLower.to K, p.rowUpper.to K⟩

def between (l u : Option Q) (x : Q) : Bool := l.all (· ≤ x) && u.all (x ≤ ·)

theorem between_iff {l u : Option Q} {x : Q} :
    between l u x = true ↔ Between (l.map (Q.to K)) (u.map (Q.to K)) (x.to K) := by
  cases l <;> cases u <;> simp [between, Between, Q.le_iff K]

end

def ordered (l u : Option Q) : Bool := l.all fun a => u.all (a ≤ ·)

theorem ordered_of_check {K : Type} [OrderedField K] {l u : Option Q} (h : ordered l u = true) :
    Ordered (l.map (Q.to K)) (u.map (Q.to K)) := by
  cases l <;> cases u <;> simp_all [ordered, Ordered, Q.le_iff K]

variable {K : Type} [OrderedField K] {x : K} {I J : Interval}

namespace Interval

def Has (I : Interval) (x : K) : Prop := I.lo.to K ≤ x ∧ x ≤ I.hi.to K

abbrev Inside (I J : Interval) : Prop := J.lo ≤ I.lo ∧ I.hi ≤ J.hi

def around (centre radius : Q) : Interval := ⟨centre - radius, centre + radius⟩

def mid (I : Interval) : Q := (I.lo + I.hi) / 2

def radius (I : Interval) : Q := (I.hi - I.lo) / 2

theorem Has.of_inside (h : I.Has x) (inside : I.Inside J) : J.Has x := by
  unfold Has Inside at *; in_field K at inside; grind

theorem has_around {c r : Q} : (around c r).Has x ↔ abs (x - c.to K) ≤ r.to K := by
  simp only [Has, around, abs_le]; in_field K; grind

theorem Has.near_mid (h : I.Has x) : abs (x - I.mid.to K) ≤ I.radius.to K := by
  simp only [Has, mid, radius, abs_le] at *; in_field K; grind

theorem has_point (a : Q) : (⟨a, a⟩ : Interval).Has (a.to K) := ⟨Std.le_refl _, Std.le_refl _⟩

end Interval

namespace LcpData
variable (p : LcpData)

variable (K) {p} in
theorem covers_own (exact : p.radii = none) : p.Covers (p.to K) := by
  have zero (a : K) : abs (a - a) ≤ 0 := by grind [abs]
  refine ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, fun i _ j _ => ?_, fun i _ => ?_⟩ <;> simp only [radius, exact]
  · show _ ≤ 0 + (0 : Q).to K
    simpa [add_zero] using zero _
  · show _ ≤ (0 : Q).to K
    simpa using zero _

def w (x : Nat → Q) (i : Nat) : Q := (p.M i).dot p.n x + p.q i

theorem to_w (x : Nat → Q) (i : Nat) : (p.w x i).to K = (p.to K).w (fun j => (x j).to K) i := by
  simp only [w]; in_field K; rfl

def fixed (i : Nat) : Bool := (p.lower i).isSome && p.lower i == p.upper i

variable {p} in
theorem fixed_iff {i : Nat} : p.fixed i = true ↔ p.lower.to K i ≠ none ∧ p.lower.to K i = p.upper.to K i := by
  simp only [fixed, Bool.and_eq_true, Q.bound_beq_iff K, Bounds.to]; cases p.lower i <;> simp

def clampEnds (i : Nat) (I : Interval) : Interval :=
  ⟨Q.clamp (p.lower i) (p.upper i) I.lo, Q.clamp (p.lower i) (p.upper i) I.hi⟩

theorem has_clamp (i : Nat) (h : I.Has x) :
    (p.clampEnds i I).Has (clamp (p.lower.to K i) (p.upper.to K i) x) := by
  simp only [Interval.Has, clampEnds, Q.to_clamp]; exact ⟨clamp_mono _ _ h.1, clamp_mono _ _ h.2⟩

def checkWithin (x : Nat → Q) (name : String) : Check Unit :=
  requireAll p.n (fun i => between (p.lower i) (p.upper i) (x i)) name

variable (K) in
theorem within_of_check {p : LcpData} {x : Nat → Q} {name : String} (h : p.checkWithin x name = .ok ()) :
    ∀ i < p.n, Between (p.lower.to K i) (p.upper.to K i) ((x i).to K) :=
  fun i hi => (between_iff K).mp (requireAll_ok.mp h i hi)

/-- The part of a box within the bounds. Clamping moves an end out of the box only if that part is empty. -/
def cut (box : BoxData) : List BoxData :=
  [table p.n fun i => p.clampEnds i (box i)].filter fun X => ∀ i ∈ List.range p.n, (X i).Inside (box i)

omit p in
private theorem clamp_stays {l u : Option K} {a b x : K} (h : Between l u x) (ha : a ≤ x) (hb : x ≤ b) :
    a ≤ clamp l u a ∧ clamp l u b ≤ b := by by_bounds l u

theorem cut_has {box : BoxData} {x : Nat → K} (within : ∀ i < p.n, Between (p.lower.to K i) (p.upper.to K i) (x i))
    (hx : (box.to K).Has p.n x) : ∃ X ∈ p.cut box, (X.to K).Has p.n x := by
  refine ⟨_, List.mem_filter.mpr ⟨List.mem_singleton.mpr rfl, ?_⟩, fun i hi => ?_⟩
  · simp only [decide_eq_true_eq, List.mem_range, Interval.Inside, table_get, clampEnds]; in_field K
    exact fun i hi => clamp_stays (within i hi) (hx i hi).1 (hx i hi).2
  · have := p.has_clamp (I := box i) i (hx i hi)
    rw [(within i hi).clamp_eq] at this; simpa only [table_get, Interval.Has]

end LcpData

abbrev BoxData.Inside (X : BoxData) (n : Nat) (Y : BoxData) : Prop := ∀ i ∈ List.range n, (X i).Inside (Y i)

theorem BoxData.Inside.has {X Y : BoxData} {n : Nat} {x : Nat → K} (h : X.Inside n Y) (hx : (X.to K).Has n x) :
    (Y.to K).Has n x := fun i hi => Interval.Has.of_inside (hx i hi) (h i (List.mem_range.mpr hi))

end VerifiedLcp
