import VerifiedLcp.Exact.Radii
import VerifiedLcp.Rules.Models.Extension
import VerifiedLcp.Rules.Models.KinkForms
import VerifiedLcp.Rules.Models.Terms
/-! # M and q of a reduced model, with their radii: from the terms of an LCP, or from the forms of an f -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {bits : Nat}

/-- The same row with rising columns, each of them once, and no zeros. -/
def Row.ordered (r : Row) : Row := (halving r.length r).normalise
where halving : Nat → Row → Row
  | depth + 1, r@(_ :: _ :: _) => (halving depth (r.take (r.length / 2))).add (halving depth (r.drop (r.length / 2)))
  | _, r => r

theorem Row.to_ordered (r : Row) (j : Nat) : r.ordered.to K j = r.to K j := by
  rw [ordered, to_normalise]; generalize r.length = depth
  fun_induction ordered.halving depth r with
  | case1 _ _ _ _ left right => rw [to_add, left, right, ← to_append, List.take_append_drop]
  | case2 => rfl

/-- One row of M and its entry of q, each with a radius. -/
structure RowData where
  (M R : Row)
  (q r : Q)
  deriving Inhabited

/-- The function `f` of `n` unknowns is affine, with coefficients within the radii. -/
def RowData.Has (row : RowData) (n : Nat) (f : (Nat → K) → K) : Prop :=
  ∃ (c : Nat → K) (d : K), (∀ j < n, abs (c j - row.M.to K j) ≤ row.R.to K j) ∧ abs (d - row.q.to K) ≤ row.r.to K ∧
    ∀ z, f z = (sum n fun j => c j * z j) + d

def Form.row (bits : Nat) (form : Form) : RowData :=
  let form := form.each (·.dyadic bits)
  ⟨form.coefficients.mid.ordered, form.coefficients.radius.ordered, form.constant.mid.lowestTerms, form.constant.radius⟩

theorem Form.Has.row {form : Form} {n : Nat} {f : (Nat → K) → K} (h : form.Has n id f) : (form.row bits).Has n f := by
  obtain ⟨d, c, hd, hc, e⟩ := h.each (scale := (·.dyadic bits)) (factor := 1) (g := f)
    (fun _ a h => (mul_one a).symm ▸ h.dyadic) fun _ => (mul_one _).symm
  exact ⟨c, d, fun j _ => by simpa only [Form.row, Row.to_ordered] using hc.near_mid j,
    by simpa only [Form.row, Q.to_lowestTerms] using hd.near_mid, e⟩

/-- The row in z, where x_j = (1 + κ_j) z_j + s_j with abs(κ) ≤ slope and abs(s) ≤ shift. -/
def RowData.moved (row : RowData) (n : Nat) (slope shift : Nat → Q) : RowData :=
  let size := row.M.magnitudes.add row.R
  ⟨row.M, (row.R.add (size.scaleColumns slope)).normalise, row.q, row.r + size.dot n shift⟩

theorem RowData.Has.moved {row : RowData} {n : Nat} {f : (Nat → K) → K} {slope shift : Nat → Q} {move : Nat → K → K}
    (h : row.Has n f) (affine : ∀ j < n, ∃ κ s, abs κ ≤ (slope j).to K ∧ abs s ≤ (shift j).to K ∧
      ∀ z, move j z = (1 + κ) * z + s) : (row.moved n slope shift).Has n fun z => f fun j => move j (z j) := by
  obtain ⟨c, d, hc, hd, e⟩ := h
  have size (j : Nat) (hj : j < n) : abs (c j) ≤ row.M.magnitudes.to K j + row.R.to K j := by
    have := abs_le.mp (row.M.le_magnitudes K (j := j)); have := abs_le.mp (hc j hj)
    rw [abs_le]; clear hc hd affine e; grind only
  have small (j : Nat) (hj : j < n) : abs (move j 1 - move j 0 - 1) ≤ (slope j).to K ∧ abs (move j 0) ≤ (shift j).to K ∧
      ∀ z, move j z = (move j 1 - move j 0) * z + move j 0 := by
    obtain ⟨κ, s, hκ, hs, e⟩ := affine j hj; simp only [e, abs_le] at hκ hs ⊢; clear hc hd affine size; grind only
  refine ⟨fun j => c j * (move j 1 - move j 0), d + sum n fun j => c j * move j 0, fun j hj => ?_, ?_, fun z => ?_⟩
  · have := abs_le.mp (abs_mul_le (size j hj) (small j hj).1); have := abs_le.mp (hc j hj)
    simp only [RowData.moved, abs_le]; in_field K; clear hc hd affine size small e; grind only
  · have := abs_le.mp (abs_sum_le fun j hj => abs_mul_le (size j hj) (small j hj).2.1); have := abs_le.mp hd
    simp only [RowData.moved, abs_le]; in_field K; clear hc hd affine size small e; grind only
  · have := sum_congr (n := n) (f := fun j => c j * move j (z j))
      (g := fun j => c j * (move j 1 - move j 0) * z j + c j * move j 0) fun j hj => by
        rw [(small j hj).2.2 (z j), left_distrib, mul_assoc]
    simp only [e, this, ← sum_add]; clear hc hd affine size small e this; grind only

namespace Model
variable (m : Model) (p : LcpData) (ranges : List (Q × Q)) (bits : Nat) (b : ModelBounds)

/-- For the kind `lcp`. -/
def rowsOfTerms : Check (Table RowData) := do
  require (m.f.isEmpty) "model-kind"
  require (p.radius.constant == 0) "formulas-radius"
  let inM := byRow p.n m.inM
  let inQ := byRow p.n m.inQ
  let slope := table p.n fun j => (b.ends j).slope bits
  let shift := table p.n fun j => (b.ends j).shift bits
  let radius := p.radius
  return table p.n fun i =>
    let added := (inM i).enclose b.values
    RowData.moved ⟨((p.M i).add added.mid.ordered).normalise, (radius.M i).add added.radius.ordered,
      p.q i + (inQ i).mid b.values, radius.q i + (inQ i).radius b.values⟩ p.n slope shift

/-- The problem is given by f alone. -/
def isFunction : Bool :=
  m.inM.isEmpty && m.inQ.isEmpty && p.radii.isNone && (List.range p.n).all fun i => (p.M i).isZero && p.q i == 0

/-- For the kind `nonlinear`. -/
def rowsOfForms : Check (Table RowData) := do
  require (m.isFunction p) "model-kind"
  let size := m.size p.n
  let count := (m.termGraph p.n).count
  let terms ← (m.termGraph p.n).forms bits size ranges default
  let x := table p.n (b.form bits terms.1)
  requireAll p.n (fun j => (x j).isOk) "model-affine"
  let f ← (m.graph p.n).forms bits size ranges fun j => (x j).toOption.getD default
  let outputs := m.outputs.toArray
  return table size fun i => Form.row bits <|
    if i < p.n then outputs[i]?.elim default f.1
    else if i - p.n < count then terms.2 (i - p.n) else f.2 (i - p.n - count)

/-- The rows enclose a w that is the model's. -/
def Encloses (rows : Table RowData) (t : Nat → K) (N : Lcp K) : Prop :=
  ∃ w, (∀ i < m.size N.n, (rows i).Has (m.size N.n) (w · i)) ∧ m.HasW t N w (b.move (m.formulas.value t fun _ => 0))

variable {m p ranges bits b} {rows : Table RowData} {t : Nat → K} {N : Lcp K}

theorem rowsOfTerms_sound (h : m.rowsOfTerms p bits b = .ok rows) (linear : m.outputs = []) (covers : p.Covers N)
    (has : ∀ k, (b.values k).Has (m.formulas.value t (fun _ => 0) k))
    (bounds : b.Fits (m.formulas.value t fun _ => 0) (m.lcp t N)) : m.Encloses b rows t N := by
  passed [rowsOfTerms, List.isEmpty_iff, ← covers.n] at h; obtain ⟨empty, constant, rfl⟩ := h; in_field K at constant
  have size : m.size N.n = N.n := by simp only [size, termGraph, graph, linear, empty]; rfl
  let move := b.move (m.formulas.value t fun _ => 0)
  refine ⟨fun z => (m.lcp t N).w fun j => move j (z j), ?_, fun z => ⟨fun j => move j (z j), fun i hi => ?_,
    by simp [Graph.Defined, graph, Formulas.graph, empty], fun _ _ _ => rfl⟩⟩
  · rw [size, table_get]
    refine fun i hi => RowData.Has.moved (f := ((m.lcp t N).w · i)) (move := move)
      ⟨(m.lcp t N).M i, (m.lcp t N).q i, fun j hj => ?_, ?_, fun _ => rfl⟩ fun j hj => (bounds j hj).coefficients bits
    · have given := covers.M i (covers.n ▸ hi) j (covers.n ▸ hj)
      have added := (Terms.enclose_has has (byRow N.n m.inM i)).near_mid j
      simp only [lcp, m.added_eq t hi, Row.to_normalise, Row.to_add, Row.to_ordered, abs_le, Mat.to] at given added ⊢
      clear has bounds; grind only
    · have given := covers.q i (covers.n ▸ hi); have added := Terms.offset_le has (byRow N.n m.inQ i)
      simp only [lcp, m.added_eq t hi, Q.to_add, Terms.offset, abs_le, Vec.to] at given added ⊢
      clear has bounds; grind only
  · rw [relaxed, if_pos (size ▸ hi), linear]; exact (add_zero _).symm

theorem w_of_isFunction (h : m.isFunction p = true) (covers : p.Covers N) (t x : Nat → K) {i : Nat} (hi : i < N.n) :
    (m.lcp t N).w x i = 0 := by
  simp only [isFunction, Bool.and_eq_true, List.isEmpty_iff, Option.isNone_iff_eq_none, List.all_eq_true,
    List.mem_range, Q.beq_iff K, Q.to_zero] at h
  obtain ⟨⟨⟨inM, inQ⟩, exact⟩, zero⟩ := h
  rw [covers.n] at hi
  have own := covers.w_exact exact x hi
  simp only [Lcp.w, mulVec, Mat.to, Vec.to, Row.to_of_isZero K (zero i hi).1, (zero i hi).2, zero_mul,
    sum_zero fun _ _ => rfl, add_zero] at own
  simpa only [Lcp.w, lcp, inM, inQ, added, mulVec, add_zero] using own

theorem rowsOfForms_sound (h : m.rowsOfForms p ranges bits b = .ok rows) (nonlinear : m.outputs ≠ [])
    (fits : m.fits p.n ranges.length = true) (allowed : InRanges ranges t) (covers : p.Covers N)
    (bounds : b.Fits (m.formulas.value t fun _ => 0) (m.lcp t N)) : m.Encloses b rows t N := by
  rw [← covers.n] at fits
  passed [rowsOfForms, ← covers.n] at h; obtain ⟨isFunction, terms, first, moved, f, second, rfl⟩ := h
  obtain ⟨termsFit, fits⟩ := Bool.and_eq_true_iff.mp fits
  obtain ⟨termValues, termKinks, -⟩ := Graph.forms_sound (z := id) (x := fun _ _ => 0) first termsFit
    (Nat.le_add_right _ _) allowed nofun
  let x (z : Nat → K) (j : Nat) : K :=
    if (b.ends j).error == 0 then z j else b.move ((m.termGraph N.n).relaxed t (fun _ => 0) z) j (z j)
  obtain ⟨values, kinks, defined⟩ := Graph.forms_sound (z := id) (x := x) second fits
    (Nat.le_refl _) allowed fun j hj => by
    have := moved j hj
    cases found : b.form bits terms.1 j with
    | error => rw [found] at this; cases this
    | ok => exact ModelBounds.form_has found (by unfold size; omega) termValues
  refine ⟨fun z => m.relaxed t N (x z) z, fun i _ => ?_,
    fun z => ⟨x z, fun _ _ => rfl, defined z, fun exact j hj => ?_⟩⟩
  · simp only [table_get, relaxed]; refine Form.Has.row ?_
    split
    next hi =>
      simp only [w_of_isFunction isFunction covers t _ hi, zero_add, List.getElem?_toArray]
      cases m.outputs[i]?
      · exact Form.has_default
      · exact values _
    split
    · exact termKinks _
    · exact kinks _
  · simp only [x]; split
    next zero => exact (((bounds j hj).exact zero).2.2 _).symm
    rw [Graph.relaxed_eq termsFit (fun _ _ => rfl) (.inr exact)]
    simp [termGraph, Formulas.graph, nonlinear]

end Model
end VerifiedLcp
