import VerifiedLcp.Rules.Models.Rows
/-! # The reduction of a model to an LCP with radii -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {m : Model} {p : LcpData} {bits : Nat} {t : Nat → K} {N L : Lcp K}

structure ReducedModel where
  bounds : ModelBounds
  lcp : LcpData

/-- The unknowns after the first `n` are those of kinks. If all radii are 0, there are none. -/
def ModelBounds.lcp (b : ModelBounds) (n size : Nat) (rows : Table RowData) : LcpData where
  n := size
  M := table size fun i => (rows i).M
  q := table size fun i => (rows i).q
  lower := table size fun i => if i < n then (b.ends i).lower else some 0
  upper := table size fun i => if i < n then (b.ends i).upper else none
  radii := if (List.range size).all fun i => (rows i).R.isZero && (rows i).r == 0 then none
    else some ⟨table size fun i => (rows i).R, 0, table size fun i => (rows i).r⟩

private theorem ModelBounds.lcp_radius (b : ModelBounds) (n : Nat) {size i : Nat} (rows : Table RowData)
    (hi : i < size) :
    (∀ j, (b.lcp n size rows).radius.M.to K i j + (b.lcp n size rows).radius.constant.to K = (rows i).R.to K j) ∧
      (b.lcp n size rows).radius.q.to K i = (rows i).r.to K := by
  simp only [LcpData.radius, lcp]; split
  next zero =>
    have zero := Bool.and_eq_true_iff.mp (List.all_eq_true.mp zero i (List.mem_range.mpr hi))
    refine ⟨fun j => ?_, ((Q.beq_iff K _ _).mp zero.2).symm⟩
    rw [Row.to_of_isZero K zero.1]; exact (zero_add _).trans (Q.to_zero K)
  · simp [Mat.to, Vec.to, add_zero]

/-- Reduce the model for the parameters in these ranges. -/
def Model.reduceOn (m : Model) (p : LcpData) (ranges : List (Q × Q)) (bits : Nat) : Check ReducedModel := do
  require (2 ≤ bits) "bits-at-least-two"
  require (m.fits p.n ranges.length) "index-range"
  let b ← m.bounds p ranges bits
  let rows ← (if m.outputs = [] then m.rowsOfTerms p bits b else m.rowsOfForms p ranges bits b)
  return ⟨b, b.lcp p.n (m.size p.n) rows⟩

/-- L is the true reduced problem for the numbers N and the parameters t. -/
structure ReducedModel.Describes (r : ReducedModel) (m : Model) (t : Nat → K) (N L : Lcp K) : Prop where
  covers : r.lcp.Covers L
  size : L.n = m.size N.n
  fits : ∃ parameters, m.fits N.n parameters = true
  bounds : r.bounds.Fits (m.formulas.value t fun _ => 0) (m.lcp t N)
  own : ∀ i < N.n, L.lower i = (r.bounds.ends i).lower.map (Q.to K) ∧ L.upper i = (r.bounds.ends i).upper.map (Q.to K)
  kinks : ∀ i ≥ N.n, L.lower i = some 0 ∧ L.upper i = none
  w : m.HasW t N L.w (r.bounds.move (m.formulas.value t fun _ => 0))

theorem Model.reduceOn_sound {ranges : List (Q × Q)} {r : ReducedModel} (h : m.reduceOn p ranges bits = .ok r)
    (allowed : InRanges ranges t) (covers : p.Covers N) : ∃ L, r.Describes m t N L := by
  passed [reduceOn] at h; obtain ⟨-, fits, b, bounds, rows, h, rfl⟩ := h
  obtain ⟨-, has, bounds⟩ := bounds_sound bounds allowed
  obtain ⟨w, near, right⟩ : m.Encloses b rows t N := by
    split at h
    · exact rowsOfTerms_sound h ‹_› covers has (bounds N covers)
    · exact rowsOfForms_sound h ‹_› fits allowed covers (bounds N covers)
  rw [← covers.n] at fits ⊢
  let data := b.lcp N.n (m.size N.n) rows
  refine ⟨⟨m.size N.n, fun i => if hi : _ then (near i hi).choose else fun _ => 0,
    fun i => if hi : _ then (near i hi).choose_spec.choose else 0, data.lower.to K, data.upper.to K⟩,
    ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, fun i (hi : i < m.size N.n) j hj => ?_, fun i (hi : i < m.size N.n) => ?_⟩,
    rfl, ⟨_, fits⟩, bounds N covers, fun i hi => by simp [data, ModelBounds.lcp, Bounds.to, hi],
    fun i hi => by simp [data, ModelBounds.lcp, Bounds.to, Nat.not_lt.mpr hi], fun z => ?_⟩
  · rw [(b.lcp_radius (K := K) N.n rows hi).1]
    simpa only [dif_pos hi, ModelBounds.lcp, Mat.to, table_get] using (near i hi).choose_spec.choose_spec.1 j hj
  · rw [(b.lcp_radius (K := K) N.n rows hi).2]
    simpa only [dif_pos hi, ModelBounds.lcp, Vec.to, table_get] using (near i hi).choose_spec.choose_spec.2.1
  · obtain ⟨x, same, rest⟩ := right z
    refine ⟨x, fun i hi => Eq.trans ?_ (same i hi), rest⟩
    simpa only [Lcp.w, mulVec, dif_pos hi] using ((near i hi).choose_spec.choose_spec.2.2 z).symm

namespace ReducedModel
variable {r : ReducedModel}

theorem Describes.matches (h : r.Describes m t N L) : m.Matches t N L (r.bounds.move (m.formulas.value t fun _ => 0)) :=
  ⟨h.size, fun i hi _ _ => (h.own i hi).1 ▸ (h.own i hi).2 ▸ (h.bounds i hi).complementary_iff,
    fun i hi => (h.bounds i hi).onto, fun i hi _ => h.kinks i hi, h.w⟩

/-- The bounds have no error, so that x is the first `n` entries of z. -/
def isLeading (r : ReducedModel) (n : Nat) : Bool := (List.range n).all fun i => (r.bounds.ends i).error == 0

theorem Describes.leading (h : r.Describes m t N L) (leads : r.isLeading N.n = true) {i : Nat} (hi : i < N.n) :
    L.lower i = (m.lcp t N).lower i ∧ L.upper i = (m.lcp t N).upper i ∧
      ∀ z, r.bounds.move (m.formulas.value t fun _ => 0) i z = z := by
  obtain ⟨low, high, stays⟩ := (h.bounds i hi).exact (List.all_eq_true.mp leads i (List.mem_range.mpr hi))
  exact ⟨by simp only [(h.own i hi).1, (h.bounds i hi).lower, low, add_zero],
    by simp only [(h.own i hi).2, (h.bounds i hi).upper, high, add_zero], stays⟩

def reduction (r : ReducedModel) (n : Nat) : Reduction where
  lcp := r.lcp
  image Z := table n fun i => (r.bounds.ends i).image (Z i)
  leading := r.isLeading n
  distance := if r.lcp.n = n then some (table n fun i => (r.bounds.ends i).error) else none

theorem Describes.reduction (h : r.Describes m t N L) : (r.reduction N.n).Sound (m.problem t N) := by
  have extension := h.matches.extends h.fits.choose_spec
  have within {z} (solves : L.Solves z) {i} (hi : i < N.n) :
      Between ((r.bounds.ends i).lower.map (Q.to K)) ((r.bounds.ends i).upper.map (Q.to K)) (z i) :=
    (h.own i hi).1 ▸ (h.own i hi).2 ▸ (solves i (Nat.lt_of_lt_of_le hi extension.size)).1
  refine ⟨L, _, extension.reduces, h.covers, fun Z z solves hz i hi => ?_,
    fun leads => ⟨extension.size, fun z i hi => (h.leading leads hi).2.2 _⟩, fun e given => ?_⟩
  · simp only [ReducedModel.reduction, table_get]
    exact (h.bounds i hi).image_has (within solves hi) (hz i (Nat.lt_of_lt_of_le hi extension.size))
  · obtain ⟨size, ⟨⟩⟩ := Option.ite_none_right_eq_some.mp given
    exact ⟨h.covers.n.trans size, fun z solves i hi => by
      rw [table_get]; exact (h.bounds i hi).near_move (within solves hi)⟩

end ReducedModel

def Model.reduce (m : Model) (p : LcpData) (bits : Nat) : Check Reduction :=
  return (← m.reduceOn p m.ranges bits).reduction p.n

theorem Model.defined_of_reduceOn {ranges : List (Q × Q)} {r : ReducedModel} (h : m.reduceOn p ranges bits = .ok r)
    (allowed : InRanges ranges t) : m.Defined t := by
  have checks := h
  passed [reduceOn] at checks; obtain ⟨-, -, b, bounds, _, rows, -⟩ := checks
  refine ⟨(bounds_sound bounds allowed).1, ?_⟩
  split at rows
  · passed [rowsOfTerms, List.isEmpty_iff] at rows; simp [Formulas.Defined, rows.1]
  · passed [rowsOfForms, isFunction, Bool.and_eq_true, Option.isNone_iff_eq_none] at rows
    obtain ⟨L, describes⟩ := reduceOn_sound h allowed (LcpData.covers_own K rows.1.1.2)
    exact describes.matches.defined describes.fits.choose_spec

theorem Model.reduce_sound {r : Reduction} (h : m.reduce p bits = .ok r) (allowed : InRanges m.ranges t) :
    m.Defined t ∧ ∀ N, p.Covers N → r.Sound (m.problem t N) := by
  passed [reduce] at h; obtain ⟨r, h, rfl⟩ := h
  exact ⟨defined_of_reduceOn h allowed, fun N covers => (reduceOn_sound h allowed covers).elim
    fun _ describes => covers.n ▸ describes.reduction⟩

end VerifiedLcp
