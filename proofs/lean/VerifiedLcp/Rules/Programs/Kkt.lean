import VerifiedLcp.Exact.Data
/-! # The KKT conditions of a program, as a complementarity problem in x and one multiplier for each side -/
namespace VerifiedLcp

/-- The constraint sign * (A x)_row ≤ sign * bound, or the equation if `equal`. -/
structure Constraint where
  row : Nat
  (sign bound : Q)
  equal : Bool
  deriving Inhabited

namespace ProgramData
variable (p : ProgramData)

def sidesOf (i : Nat) : List Constraint :=
  let equal := p.rowLower i == p.rowUpper i
  ((p.rowLower i).toList.filter fun _ => !equal).map (⟨i, -1, ·, false⟩) ++ (p.rowUpper i).toList.map (⟨i, 1, ·, equal⟩)

def sides : Array Constraint := ((List.range p.m).flatMap p.sidesOf).toArray

/-- M = [[P, G'], [-G, 0]] and q = (c, h). -/
def kkt : LcpData :=
  let sides := p.sides
  let G := table sides.size fun k => (p.A sides[k]!.row).scale sides[k]!.sign
  let G' := Mat.transpose sides.size p.n G
  let size := p.n + sides.size
  { n := size
    M := table size fun i => if i < p.n then (p.P i).window 0 p.n 0 ++ (G' i).window 0 sides.size p.n
      else ((G (i - p.n)).scale (-1)).window 0 p.n 0
    q := table size fun i => if i < p.n then p.c i else sides[i - p.n]!.sign * sides[i - p.n]!.bound
    lower := table size fun i => if i < p.n then p.lower i else if sides[i - p.n]!.equal then none else some 0
    upper := table size fun i => if i < p.n then p.upper i else none }

/-- Row i turns the multipliers of the sides into that of row i of A. -/
def signs : Mat := let sides := p.sides; Mat.transpose sides.size p.m fun k => [(sides[k]!.row, sides[k]!.sign)]

def feasibility : ProgramData := { p with P := table 0 fun _ => [], c := table 0 fun _ => 0 }

variable (K : Type) [OrderedField K] {p} {i j k : Nat} {x y z : Nat → K}

theorem mem_sides {s : Constraint} : (∃ k < p.sides.size, p.sides[k]! = s) ↔ ∃ i < p.m, s ∈ p.sidesOf i := by
  have : s ∈ p.sides ↔ ∃ i < p.m, s ∈ p.sidesOf i := by simp [sides]
  rw [← this, Array.mem_iff_getElem]
  exact exists_congr fun k => ⟨fun ⟨h, e⟩ => ⟨h, by simpa [h] using e⟩, fun ⟨h, e⟩ => ⟨h, by simpa [h] using e⟩⟩

theorem side_valid (hk : k < p.sides.size) : let s := p.sides[k]!
    s.row < p.m ∧ (s.equal → p.rowLower.to K s.row = p.rowUpper.to K s.row) ∧
    (s.sign.to K = 1 ∧ p.rowUpper.to K s.row = some (s.bound.to K) ∨
      s.sign.to K = -1 ∧ p.rowLower.to K s.row = some (s.bound.to K)) := by
  obtain ⟨i, hi, member⟩ := mem_sides.mp ⟨k, hk, rfl⟩
  generalize p.sides[k]! = s at *
  simp only [sidesOf, List.mem_append, List.mem_map, List.mem_filter, Option.mem_toList] at member
  obtain ⟨b, ⟨bound, -⟩, rfl⟩ | ⟨b, bound, rfl⟩ := member
  · simp [hi, Bounds.to, bound]
  · exact ⟨hi, (Q.bound_beq_iff K _ _).mp, .inl (by simp [Bounds.to, bound])⟩

/-- Each finite bound of a row has its side. An equation stands for both bounds. -/
theorem side_exists (hi : i < p.m) {σ b : K}
    (h : σ = 1 ∧ p.rowUpper.to K i = some b ∨ σ = -1 ∧ p.rowLower.to K i = some b) :
    ∃ k < p.sides.size, let s := p.sides[k]!; s.row = i ∧ s.bound.to K = b ∧ (s.sign.to K = σ ∨ s.equal) := by
  suffices ∃ s ∈ p.sidesOf i, s.row = i ∧ s.bound.to K = b ∧ (s.sign.to K = σ ∨ s.equal) from
    have ⟨s, member, facts⟩ := this
    have ⟨k, hk, same⟩ := mem_sides.mpr ⟨i, hi, member⟩
    ⟨k, hk, same ▸ facts⟩
  have upper (bound : p.rowUpper.to K i = some b) (sign : σ = 1 ∨ p.rowLower i == p.rowUpper i) :
      ∃ s ∈ p.sidesOf i, s.row = i ∧ s.bound.to K = b ∧ (s.sign.to K = σ ∨ s.equal) :=
    have ⟨a, bound, value⟩ := Option.map_eq_some_iff.mp bound
    ⟨⟨i, 1, a, p.rowLower i == p.rowUpper i⟩, by simp [sidesOf, bound], rfl, value, sign.imp (by simp +contextual) id⟩
  obtain ⟨sign, bound⟩ | ⟨sign, bound⟩ := h
  · exact upper bound (.inl sign)
  by_cases equal : p.rowLower i == p.rowUpper i
  · exact upper (((Q.bound_beq_iff K _ _).mp equal).symm.trans bound) (.inr equal)
  obtain ⟨a, bound, value⟩ := Option.map_eq_some_iff.mp bound
  exact ⟨⟨i, -1, a, false⟩, List.mem_append_left _ (List.mem_map.mpr ⟨a, List.mem_filter.mpr
    ⟨by simp [bound], by simpa using equal⟩, rfl⟩), rfl, value, by simp [sign]⟩

variable (p) in
/-- The multiplier of row i. -/
def multiplier (z : Nat → K) (i : Nat) : K :=
  sum p.sides.size fun k => (if p.sides[k]!.row = i then p.sides[k]!.sign.to K else 0) * z (p.n + k)

variable (p) in
/-- (h - G x)_k. -/
def slack (x : Nat → K) (k : Nat) : K :=
  p.sides[k]!.sign.to K * (p.sides[k]!.bound.to K - mulVec p.n (p.A.to K) x p.sides[k]!.row)

/-- y'v, summed over the sides. -/
theorem sum_multiplier (v : Nat → K) : (sum p.m fun i => v i * p.multiplier K z i) =
    sum p.sides.size fun k => p.sides[k]!.sign.to K * v p.sides[k]!.row * z (p.n + k) := by
  simp only [multiplier, mul_sum]; rw [sum_comm]
  refine sum_congr fun k hk => ?_
  rw [sum_single (side_valid K hk).1 fun i _ other => by rw [if_neg other.symm]; grind only, if_pos rfl]; grind only

theorem kkt_w_top (hj : j < p.n) : (p.kkt.to K).w z j =
    mulVec p.n (p.P.to K) z j + (p.c j).to K + sum p.m fun i => p.A.to K i j * p.multiplier K z i := by
  rw [sum_multiplier]
  simp only [Lcp.w, kkt, mulVec, Mat.to, Vec.to, table_get, if_pos hj, sum_split, Row.to_append, Row.to_window]
  rw [add_right_comm]
  congr 1
  · congr 1; exact sum_congr fun i hi => by simp [hi, Nat.not_le.mpr hi, add_zero]
  · exact sum_congr fun k hk => by
      simp [hk, Nat.not_lt.mpr (Nat.le_add_right p.n k), Mat.to_transpose K _ hk hj, zero_add]

theorem kkt_w_side (k : Nat) : (p.kkt.to K).w z (p.n + k) = p.slack K z k := by
  have beyond (k) : ¬ p.n + k < p.n := by omega
  simp only [Lcp.w, kkt, slack, mulVec, Mat.to, Vec.to, table_get, beyond, if_false, sum_split, Row.to_window,
    Nat.add_sub_cancel_left, Nat.zero_add, and_false, zero_mul, sum_zero fun _ _ => rfl, Q.to_mul]
  rw [sum_congr (g := fun j => -p.sides[k]!.sign.to K * ((p.A p.sides[k]!.row).to K j * z j))
    fun j hj => by
      simp only [Nat.zero_le, hj, and_self, if_true, Nat.sub_zero, Nat.add_zero]; in_field K; grind only, ← mul_sum]
  grind only

variable (p) in
/-- The condition on side k, for its multiplier v and its slack s. -/
def SideHolds (k : Nat) (v s : K) : Prop :=
  (p.sides[k]!.equal → s = 0) ∧ (¬ p.sides[k]!.equal → 0 ≤ v) ∧ 0 ≤ s ∧ (v = 0 ∨ s = 0)

theorem kkt_complementary_iff (w : Nat → K) :
    (∀ i < p.kkt.n, Complementary (p.kkt.lower.to K i) (p.kkt.upper.to K i) (z i) (w i)) ↔
    (∀ j < p.n, Complementary (p.lower.to K j) (p.upper.to K j) (z j) (w j)) ∧
    ∀ k < p.sides.size, p.SideHolds K k (z (p.n + k)) (w (p.n + k)) := by
  have top (j) (hj : j < p.n) : p.kkt.lower.to K j = p.lower.to K j ∧ p.kkt.upper.to K j = p.upper.to K j := by
    simp [kkt, Bounds.to, hj]
  have side (k) (v s : K) :
      Complementary (p.kkt.lower.to K (p.n + k)) (p.kkt.upper.to K (p.n + k)) v s ↔ p.SideHolds K k v s := by
    simp only [kkt, Bounds.to, table_get, Nat.not_lt.mpr (Nat.le_add_right p.n k), if_false,
      Nat.add_sub_cancel_left, SideHolds]
    clear top; cases p.sides[k]!.equal <;> simp [Complementary, Between] <;> grind only
  simp only [← side]
  refine ⟨fun h => ⟨fun j hj => (top j hj).1 ▸ (top j hj).2 ▸ h j (Nat.lt_add_right _ hj),
    fun k hk => h _ (Nat.add_lt_add_left hk _)⟩, fun h i (hi : i < p.n + p.sides.size) => ?_⟩
  by_cases low : i < p.n
  · have := h.1 i low; rwa [← (top i low).1, ← (top i low).2] at this
  · have := h.2 (i - p.n) (by omega); rwa [Nat.add_sub_cancel' (by omega)] at this

theorem kkt_solves_iff : (p.kkt.to K).Solves z ↔
    (∀ j < p.n, Complementary (p.lower.to K j) (p.upper.to K j) (z j) ((p.kkt.to K).w z j)) ∧
    ∀ k < p.sides.size, p.SideHolds K k (z (p.n + k)) (p.slack K z k) := by
  simp only [← kkt_w_side]; exact kkt_complementary_iff K _

theorem slack_of_feasible (hk : k < p.sides.size) (h : (p.to K).Feasible x) :
    0 ≤ p.slack K x k ∧ (p.sides[k]!.equal → p.slack K x k = 0) := by
  obtain ⟨row, equal, bound⟩ := side_valid K hk
  have low := (h.2 _ row).1 (p.sides[k]!.bound.to K); have high := (h.2 _ row).2 (p.sides[k]!.bound.to K)
  simp only [slack] at *; clear h
  obtain ⟨sign, _⟩ | ⟨sign, _⟩ := bound <;> rw [sign] <;> grind only

private theorem exists_term {n : Nat} {f : Nat → K} (h : 0 < sum n f) : ∃ k < n, 0 < f k :=
  Classical.byContradiction fun none =>
    Std.not_le.mpr h (sum_nonpos fun k hk => Std.not_lt.mp fun e => none ⟨k, hk, e⟩)

theorem kkt_of_solves (h : (p.kkt.to K).Solves z) : (p.to K).Kkt z (p.multiplier K z) := by
  obtain ⟨top, sides⟩ := (kkt_solves_iff K).mp h
  refine ⟨fun j hj => kkt_w_top K hj ▸ top j hj, fun i hi => ?_⟩
  have within {σ b : K} (bound : σ = 1 ∧ p.rowUpper.to K i = some b ∨ σ = -1 ∧ p.rowLower.to K i = some b) :
      0 ≤ σ * (b - mulVec p.n (p.A.to K) z i) := by
    obtain ⟨k, hk, rfl, rfl, sign⟩ := side_exists K hi bound
    obtain ⟨equal, -, nonneg, -⟩ := sides k hk
    obtain rfl | isEqual := sign
    · exact nonneg
    have := equal isEqual; simp only [slack] at this; clear top sides equal nonneg bound
    obtain ⟨sign, -⟩ | ⟨sign, -⟩ := (side_valid K hk).2.2 <;> rw [sign] at this <;> grind only
  have active {σ : K} (positive : 0 < σ * p.multiplier K z i) :
      (σ = 1 → p.rowUpper.to K i = some (mulVec p.n (p.A.to K) z i)) ∧
      (σ = -1 → p.rowLower.to K i = some (mulVec p.n (p.A.to K) z i)) := by
    rw [multiplier, mul_sum] at positive
    obtain ⟨k, hk, term⟩ := exists_term K positive
    clear positive within top; have side := sides k hk; clear sides
    split at term
    case isFalse => grind only
    next row =>
    obtain ⟨-, equal, bound⟩ := side_valid K hk
    simp only [SideHolds, slack, row] at side equal bound
    obtain ⟨sign, _⟩ | ⟨sign, _⟩ := bound <;> rw [sign] at side term <;> constructor <;> rintro rfl <;> grind only
  clear top sides
  refine ⟨⟨fun a e => ?_, fun b e => ?_⟩, fun e => (active (σ := -1) ?_).2 rfl, fun e => (active (σ := 1) ?_).1 rfl⟩
  · have := within (.inr ⟨rfl, e⟩); clear within active; grind only
  · have := within (.inl ⟨rfl, e⟩); clear within active; grind only
  all_goals clear within active; grind only

theorem _root_.VerifiedLcp.Program.Kkt.feasible {K : Type} [OrderedField K] {p : Program K} {x y : Nat → K}
    (h : p.Kkt x y) :
    p.Feasible x := ⟨fun j hj => (h.1 j hj).1, fun i hi => (h.2 i hi).1⟩

/-- Give the multiplier of each row to one side that is active and can take its sign. -/
theorem solves_of_kkt (h : (p.to K).Kkt x y) : ∃ z, (p.kkt.to K).Solves z ∧ Same p.n z x := by
  have choice (i) : ∃ k, i < p.m → y i ≠ 0 → k < p.sides.size ∧ p.sides[k]!.row = i ∧ p.slack K x k = 0 ∧
      (¬ p.sides[k]!.equal → 0 ≤ p.sides[k]!.sign.to K * y i) := by
    by_cases needed : i < p.m ∧ y i ≠ 0
    case neg => exact ⟨0, fun a b => (needed ⟨a, b⟩).elim⟩
    obtain ⟨σ, positive, bound⟩ : ∃ σ : K, 0 ≤ σ * y i ∧ (σ = 1 ∧ p.rowUpper.to K i = some (mulVec p.n (p.A.to K) x i) ∨
        σ = -1 ∧ p.rowLower.to K i = some (mulVec p.n (p.A.to K) x i)) := by
      by_cases 0 < y i
      · exact ⟨1, by grind only, .inl ⟨rfl, (h.2 i needed.1).2.2 (by grind only)⟩⟩
      · exact ⟨-1, by grind only, .inr ⟨rfl, (h.2 i needed.1).2.1 (by grind only)⟩⟩
    obtain ⟨k, hk, row, value, sign⟩ := side_exists K needed.1 bound
    exact ⟨k, fun _ _ => ⟨hk, row, by simp only [slack, row, value]; clear bound sign; grind only,
      fun e => sign.resolve_right e ▸ positive⟩⟩
  obtain ⟨pick, picked⟩ := Classical.axiomOfChoice choice
  let share := fun k => if pick p.sides[k]!.row = k then p.sides[k]!.sign.to K * y p.sides[k]!.row else 0
  let z := fun i => if i < p.n then x i else share (i - p.n)
  have same : Same p.n z x := fun j hj => if_pos hj
  have shares (k) : z (p.n + k) = share k := by simp [z, Nat.not_lt.mpr (Nat.le_add_right p.n k)]
  have multipliers (i) (hi : i < p.m) : p.multiplier K z i = y i := by
    simp only [multiplier, shares, share]
    by_cases zero : y i = 0
    · rw [zero]; refine sum_zero fun k _ => ?_
      clear picked choice shares same; repeat' split
      all_goals grind only
    obtain ⟨hk, row, -⟩ := picked i hi zero
    clear picked choice shares same
    rw [sum_single hk fun k _ other => by repeat' split
                                          all_goals grind only]
    simp only [row, if_true]
    obtain ⟨sign, -⟩ | ⟨sign, -⟩ := (side_valid K hk).2.2 <;> rw [sign] <;> grind only
  refine ⟨z, (kkt_solves_iff K).mpr ⟨fun j hj => ?_, fun k hk => ?_⟩, same⟩
  · rw [kkt_w_top K hj, mulVec_congr same, same j hj, sum_congr fun i hi => by rw [multipliers i hi]]
    exact h.1 j hj
  rw [shares, slack, mulVec_congr same, ← slack]
  have slack := slack_of_feasible K hk h.feasible
  have picked := picked _ (side_valid K hk).1
  simp only [SideHolds, share]; clear choice shares same multipliers
  by_cases zero : y p.sides[k]!.row = 0
  · simp [zero, mul_zero, slack.1]; exact slack.2
  split
  next chosen => rw [chosen] at picked; exact ⟨slack.2, (picked zero).2.2.2, slack.1, .inr (picked zero).2.2.1⟩
  · exact ⟨slack.2, fun _ => Std.le_refl _, slack.1, .inl rfl⟩

end ProgramData
end VerifiedLcp
