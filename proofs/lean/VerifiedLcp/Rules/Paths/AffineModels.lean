import VerifiedLcp.Algebra.Lines
import VerifiedLcp.Rules.Models.Reduction
import VerifiedLcp.Rules.Paths.AffineFormulas
/-! # A model that is affine in its one parameter lies on the line through two LCPs -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The range of the parameter, and the reduced problems at its ends. -/
structure ModelLine where
  (lo hi : Q)
  (first last : LcpData)

/-- Every node has at most the degree 1, and those in M are constant. Only f may have kinks that are not constant. -/
def Model.isAffine (m : Model) (n : Nat) : Bool :=
  let terms := m.formulas.graph n
  terms.isAffine 0 && terms.count == 0 && m.inM.all (terms.constant ·.formula) && (m.graph n).isAffine n

def Model.line (m : Model) (p : LcpData) (bits : Nat) : Check ModelLine := do
  require (m.ranges.length = 1 ∧ p.radii.isNone ∧ m.isAffine p.n) "path-affine"
  let range := m.ranges.headD default
  require (range.1 < range.2) "path-range"
  let first ← m.reduceOn p [(range.1, range.1)] bits
  let last ← m.reduceOn p [(range.2, range.2)] bits
  require (first.isLeading p.n ∧ last.isLeading p.n) "path-rational"
  return ⟨range.1, range.2, first.lcp, last.lcp⟩

/-- A and B are the true problems at the ends. The unknowns x are the first entries of theirs. -/
structure ModelLine.Describes (line : ModelLine) (m : Model) (p : LcpData) (A B : Lcp K) : Prop where
  exact : p.radii = none
  ranges : m.ranges = [(line.lo, line.hi)]
  rises : line.lo.to K < line.hi.to K
  size : p.n ≤ line.first.n
  first : line.first.Covers A
  last : line.last.Covers B
  parallel : A.Parallel B
  defined : ∀ t : Nat → K, m.Defined t
  reduces : ∀ (t : Nat → K) (s : K), t 0 = line.lo.to K + s * (line.hi.to K - line.lo.to K) →
    Reduces (m.problem t (p.to K)) (A.interpolate B s) id
  bounds : ∀ (t : Nat → K) (s : K), t 0 = line.lo.to K + s * (line.hi.to K - line.lo.to K) → ∀ i < p.n,
    (m.lcp t (p.to K)).lower i = (A.interpolate B s).lower i ∧ (m.lcp t (p.to K)).upper i = (A.interpolate B s).upper i

namespace Model
open Varying
variable {m : Model} {N : Lcp K} {n : Nat}

section
variable (h : m.isAffine n = true)
include h

private theorem affine_parts : (m.formulas.graph n).isAffine 0 = true ∧ (m.formulas.graph n).count = 0 ∧
    (∀ e ∈ m.inM, (m.formulas.graph n).constant e.formula = true) ∧ (m.graph n).isAffine n = true := by
  simpa [isAffine, and_assoc] using h

private theorem no_term_kinks : (m.termGraph n).count = 0 := by
  unfold termGraph; split
  · rfl
  · exact (affine_parts h).2.1

private theorem relaxed_terms (t x z : Nat → K) : (m.formulas.graph n).relaxed t x z = m.formulas.value t fun _ => 0 :=
  Graph.relaxed_eq (Bool.and_eq_true_iff.mp (affine_parts h).1).1 nofun
    (.inr fun r hr => by rw [(affine_parts h).2.1] at hr; cases hr)

private theorem added_affine (lo : K) (i j : Nat) (terms : List Term) :
    ∃ rate, ∀ t, m.added t i j terms = m.added (fun _ => lo) i j terms + (t 0 - lo) * rate := by
  induction terms with
  | nil => exact ⟨0, fun _ => by simp only [added, mul_zero, add_zero]⟩
  | cons e _ ih =>
    obtain ⟨c, first⟩ := (Graph.relaxed_affine lo (affine_parts h).1 e.formula).1; obtain ⟨d, ih⟩ := ih
    refine ⟨(if e.row = i ∧ e.column = j then c else 0) + d, fun t => ?_⟩
    have := first t t t t nofun
    simp only [relaxed_terms h] at this; simp only [added, ih t, this]; clear first ih this; grind only

private theorem same_matrix (t t' : Nat → K) : (m.lcp t N).M = (m.lcp t' N).M := by
  funext i j; refine congrArg (N.M i j + ·) ?_
  have constant := (affine_parts h).2.2.1
  generalize m.inM = terms at constant
  induction terms with
  | nil => rfl
  | cons e _ ih =>
    obtain ⟨c, same⟩ := (Graph.relaxed_affine (0 : K) (affine_parts h).1 e.formula).2 (constant e (by simp))
    simp only [relaxed_terms h] at same
    simp only [added, same _ t t, ih fun e member => constant e (by simp [member])]

/-- Interpolating a bound between `lo` and `hi` gives its true value. -/
private theorem bound_affine {lo hi s : K} {t : Nat → K} (share : t 0 = lo + s * (hi - lo)) (b : Option K) (i : Nat)
    (terms : List Term) : (b.map (· + m.added (fun _ => lo) i 0 terms)).map
      (fun a => a + s * ((b.map (· + m.added (fun _ => hi) i 0 terms)).getD 0 - a)) =
      b.map (· + m.added t i 0 terms) := by
  obtain ⟨rate, e⟩ := added_affine h lo i 0 terms
  rw [e t, e fun _ => hi, share]; clear e; cases b <;> simp; grind only

end

private theorem relaxed_affine (h : m.isAffine N.n = true) (lo : K) (i : Nat) :
    AffineInT N.n lo fun t x z => m.relaxed t N x z i := by
  by_cases hi : i < N.n <;> simp only [relaxed, no_term_kinks h, Nat.not_lt_zero, if_false, hi, if_true]
  · refine AffineInT.add ?_ ?_
    · obtain ⟨rate, e⟩ := added_affine h lo i 0 m.inQ
      refine ⟨rate, fun t x x' _ same => ?_⟩
      show mulVec N.n _ x i + (N.q i + _) = mulVec N.n _ x' i + (N.q i + _) + _
      rw [same_matrix h t fun _ => lo, mulVec_congr same, e t]; clear e; grind only
    · cases m.outputs[i]?
      · exact Constant.affine ⟨0, fun _ _ _ => rfl⟩
      · exact (Graph.relaxed_affine lo (affine_parts h).2.2.2 _).1
  · exact Graph.w_affine lo (affine_parts h).2.2.2 _

/-- The w at any t, from that of the reduced problem at one value `a`. -/
private theorem w_along (h : m.isAffine N.n = true) {r : ReducedModel} {a : K} {A : Lcp K}
    (describes : r.Describes m (fun _ => a) N A) (leads : r.isLeading N.n = true) {i : Nat} (hi : i < m.size N.n) :
    ∃ rate, ∀ t z, m.relaxed t N z z i = A.w z i + (t 0 - a) * rate := by
  obtain ⟨rate, e⟩ := relaxed_affine h a i
  refine ⟨rate, fun t z => ?_⟩
  obtain ⟨x, w, -, right⟩ := describes.w z
  rw [w i hi]
  exact e t z x z fun j hj => ((right (fun r hr => by rw [no_term_kinks h] at hr; cases hr) j hj).trans
    ((describes.leading leads hj).2.2 _)).symm

variable (K) in
theorem line_sound {p : LcpData} {bits : Nat} {line : ModelLine} (h : m.line p bits = .ok line) :
    ∃ A B : Lcp K, line.Describes m p A B := by
  passed [Model.line, List.length_eq_one_iff, Option.isNone_iff_eq_none] at h
  obtain ⟨⟨⟨⟨lo, hi⟩, ranges⟩, exact, affine⟩, rises, first, atLo, last, atHi, leads, rfl⟩ := h
  simp only [ranges, List.headD_cons] at rises atLo atHi ⊢
  have allowed (a : Q) : InRanges [(a, a)] fun _ => a.to K := fun k range e => by
    cases List.mem_singleton.mp (List.mem_of_getElem? e); exact Interval.has_point a
  obtain ⟨A, hA⟩ := reduceOn_sound atLo (allowed lo) (LcpData.covers_own K exact)
  obtain ⟨B, hB⟩ := reduceOn_sound atHi (allowed hi) (LcpData.covers_own K exact)
  have size : p.n ≤ m.size p.n := by unfold Model.size; omega
  have rows (i : Nat) (row : i < m.size p.n) : (∀ j < m.size p.n, B.M i j = A.M i j) ∧ ∀ t s z,
      t 0 = lo.to K + s * (hi.to K - lo.to K) → A.w z i + s * (B.q i - A.q i) = m.relaxed t (p.to K) z z i := by
    obtain ⟨rate, fromA⟩ := w_along (N := p.to K) affine hA leads.1 row
    obtain ⟨_, fromB⟩ := w_along (N := p.to K) affine hB leads.2 row
    have both (z : Nat → K) := (fromB (fun _ => hi.to K) z).symm.trans (fromA _ z)
    have q := both fun _ => 0
    rw [Lcp.w, Lcp.w, mulVec_zero fun _ _ => rfl, mulVec_zero fun _ _ => rfl] at q
    refine ⟨fun j hj => ?_, fun t s z share => by rw [fromA, share]; clear fromA fromB both; grind only⟩
    have := both fun k => if k = j then 1 else 0
    rw [Lcp.w, Lcp.w, mulVec, mulVec, sum_single (hA.size ▸ hj) (n := A.n) (by simp +contextual [mul_zero]),
      sum_single (hB.size ▸ hj) (n := B.n) (by simp +contextual [mul_zero]), if_pos rfl] at this
    clear fromA fromB both; grind only
  have bounds (i : Nat) (hi : i < p.n) := And.intro (hA.leading leads.1 hi) (hB.leading leads.2 hi)
  let B' : Lcp K := { B with M := A.M }
  have matching (t : Nat → K) (s : K) (share : t 0 = lo.to K + s * (hi.to K - lo.to K)) :
      m.Matches t (p.to K) (A.interpolate B' s) fun _ => id := by
    refine ⟨hA.size, fun i hi z w => ?_, fun _ _ x => ⟨x, rfl⟩, fun i hi _ => ?_, fun z => ⟨z, fun i row => ?_,
      (hA.w z).elim fun _ h => Graph.defined_of_affine (affine_parts affine).2.2.2 h.2.1 _ _ _, fun _ _ _ => rfl⟩⟩
    · simp only [Lcp.interpolate, B', bounds i hi, lcp, bound_affine affine share, id]
    · simp [Lcp.interpolate, B', hA.kinks i hi, hB.kinks i hi, sub_self, mul_zero, add_zero]
    · exact Eq.trans (Lean.Grind.Semiring.add_assoc ..).symm ((rows i row).2 t s z share)
  have finite (i : Nat) : (B.lower i).isSome = (A.lower i).isSome ∧ (B.upper i).isSome = (A.upper i).isSome := by
    rcases Nat.lt_or_ge i p.n with hi | hi
    · simp only [bounds i hi, lcp, Option.isSome_map, and_self]
    · simp only [hA.kinks i hi, hB.kinks i hi, and_self]
  in_field K at rises
  refine ⟨A, B', exact, ranges, rises, hA.covers.n ▸ hA.size ▸ size, hA.covers,
    ⟨hB.covers.n, hB.covers.lower, hB.covers.upper, fun i hi j hj => ?_, hB.covers.q⟩,
    ⟨hB.size.trans hA.size.symm, rfl, fun i _ => (finite i).1, fun i _ => (finite i).2⟩, fun t => ⟨?_, ?_⟩,
    fun t s share => ((matching t s share).extends hA.fits.choose_spec).reduces,
    fun t s share i hi => by simp only [Lcp.interpolate, B', bounds i hi, lcp, bound_affine affine share, and_self]⟩
  · have n : last.lcp.n = m.size p.n := hB.covers.n.symm.trans hB.size
    show abs (A.M i j - _) ≤ _
    rw [← (rows i (n ▸ hi)).1 j (n ▸ hj)]; exact hB.covers.M i hi j hj
  · have := Graph.defined_of_affine (affine_parts affine).1 (t := fun _ => lo.to K) (x := t) (z := t)
      (by rw [Graph.Defined, relaxed_terms affine]; exact (defined_of_reduceOn atLo (allowed lo)).1) t t t
    rwa [Graph.Defined, relaxed_terms affine] at this
  · refine (matching t ((t 0 - lo.to K) / (hi.to K - lo.to K)) ?_).defined hA.fits.choose_spec
    rw [Lean.Grind.Field.div_mul_cancel (by grind only)]; grind only

end Model
end VerifiedLcp
