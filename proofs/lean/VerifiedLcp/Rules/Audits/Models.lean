import VerifiedLcp.Rules.Audits.Tree
import VerifiedLcp.Rules.Models.Reduction
/-! # What an audit needs to know about a model -/
namespace VerifiedLcp.Model
variable {K : Type} [OrderedField K] (m : Model) (p : LcpData) (bits : Nat)

/-- The numbers, with the midpoints of the terms added to M and q, and their radii to the radii. -/
def withTerms (values : BoxData) : LcpData :=
  let inM := byRow p.n m.inM
  let inQ := byRow p.n m.inQ
  let radius := p.radius
  { p with
    M := table p.n fun i => (p.M i).add ((inM i).enclose values).mid.ordered
    q := table p.n fun i => p.q i + (inQ i).mid values
    radii := some ⟨table p.n fun i => (radius.M i).add ((inM i).enclose values).radius.ordered, radius.constant,
      table p.n fun i => radius.q i + (inQ i).radius values⟩ }

/-- An f must reduce to an LCP, which proves it defined everywhere. -/
def checkAffine : Check Unit := if m.f.isEmpty then .ok () else do let _ ← m.reduceOn p m.ranges bits

def boundRange (e : Ends) : BoundRange := ⟨e.lower.map (.around · e.lowerError), e.upper.map (.around · e.upperError)⟩

def conditions : Check Conditions := do
  let b ← m.bounds p m.ranges bits
  m.checkAffine p bits
  let numbers := m.withTerms p b.values
  let outputs := m.outputs.toArray
  let w (X : BoxData) : Check BoxData := do
    let f ← m.f.values bits p.n m.ranges X
    let linear := numbers.ranges X
    return table p.n fun i =>
      let added := outputs[i]?.elim default fun k => (f k).dyadic bits
      ⟨(linear i).lo + added.lo, (linear i).hi + added.hi⟩
  return ⟨p.n, w, fun _ i => boundRange (b.ends i)⟩

def linear : Check Linear := do
  let r ← m.reduceOn p m.ranges bits
  require (r.lcp.radii.isNone ∧ r.isLeading p.n) "audit-tree-exact"
  return .leading p.n r.lcp

variable {m p bits} {t : Nat → K} {N : Lcp K}

private theorem withTerms_covers {values : BoxData} (has : ∀ k, (values k).Has (m.formulas.value t (fun _ => 0) k))
    (covers : p.Covers N) : (m.withTerms p values).Covers (p.withData (m.lcp t N).M (m.lcp t N).q) := by
  refine ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, fun i (hi : i < p.n) j hj => ?_, fun i (hi : i < p.n) => ?_⟩
  · have given := covers.M i hi j hj; have added := (Terms.enclose_has has (byRow p.n m.inM i)).near_mid j
    simp only [withTerms, LcpData.radius, Option.getD_some, table_get, lcp, m.added_eq t hi, Row.to_add, Row.to_ordered,
      abs_le, Mat.to] at given added ⊢
    clear has; grind only
  · have given := covers.q i hi; have added := Terms.offset_le has (byRow p.n m.inQ i)
    simp only [withTerms, LcpData.radius, Option.getD_some, table_get, lcp, m.added_eq t hi, Q.to_add, Terms.offset,
      abs_le, Vec.to] at given added ⊢
    clear has; grind only

private theorem range_of_fits {e : Ends} {l u : Option K} {low high : K} (h : e.Fits l u low high) :
    Ordered l u ∧ (boundRange e).Has l u := by
  obtain ⟨rfl, rfl, near, ordered⟩ := h
  obtain ⟨_ | a, _ | b, _, _⟩ := e <;>
    simp [Ordered, boundRange, BoundRange.Has, HoldsBound, Interval.has_around, abs_le] at near ordered ⊢ <;> grind only

theorem conditions_sound {c : Conditions} (h : m.conditions p bits = .ok c) (allowed : InRanges m.ranges t) :
    m.Defined t ∧ ∀ N, p.Covers N → c.Enclose (m.problem t N) := by
  passed [conditions] at h; obtain ⟨b, bounds, affine, rfl⟩ := h
  obtain ⟨defined, has, fits⟩ := bounds_sound bounds allowed
  refine ⟨?_, fun N covers => ⟨covers.n, fun {X W x} h hx i (hi : i < p.n) => ?_,
    fun x => ⟨fun i => clamp ((m.lcp t N).lower i) ((m.lcp t N).upper i) (x i),
      fun i hi => ⟨(range_of_fits (fits N covers i hi)).1, rfl⟩⟩,
    fun _ _ i hi => (range_of_fits (fits N covers i (Nat.lt_of_lt_of_eq hi covers.n.symm))).2⟩⟩
  · unfold checkAffine at affine; split at affine
    next empty => exact ⟨defined, by simp [Formulas.Defined, List.isEmpty_iff.mp empty]⟩
    · exact (bind_ok.mp affine).elim fun _ h => defined_of_reduceOn h.1 allowed
  passed [] at h; obtain ⟨f, found, rfl⟩ := h
  simp only [table_get, LcpData.ranges, List.getElem?_toArray]
  refine Interval.Has.add_exact ?_ ?_
  · rw [Lcp.w, show (m.lcp t N).n = p.n from covers.n]; exact (withTerms_covers has covers).range_has hx hi
  · cases m.outputs[i]?
    · exact Interval.has_zero
    · exact ((Formulas.values_sound found allowed hx).1 _).dyadic

/-- Constants that are added to w are added to the first rows of the reduced problem. -/
private theorem Matches.shifted {L : Lcp K} {move : Nat → K → K} (h : m.Matches t N L move) (d : Nat → K) :
    m.Matches t { N with q := fun i => N.q i + d i }
      { L with q := fun i => L.q i + if i < N.n then d i else 0 } move := by
  refine ⟨h.size, h.bounds, h.onto, h.kinks, fun z => (h.w z).imp fun x ⟨w, rest⟩ => ⟨fun i hi => ?_, rest⟩⟩
  have := w i hi
  simp only [relaxed, Lcp.w, lcp] at this ⊢; clear w rest; grind only

theorem linear_sound {r : Linear} (h : m.linear p bits = .ok r) (allowed : InRanges m.ranges t) (covers : p.Covers N)
    {a : Tolerance} (le : a.n ≤ p.n) : r.Sound a (m.problem t N) := by
  passed [linear, Option.isNone_iff_eq_none, ← covers.n] at h; obtain ⟨r, reduced, ⟨exact, leads⟩, rfl⟩ := h
  obtain ⟨L, describes⟩ := reduceOn_sound reduced allowed covers
  rw [← covers.n] at le
  refine ⟨le, fun y d ⟨solves, near, small⟩ => ?_⟩
  have extension := (describes.matches.shifted d).extends describes.fits.choose_spec
  obtain ⟨z, solves, same⟩ := extension.reduces.onto y fun i hi =>
    (congrArg _ (by simp only [problem, Lcp.w, lcp]; clear near small extension; grind only)).mp (solves i hi)
  have size : N.n ≤ r.lcp.n := describes.covers.n ▸ extension.size
  refine ⟨z, fun b (hb : b < r.lcp.n) => ?_, fun i hi => ?_, small⟩
  · have := solves b (Nat.lt_of_lt_of_eq hb describes.covers.n.symm)
    simp only [Linear.leading, ← describes.covers.lower b hb, ← describes.covers.upper b hb,
      ← describes.covers.w_exact exact z hb]
    simpa [Lcp.w, one_mul, add_zero, Lean.Grind.Semiring.add_assoc] using this
  · have own := Nat.lt_of_lt_of_le hi le
    have : z i = y i := ((describes.leading leads own).2.2 _).symm.trans (same i own)
    simpa [Linear.leading, Nat.lt_of_lt_of_le own size, one_mul, add_zero, this] using near i hi

end VerifiedLcp.Model
