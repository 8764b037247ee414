import VerifiedLcp.Rules.Models.AffineForms
import VerifiedLcp.Rules.Models.UncertainBounds
/-! # What the terms of a model add to each row, and the bounds of its reduced problem -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {ι : Type} {bits size : Nat} {z : ι → Nat → K}

/-- The terms of one row, as pairs of a column and a formula. -/
abbrev Terms := List (Nat × Nat)

def byRow (n : Nat) (terms : List Term) : Table Terms :=
  .ofArray (terms.foldr (fun e rows => rows.modify e.row ((e.column, e.formula) :: ·)) (Array.replicate n []))

namespace Terms

/-- `v` has the values of the formulas. -/
def value (v : Nat → K) : Terms → Nat → K
  | [], _ => 0
  | e :: rest, j => (if e.1 = j then v e.2 else 0) + value v rest j

def enclose (values : BoxData) (terms : Terms) : Coefficients := terms.map fun e => (e.1, values e.2)

theorem enclose_has {values : BoxData} {v : Nat → K} (h : ∀ k, (values k).Has (v k)) (terms : Terms) :
    (terms.enclose values).Has (terms.value v) := by
  induction terms with
  | nil => exact fun _ => rfl
  | cons e _ ih => exact ⟨_, _, h e.2, ih, fun _ => rfl⟩

/-- The midpoint and the radius of what is added to an entry of a vector. -/
def mid (values : BoxData) (terms : Terms) : Q := (terms.enclose values).mid.entry 0
def radius (values : BoxData) (terms : Terms) : Q := (terms.enclose values).radius.entry 0

/-- How far the true sum is from that midpoint. -/
def offset (values : BoxData) (v : Nat → K) (terms : Terms) : K := terms.value v 0 - (terms.mid values).to K

theorem offset_le {values : BoxData} {v : Nat → K} (h : ∀ k, (values k).Has (v k)) (terms : Terms) :
    abs (terms.offset values v) ≤ (terms.radius values).to K := by
  simpa only [offset, mid, radius, Row.to_entry] using (enclose_has h terms).near_mid 0

def offsetForm (bits : Nat) (values : BoxData) (forms : Nat → Form) (terms : Terms) : Form :=
  terms.foldl (fun sum e => if e.1 = 0 then sum.add bits (forms e.2) else sum)
    { constant := .point (-terms.mid values) }

theorem offsetForm_has {forms : Nat → Form} {v : ι → Nat → K} (h : ∀ k, (forms k).Has size z (v · k)) (values : BoxData)
    (terms : Terms) : (terms.offsetForm bits values forms).Has size z fun i => terms.offset values (v i) := by
  have adds {start : Form} {f : ι → K} (has : start.Has size z f) :
      (terms.foldl (fun sum e => if e.1 = 0 then sum.add bits (forms e.2) else sum) start).Has size z
        fun i => f i + terms.value (v i) 0 := by
    induction terms generalizing start f with
    | nil => exact has.congr fun _ => add_zero _
    | cons e _ ih =>
      simp only [List.foldl_cons, value]; split
      · exact (ih (has.add (h e.2))).congr (by grind)
      · exact (ih has).congr (by grind)
  exact (adds (Form.has_constant (Interval.has_point _) fun _ => rfl)).congr fun _ => by rw [offset, Q.to_neg]; grind

end Terms

theorem Model.added_eq (m : Model) (t : Nat → K) {n i : Nat} (hi : i < n) (j : Nat) (terms : List Term) :
    m.added t i j terms = (byRow n terms i).value (m.formulas.value t fun _ => 0) j := by
  suffices (byRow n terms).stored.size = n ∧ _ from this.2
  induction terms with
  | nil => simp [byRow, Table.ofArray, Table.get, hi, added, Terms.value]
  | cons e rest ih =>
    obtain ⟨size, ih⟩ := ih
    have step : byRow n (e :: rest) = .ofArray ((byRow n rest).stored.modify e.row ((e.column, e.formula) :: ·)) := rfl
    rw [added, ih, step]
    by_cases same : e.row = i <;>
      simp [Table.ofArray, Table.get, size, hi, Array.getElem_modify, same, Terms.value, zero_add]

/-- The enclosure of each formula, the terms in each bound, and the bounds of z. -/
structure ModelBounds where
  values : BoxData
  (inLower inUpper : Table Terms)
  ends : Table Ends

def Ends.ofTerms (values : BoxData) (lower upper : Option Q) (low high : Terms) : Ends :=
  ⟨lower.map (· + low.mid values), upper.map (· + high.mid values), low.radius values, high.radius values⟩

/-- The bounds are apart by more than their errors, or they are one exact number. -/
def Ends.isOrdered (e : Ends) : Bool := e.lower.all fun l => e.upper.all fun u =>
  l + e.lowerError < u - e.upperError || l == u && e.error == 0

def Model.bounds (m : Model) (p : LcpData) (ranges : List (Q × Q)) (bits : Nat) : Check ModelBounds := do
  let found ← m.formulas.values bits 0 ranges default
  let values := table m.formulas.length fun k => (found k).dyadic bits
  let low := byRow p.n m.inLower
  let high := byRow p.n m.inUpper
  let ends := table p.n fun i => Ends.ofTerms values (p.lower i) (p.upper i) (low i) (high i)
  requireAll p.n (fun i => (low i = [] ∨ (p.lower i).isSome) ∧ (high i = [] ∨ (p.upper i).isSome)) "formula-finite"
  requireAll p.n (fun i => (ends i).isOrdered ∨ p.fixed i ∧ low i = high i) "formulas-ordered"
  return ⟨values, low, high, ends⟩

namespace ModelBounds
variable (b : ModelBounds) (v : Nat → K)

/-- The map from z_i to x_i, if the formulas have the values `v`. -/
def move (i : Nat) : K → K := (b.ends i).move ((b.inLower i).offset b.values v) ((b.inUpper i).offset b.values v)

/-- L has the true bounds. -/
def Fits (L : Lcp K) : Prop := ∀ i < L.n,
  (b.ends i).Fits (L.lower i) (L.upper i) ((b.inLower i).offset b.values v) ((b.inUpper i).offset b.values v)

/-- The form of x_j, from those of the formulas. -/
def form (bits : Nat) (forms : Nat → Form) (j : Nat) : Check Form :=
  let e := b.ends j
  if e.error == 0 then return .unknown j else
    let low := (b.inLower j).offsetForm bits b.values forms
    let high := (b.inUpper j).offsetForm bits b.values forms
    let shifted := (Form.unknown j).add bits (if e.lower.isSome then low else high)
    if e.rate == 0 then return shifted else do
      let stretch ← (high.sub bits low).constantOf
      return shifted.add bits ((Form.linear j e.rate (-e.lower.getD 0 * e.rate)).each (·.mul bits stretch))

theorem form_has {b : ModelBounds} {forms : Nat → Form} {v : ι → Nat → K} {j : Nat} {found : Form}
    (h : b.form bits forms j = .ok found) (hj : j < size) (has : ∀ k, (forms k).Has size z (v · k)) :
    found.Has size z fun i => if (b.ends j).error == 0 then z i j else b.move (v i) j (z i j) := by
  have low := Terms.offsetForm_has (bits := bits) has b.values (b.inLower j)
  have high := Terms.offsetForm_has (bits := bits) has b.values (b.inUpper j)
  simp only [form, move, Ends.move] at h ⊢
  generalize b.ends j = e at h ⊢
  by_cases exact : (e.error == 0) = true <;> simp only [exact, if_true, if_false, Bool.false_eq_true] at h ⊢
  · cases h; exact Form.has_unknown hj
  have shifted := (Form.has_unknown (x := z) hj).add (bits := bits) (show Form.Has
    (if e.lower.isSome then (b.inLower j).offsetForm bits b.values forms
      else (b.inUpper j).offsetForm bits b.values forms)
    size z fun i => if e.lower.isSome then (b.inLower j).offset b.values (v i)
      else (b.inUpper j).offset b.values (v i) by
      split <;> assumption)
  split at h
  next zero => cases h; in_field K at zero; exact shifted.congr fun _ => by rw [zero, mul_zero, zero_mul, add_zero]
  passed [] at h; obtain ⟨_, constant, rfl⟩ := h
  obtain ⟨_, stretch, same⟩ := (high.sub low).constantOf constant
  exact shifted.add ((Form.has_linear hj _ _).each (fun _ _ h => h.mul stretch) fun i => by
    rw [same i, Q.to_mul, Q.to_neg]; grind only)

end ModelBounds

theorem Model.bounds_sound {m : Model} {p : LcpData} {ranges : List (Q × Q)} {b : ModelBounds}
    (h : m.bounds p ranges bits = .ok b) {t : Nat → K} (allowed : InRanges ranges t) :
    (m.formulas.Defined t fun _ => 0) ∧ (∀ k, (b.values k).Has (m.formulas.value t (fun _ => 0) k)) ∧
      ∀ N, p.Covers N → b.Fits (m.formulas.value t fun _ => 0) (m.lcp t N) := by
  passed [bounds] at h; obtain ⟨found, h, -, ordered, rfl⟩ := h
  obtain ⟨has, defined⟩ := Formulas.values_sound h allowed (x := fun _ => 0) nofun
  generalize e : table m.formulas.length (fun k => (found k).dyadic bits) = values at ordered ⊢
  replace has (k : Nat) : (values k).Has (m.formulas.value t (fun _ => 0) k) := by
    rw [← e, table_get]; exact (has k).dyadic
  refine ⟨defined, has, fun N covers i (hi : i < N.n) => ?_⟩
  rw [covers.n] at hi
  have low := Terms.offset_le has (byRow p.n m.inLower i); have high := Terms.offset_le has (byRow p.n m.inUpper i)
  simp only [table_get, lcp, covers.lower i hi, covers.upper i hi, m.added_eq t hi, Bounds.to]
  refine ⟨?_, ?_, ⟨low, high⟩, fun l u lower upper => ?_⟩
  iterate 2 simp only [Ends.ofTerms, Option.map_map]; exact Option.map_congr fun _ _ => by simp [Terms.offset]; grind
  rcases ordered i hi with apart | ⟨fixed, same⟩
  · simp only [Ends.isOrdered, lower, upper, Option.all_some, Ends.error, Bool.or_eq_true, Bool.and_eq_true,
      decide_eq_true_eq] at apart
    in_field K at apart; simp only [abs_le, Ends.ofTerms] at low high apart ⊢
    clear ordered has lower upper; grind
  · obtain ⟨a, first, rfl⟩ := Option.map_eq_some_iff.mp lower
    obtain ⟨b, second, rfl⟩ := Option.map_eq_some_iff.mp upper
    have := ((LcpData.fixed_iff (K := K)).mp fixed).2
    simp only [Bounds.to, first, second, Option.map_some, Option.some.injEq] at this
    exact .inr (by simp only [Q.to_add, this, same, and_self])

end VerifiedLcp
