import VerifiedLcp.Exact.Intervals
import VerifiedLcp.Rules.AffineModel
import VerifiedLcp.Rules.Friction.Reduction
/-! # All that an audit needs to know about a problem: enclosures of w and of the bounds on a box -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- Both are infinite, or the interval holds the bound. -/
def HoldsBound : Option Interval → Option K → Prop
  | none, none => True
  | some I, some a => I.Has a
  | _, _ => False

structure BoundRange where
  (lower upper : Option Interval)

def BoundRange.Has (B : BoundRange) (l u : Option K) : Prop := HoldsBound B.lower l ∧ HoldsBound B.upper u

/-- y is x, clamped to the bounds at y. -/
def Problem.Clamps (P : Problem K) (x y : Nat → K) : Prop :=
  ∀ i < P.n, Ordered (P.lower y i) (P.upper y i) ∧ y i = clamp (P.lower y i) (P.upper y i) (x i)

structure Conditions where
  n : Nat
  w : BoxData → Check BoxData
  bounds : BoxData → Nat → BoundRange

structure Conditions.Enclose (c : Conditions) (P : Problem K) : Prop where
  n : P.n = c.n
  w : ∀ {X W x}, c.w X = .ok W → (X.to K).Has c.n x → (W.to K).Has c.n (P.w x)
  clamps : ∀ x, ∃ y, P.Clamps x y
  bounds : ∀ {X : BoxData} {x y}, (X.to K).Has c.n x → P.Clamps x y →
    ∀ i < c.n, (c.bounds X i).Has (P.lower y i) (P.upper y i)

private theorem holdsBound_point (b : Option Q) : HoldsBound (b.map fun a => ⟨a, a⟩) (b.map (Q.to K)) := by
  cases b; trivial; exact Interval.has_point _

def LcpData.ranges (p : LcpData) (X : BoxData) : BoxData := let m := p.model X; table p.n (p.range m)

def LcpData.conditions (p : LcpData) : Check Conditions := do
  requireAll p.n (fun i => ordered (p.lower i) (p.upper i)) "bounds-ordered"
  return ⟨p.n, fun X => .ok (p.ranges X), fun _ i => ⟨(p.lower i).map fun a => ⟨a, a⟩, (p.upper i).map fun a => ⟨a, a⟩⟩⟩

theorem LcpData.conditions_sound {p : LcpData} {c : Conditions} (h : p.conditions = .ok c) {L : Lcp K}
    (covers : p.Covers L) : c.Enclose L.problem := by
  passed [conditions] at h; obtain ⟨order, rfl⟩ := h
  refine ⟨covers.n, ?_, fun x => ⟨fun i => clamp (L.lower i) (L.upper i) (x i), fun i hi => ⟨?_, rfl⟩⟩,
    fun _ _ i hi => ?_⟩
  · rintro X _ x ⟨⟩ hx i hi; simp only [ranges, table_get]; exact covers.range_has hx hi
  · have hi : i < p.n := covers.n ▸ hi
    simp only [covers.lower i hi, covers.upper i hi]; exact ordered_of_check (order i hi)
  · simp only [covers.lower i hi, covers.upper i hi]; exact ⟨holdsBound_point _, holdsBound_point _⟩

/-- The range of A x on a box, for a matrix with `m` rows and `n` columns. -/
def Mat.image (m n : Nat) (A : Mat) (X : BoxData) : BoxData :=
  let mid := table n fun j => (X j).mid
  let radius := table n fun j => (X j).radius
  table m fun i => (A i).range n mid radius

theorem Mat.image_has {m n : Nat} (A : Mat) {X : BoxData} {x : Nat → K} (hx : (X.to K).Has n x) (i : Nat) :
    (A.image m n X i).Has ((A i).apply n x) := by
  simp only [image, table_get]
  exact Interval.has_around.mpr (Row.range_near _ fun j hj => Interval.Has.near_mid (hx j hj))

namespace ContactData
variable (c : ContactData)

/-- The factors are applied in turn. -/
def ranges (X : BoxData) : BoxData :=
  let Mx := match c.W with
    | none => c.J.image c.n c.n X
    | some W => c.J.image c.n c.columns <| W.image c.columns c.columns <|
      (Mat.transpose c.n c.columns c.J).image c.columns c.n X
  table c.n fun i => ⟨(Mx i).lo + c.q i, (Mx i).hi + c.q i⟩

/-- A normal force is taken from the box after it is clamped to its own bounds. -/
def boundRange (X : BoxData) (i : Nat) : BoundRange :=
  let load : Interval := (c.normal i).elim ⟨1, 1⟩ fun j =>
    ⟨Q.clamp (c.lower j) (c.upper j) (X j).lo, Q.clamp (c.lower j) (c.upper j) (X j).hi⟩
  ⟨(c.lower i).map load.scale, (c.upper i).map load.scale⟩

def conditions : Check Conditions := do
  c.checkBounds
  return ⟨c.n, fun X => .ok (c.ranges X), c.boundRange⟩

variable {c} {X : BoxData} {x y : Nat → K} {i : Nat}

private theorem ranges_has (hx : (X.to K).Has c.n x) (i : Nat) : (c.ranges X i).Has ((c.to K).w x i) := by
  simp only [ranges, table_get]; refine Interval.Has.add_exact ?_ (Interval.has_point (c.q i))
  split <;> rename_i e
  · simp only [e]; exact Mat.image_has _ hx i
  · rw [mulVec_factors e]; exact Mat.image_has _ (fun a _ => Mat.image_has _ (fun b _ => Mat.image_has _ hx b) a) i

private theorem boundRange_has (normals : c.checkNormals = .ok ()) (hx : (X.to K).Has c.n x)
    (clamps : (c.problem K).Clamps x y) (hi : i < c.n) :
    (c.boundRange X i).Has ((c.problem K).lower y i) ((c.problem K).upper y i) := by
  have times {I : Interval} {v : K} (h : I.Has v) (b : Option Q) :
      HoldsBound (b.map I.scale) ((b.map (Q.to K)).map (· * v)) := by
    rcases b with _ | a; trivial; exact h.scale a
  suffices load : Interval.Has _ ((c.to K).load y i) from ⟨times load _, times load _⟩
  cases e : c.normal i <;> simp only [Contact.load, e, Option.elim, Interval.Has, Q.to_clamp]
  · simp
  next j =>
    obtain ⟨hj, plain, -⟩ := of_checkNormals (K := K) normals hi e
    rw [(clamps j hj).2, (bounds_plain plain y).1, (bounds_plain plain y).2]
    exact ⟨clamp_mono _ _ (hx j hj).1, clamp_mono _ _ (hx j hj).2⟩

variable (K) in
theorem conditions_sound {found : Conditions} (h : c.conditions = .ok found) : found.Enclose (c.problem K) := by
  passed [conditions, checkBounds] at h; obtain ⟨⟨normals, order⟩, rfl⟩ := h
  refine ⟨rfl, by rintro X _ x ⟨⟩ hx i _; exact ranges_has hx i, fun x => ?_,
    fun hx clamps i => boundRange_has normals hx clamps⟩
  -- Clamp the normal forces first. They fix the other bounds.
  let first (j : Nat) := clamp (c.lower.to K j) (c.upper.to K j) (x j)
  let y (i : Nat) := clamp ((c.problem K).lower first i) ((c.problem K).upper first i) (x i)
  refine ⟨y, fun i hi => ?_⟩
  have same : (c.to K).load y i = (c.to K).load first i := by
    cases e : c.normal i <;> simp only [Contact.load, e, Option.elim]
    obtain ⟨-, plain, -⟩ := of_checkNormals (K := K) normals hi e
    show clamp _ _ _ = _
    rw [(bounds_plain plain first).1, (bounds_plain plain first).2]
  simp only [same]
  exact ⟨ordered_bounds normals hi (ordered_of_check (order i hi))
    fun j hj _ => (ordered_of_check (order j hj)).between_clamp _, rfl⟩

end ContactData
end VerifiedLcp
