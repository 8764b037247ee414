import VerifiedLcp.Exact.Checks
import VerifiedLcp.Exact.Residues
/-! # Full column rank, by sparse elimination -/
namespace VerifiedLcp

def Row.eliminate (pivot : Row) (column : Nat) (r : Row) : Row :=
  let entry := r.entry column
  if entry == 0 then r else (r.sub (pivot.scale (entry / pivot.entry column).lowestTerms)).normalise

def Row.eliminateModulo (pivot : Row) (column : Nat) (r : Row) : Row :=
  let entry := r.entry column
  if entry == 0 then r else (r.sub (pivot.scale ((pivot.entry column).inverseModulo * entry).residue)).residues

/-- Markowitz's choice: the entry with the fewest others in its row and column. No proof depends on it. -/
def choosePivot (n : Nat) (rows : List Row) : Option (Nat × Row × Nat) :=
  let counts := rows.foldl (fun counts r => r.foldl (fun counts e => counts.modify e.1 (· + 1)) counts)
    (Array.replicate n 0)
  rows.foldl (init := none) fun best r =>
    let others := r.length - 1
    r.foldl (init := best) fun best e =>
      let cost := others * (counts.getD e.1 0 - 1)
      if best.all (cost < ·.1) then some (cost, r, e.1) else best

def eliminateAll (n : Nat) (usable : Q → Bool) (step : Row → Nat → Row → Row) : Nat → List Nat → List Row → Bool
  | _, [], _ => true
  | 0, _, _ => false
  | fuel + 1, columns, rows => (choosePivot n rows).any fun (_, pivot, c) =>
    c < n && usable (pivot.entry c) &&
      eliminateAll n usable step fuel (columns.filter (· ≠ c)) ((rows.map (step pivot c)).filter (!·.isEmpty))

/-- The submatrix of A with the chosen rows and columns has full column rank. Residues nearly always show it. -/
def fullRank (n : Nat) (A : Mat) (row column : Nat → Bool) : Bool :=
  let columns := (List.range n).filter column
  let rows := ((List.range n).filter row).map fun i => ((A i).scaleColumns fun j => if column j then 1 else 0).normalise
  eliminateAll n (fun a => (a.inverseModulo * a).residue == 1) Row.eliminateModulo n columns
    (rows.map (·.whole.residues)) || eliminateAll n (!· == 0) Row.eliminate n columns rows

variable {K : Type} [OrderedField K] {n : Nat}

private theorem choosePivot_mem {rows : List Row} : ∀ best, choosePivot n rows = some best → best.2.1 ∈ rows := by
  let Good (best : Option (Nat × Row × Nat)) := ∀ b, best = some b → b.2.1 ∈ rows
  refine List.foldlRecOn (motive := Good) rows _ (by simp [Good]) fun _ good r member =>
    List.foldlRecOn (motive := Good) r _ good fun _ good _ _ => ?_
  dsimp only; split
  · rintro _ ⟨⟩; exact member
  · exact good

theorem Row.to_eliminate (pivot r : Row) (c j : Nat) :
    (pivot.eliminate c r).to K j = r.to K j - r.to K c / pivot.to K c * pivot.to K j := by
  simp only [Row.eliminate]; split
  next zero => in_field K at zero; rw [zero]; grind
  · simp

/-- Each row stands for an equation t. A step turns that into one without the pivot's column. -/
private theorem eliminateAll_sound {usable : Q → Bool} {step : Row → Nat → Row → Row} (Stands : Row → (Nat → K) → Prop)
    (steps : ∀ pivot p c, Stands pivot p → usable (pivot.entry c) → p c ≠ 0 ∧ ∀ r t, Stands r t →
      ∃ a, Stands (step pivot c r) fun j => a * p c * t j - a * t c * p j)
    {fuel : Nat} {columns : List Nat} {rows : List Row} (h : eliminateAll n usable step fuel columns rows = true)
    {z : Nat → K} (support : ∀ j < n, j ∉ columns → z j = 0)
    (kernel : ∀ r ∈ rows, ∃ t, Stands r t ∧ (sum n fun j => t j * z j) = 0) : ∀ j < n, z j = 0 := by
  induction fuel generalizing columns rows z with
  | zero => cases columns; simpa using support; contradiction
  | succ fuel ih =>
    rcases columns with _ | ⟨first, columns⟩
    · simpa using support
    obtain ⟨⟨_, pivot, c⟩, found, h⟩ := (Option.any_eq_true ..).mp h
    simp only [Bool.and_eq_true, decide_eq_true_eq] at h
    obtain ⟨⟨inRange, good⟩, h⟩ := h
    obtain ⟨p, stands, onPivot⟩ := kernel pivot (choosePivot_mem _ found)
    obtain ⟨nonzero, moves⟩ := steps pivot p c stands good
    have others := ih h (z := fun j => if j = c then 0 else z j)
      (by clear ih kernel h steps moves; grind) fun r hr => by
      obtain ⟨r, member, rfl⟩ := List.mem_map.mp (List.mem_filter.mp hr).1
      obtain ⟨t, stands, zero⟩ := kernel r member
      obtain ⟨a, stands⟩ := moves r t stands
      have : a * p c * (sum n fun j => t j * z j) - a * t c * (sum n fun j => p j * z j) = 0 := by
        rw [zero, onPivot, mul_zero, mul_zero, sub_self]
      refine ⟨_, stands, Eq.trans ?_ this⟩
      simp only [mul_sum, sum_sub]; refine sum_congr fun j _ => ?_
      clear ih kernel support this onPivot steps moves zero stands; split <;> grind only
    have others (j) (hj : j < n) (other : j ≠ c) : z j = 0 := by simpa [other] using others j hj
    rw [sum_single inRange fun j hj e => by rw [others j hj e, mul_zero]] at onPivot
    intro j hj
    by_cases e : j = c
    · exact e ▸ (of_mul_eq_zero onPivot).resolve_left nonzero
    · exact others j hj e

private theorem exact_step (pivot : Row) (p : Nat → K) (c : Nat) (stands : pivot.to K = p)
    (usable : (!pivot.entry c == 0) = true) : p c ≠ 0 ∧ ∀ (r : Row) t, r.to K = t →
      ∃ a, (pivot.eliminate c r).to K = fun j => a * p c * t j - a * t c * p j := by
  subst stands
  simp only [Bool.not_eq_true', Q.beq_false_iff K, Row.to_entry, Q.to_zero] at usable
  exact ⟨usable, fun r _ same => ⟨(pivot.to K c)⁻¹, funext fun j => by rw [Row.to_eliminate, ← same]; grind only⟩⟩

private theorem modular_step (pivot : Row) (p : Nat → K) (c : Nat) (stands : ∀ j, Congruent (pivot.to K j) (p j))
    (usable : (((pivot.entry c).inverseModulo * pivot.entry c).residue == 1) = true) :
    p c ≠ 0 ∧ ∀ (r : Row) (t : Nat → K), (∀ j, Congruent (r.to K j) (t j)) →
      ∃ a, ∀ j, Congruent ((pivot.eliminateModulo c r).to K j) (a * p c * t j - a * t c * p j) := by
  have scaled {r : Row} {b : K} (h : Congruent (r.to K c) b) :
      Congruent (((pivot.entry c).inverseModulo * r.entry c).to K) ((pivot.entry c).inverseModulo.to K * b) := by
    rw [Q.to_mul, Row.to_entry]; exact (Congruent.ofInt _).mul h
  have one := (scaled (stands c)).residue
  rw [(Q.beq_iff K _ _).mp usable, Q.to_one] at one
  refine ⟨fun zero => one.nonzero (by rw [zero, mul_zero]),
    fun r t row => ⟨(pivot.entry c).inverseModulo.to K, fun j => ?_⟩⟩
  simp only [Row.eliminateModulo]; split
  next zero =>
    have := (one.mul (row j)).sub ((scaled (row c)).mul (stands j))
    rwa [Q.to_mul, (Q.beq_iff K _ _).mp zero, Q.to_zero,
      (by grind only : ∀ a b d : K, 1 * a - b * 0 * d = a)] at this
  · refine .residues ?_
    rw [Row.to_sub, Row.to_scale, ← one_mul (r.to K j)]
    exact (one.mul (row j)).sub ((scaled (row c)).residue.mul (stands j))

theorem eq_zero_of_fullRank {A : Mat} {row column : Nat → Bool} (h : fullRank n A row column = true) {z : Nat → K}
    (support : ∀ j < n, ¬ column j → z j = 0) (kernel : ∀ i < n, row i → mulVec n (A.to K) z i = 0) :
    ∀ j < n, z j = 0 := by
  have outside (j) (hj : j < n) (other : j ∉ (List.range n).filter column) := support j hj (by simpa [hj] using other)
  have zero (i) (member : i ∈ (List.range n).filter row) :
      (sum n fun j => ((A i).scaleColumns fun j => if column j then 1 else 0).normalise.to K j * z j) = 0 := by
    simp only [List.mem_filter, List.mem_range] at member
    refine Eq.trans (sum_congr fun j hj => ?_) (kernel i member.1 member.2)
    in_field K; split
    · rw [mul_one]
    next e => simp only [support j hj e, mul_zero]
  obtain modular | exact := (Bool.or_eq_true ..).mp h
  · refine eliminateAll_sound (fun r t => ∀ j, Congruent (r.to K j) (t j)) modular_step modular outside
      (List.forall_mem_map.mpr (List.forall_mem_map.mpr fun i member => ?_))
    obtain ⟨c, whole⟩ := Row.to_whole (K := K) ((A i).scaleColumns fun j => if column j then 1 else 0).normalise
    refine ⟨_, fun j => (whole j).2.residues, ?_⟩
    simp only [(whole _).1, mul_assoc, ← mul_sum, zero i member, mul_zero]
  · exact eliminateAll_sound (fun r t => r.to K = t) exact_step exact outside
      (List.forall_mem_map.mpr fun i member => ⟨_, rfl, zero i member⟩)

/-- The same, for all rows of S with the chosen rows of A below them. -/
def fullRankBelow (n : Nat) (S A : Mat) (row column : Nat → Bool) : Bool :=
  fullRank (n + n) (table 0 fun i => if i < n then S i else A (i - n)) (fun i => i < n || row (i - n))
    fun j => j < n && column j

theorem eq_zero_of_fullRankBelow {S A : Mat} {row column : Nat → Bool} (h : fullRankBelow n S A row column = true)
    {z : Nat → K} (support : ∀ j < n, ¬ column j → z j = 0) (top : ∀ i < n, mulVec n (S.to K) z i = 0)
    (kernel : ∀ i < n, row i → mulVec n (A.to K) z i = 0) : ∀ j < n, z j = 0 := fun j hj => by
  refine (if_pos hj).symm.trans <| eq_zero_of_fullRank h (z := fun j => if j < n then z j else 0)
    (by clear top kernel h; grind) (fun i hi chosen => ?_) j (by omega)
  rw [mulVec, sum_split, sum_congr fun j hj => by rw [if_pos hj],
    sum_zero (f := fun k => _ * ite ..) fun k _ => by rw [if_neg (by omega), mul_zero], add_zero]
  simp only [Mat.to, table_get]; split
  next low => exact top i low
  next high => exact kernel _ (by omega) (by simpa [high] using chosen)

end VerifiedLcp
