import VerifiedLcp.Exact.Checks
/-! # Full column rank, by sparse elimination -/
namespace VerifiedLcp

def Row.eliminate (pivot : Row) (column : Nat) (r : Row) : Row :=
  let entry := r.entry column
  if entry == 0 then r else (r.sub (pivot.scale (entry / pivot.entry column).lowestTerms)).tidy

/-- Markowitz's choice: the entry with the fewest others in its row and column. No proof depends on it. -/
def choosePivot (n : Nat) (rows : List Row) : Option (Nat × Row × Nat) :=
  let counts := rows.foldl (fun counts r => r.foldl (fun counts e => counts.modify e.1 (· + 1)) counts)
    (Array.replicate n 0)
  rows.foldl (init := none) fun best r =>
    let others := r.length - 1
    r.foldl (init := best) fun best e =>
      let cost := others * (counts.getD e.1 0 - 1)
      if best.all (cost < ·.1) then some (cost, r, e.1) else best

def eliminateAll (n : Nat) : Nat → List Nat → List Row → Bool
  | _, [], _ => true
  | 0, _, _ => false
  | fuel + 1, columns, rows => (choosePivot n rows).any fun (_, pivot, c) =>
    c < n && !pivot.entry c == 0 &&
      eliminateAll n fuel (columns.filter (· ≠ c)) ((rows.map (pivot.eliminate c)).filter (!·.isEmpty))

/-- The submatrix of A with the chosen rows and columns has full column rank. -/
def fullRank (n : Nat) (A : Mat) (row column : Nat → Bool) : Bool :=
  eliminateAll n n ((List.range n).filter column)
    (((List.range n).filter row).map fun i => ((A i).scaleColumns fun j => if column j then 1 else 0).tidy)

variable {K : Type} [OrderedField K] {n : Nat}

private theorem choosePivot_mem {rows : List Row} : ∀ best, choosePivot n rows = some best → best.2.1 ∈ rows := by
  let Good (best : Option (Nat × Row × Nat)) := ∀ b, best = some b → b.2.1 ∈ rows
  refine List.foldlRecOn (motive := Good) rows _ (by simp [Good]) fun _ good r member =>
    List.foldlRecOn (motive := Good) r _ good fun _ good _ _ => ?_
  dsimp only; split
  · rintro _ ⟨⟩; exact member
  · exact good

private theorem to_eliminate (pivot r : Row) (c j : Nat) :
    (pivot.eliminate c r).to K j = r.to K j - r.to K c / pivot.to K c * pivot.to K j := by
  simp only [Row.eliminate]; split
  next zero => in_field K at zero; rw [zero]; grind
  · simp

private theorem eliminateAll_sound {fuel : Nat} {columns : List Nat} {rows : List Row}
    (h : eliminateAll n fuel columns rows = true) {z : Nat → K} (support : ∀ j < n, j ∉ columns → z j = 0)
    (kernel : ∀ r ∈ rows, (sum n fun j => r.to K j * z j) = 0) : ∀ j < n, z j = 0 := by
  induction fuel generalizing columns rows z with
  | zero => cases columns; simpa using support; contradiction
  | succ fuel ih =>
    rcases columns with _ | ⟨first, columns⟩
    · simpa using support
    obtain ⟨⟨_, pivot, c⟩, found, h⟩ := (Option.any_eq_true ..).mp h
    simp only [Bool.and_eq_true, decide_eq_true_eq, Bool.not_eq_true', Q.beq_false_iff K, Row.to_entry, Q.to_zero] at h
    obtain ⟨⟨inRange, nonzero⟩, h⟩ := h
    have onPivot := kernel pivot (choosePivot_mem _ found)
    have others := ih h (z := fun j => if j = c then 0 else z j) (by clear ih kernel h; grind) fun r hr => by
      obtain ⟨r, member, rfl⟩ := List.mem_map.mp (List.mem_filter.mp hr).1
      have : (sum n fun j => r.to K j * z j) - r.to K c / pivot.to K c * (sum n fun j => pivot.to K j * z j) = 0 := by
        rw [kernel r member, onPivot]; grind only
      refine Eq.trans ?_ this
      simp only [to_eliminate, mul_sum, sum_sub]; refine sum_congr fun j _ => ?_
      clear ih kernel support this onPivot; split <;> grind only
    have others (j) (hj : j < n) (other : j ≠ c) : z j = 0 := by simpa [other] using others j hj
    rw [sum_single inRange fun j hj e => by rw [others j hj e, mul_zero]] at onPivot
    intro j hj
    by_cases e : j = c
    · exact e ▸ (of_mul_eq_zero onPivot).resolve_left nonzero
    · exact others j hj e

theorem eq_zero_of_fullRank {A : Mat} {row column : Nat → Bool} (h : fullRank n A row column = true) {z : Nat → K}
    (support : ∀ j < n, ¬ column j → z j = 0) (kernel : ∀ i < n, row i → mulVec n (A.to K) z i = 0) :
    ∀ j < n, z j = 0 := by
  refine eliminateAll_sound h (fun j hj other => support j hj (by simpa [hj] using other))
    (List.forall_mem_map.mpr fun i member => ?_)
  simp only [List.mem_filter, List.mem_range] at member
  refine Eq.trans (sum_congr fun j hj => ?_) (kernel i member.1 member.2)
  in_field K; split
  · rw [mul_one]
  next e => simp only [support j hj e, mul_zero]

end VerifiedLcp
