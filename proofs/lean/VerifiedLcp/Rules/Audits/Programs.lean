import VerifiedLcp.Algebra.Multipliers
import VerifiedLcp.Rules.Audits.Measures
import VerifiedLcp.Rules.Programs.Optimality
/-! # The error of an answer to a program, and its error as an answer to the KKT conditions -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

theorem Program.Minimises.rises {p : Program K} (symmetric : Symmetric p.n p.P) {y u : Nat → K} (h : p.Minimises y)
    (feasible : Small fun t => p.Feasible fun j => y j + t * u j) : 0 ≤ p.slope y u := Std.not_lt.mp fun negative => by
  obtain ⟨t, positive, holds⟩ := feasible.and (.positive (s := -p.slope y u) (by grind only) (-form p.n p.P u / 2))
  obtain ⟨feasible, falls⟩ := holds t positive (Std.le_refl _)
  have better := h.2 _ feasible; have := mul_pos positive falls
  rw [objective_along symmetric] at better; clear holds; grind only

/-- What is added to the h of a side. -/
def Constraint.shift (s : Constraint) (dLower dUpper : Nat → K) : K :=
  if 0 < s.sign then dUpper s.row else -dLower s.row

namespace ProgramData
variable (p : ProgramData)

/-- The feasible set, once the end of d is added to h. -/
abbrev polyhedron (d : Nat → K) : Polyhedron K :=
  ⟨p.n, p.sides.size, fun k j => p.sides[k]!.sign.to K * p.A.to K p.sides[k]!.row j,
    fun k => p.sides[k]!.sign.to K * p.sides[k]!.bound.to K + d (p.n + k), fun k => p.sides[k]!.equal,
    p.lower.to K, p.upper.to K⟩

/-- The change d of the KKT conditions is that of the rows' bounds. -/
structure Matches (d dLower dUpper : Nat → K) : Prop where
  sides : ∀ k < p.sides.size, d (p.n + k) = p.sides[k]!.shift dLower dUpper
  equal : ∀ i < p.m, p.rowLower.to K i = p.rowUpper.to K i → dLower i = dUpper i

variable {p} {d dLower dUpper x z : Nat → K}

private theorem signs_of_sides : 0 < (1 : Q) ∧ ¬ 0 < (-1 : Q) := by decide

private theorem forall_sides (P : Constraint → Prop) :
    (∀ k < p.sides.size, P p.sides[k]!) ↔ ∀ i < p.m, ∀ s ∈ p.sidesOf i, P s :=
  ⟨fun h i hi _ member => have ⟨k, hk, e⟩ := mem_sides.mpr ⟨i, hi, member⟩; e ▸ h k hk,
    fun h k hk => have ⟨i, hi, member⟩ := mem_sides.mp ⟨k, hk, rfl⟩; h i hi _ member⟩

private theorem forall_sidesOf (P : Constraint → Prop) (i : Nat) : (∀ s ∈ p.sidesOf i, P s) ↔
    (p.rowLower.to K i ≠ p.rowUpper.to K i → ∀ a, p.rowLower i = some a → P ⟨i, -1, a, false⟩) ∧
    ∀ b, p.rowUpper i = some b → P ⟨i, 1, b, p.rowLower i == p.rowUpper i⟩ := by
  simp only [sidesOf, List.forall_mem_append, List.forall_mem_map, List.mem_filter, Option.mem_toList, Ne,
    ← Q.bound_beq_iff K]
  grind

private theorem slack_eq (k : Nat) : (p.polyhedron d).slack x k = p.slack K x k + d (p.n + k) := by
  simp only [Polyhedron.slack, slack, mulVec, mul_assoc, ← mul_sum]; grind only

private theorem feasible_iff (h : p.Matches d dLower dUpper) (dc : Nat → K) :
    ((p.to K).shifted dc dLower dUpper).Feasible x ↔ (p.polyhedron d).Has x := by
  refine and_congr_right fun _ => ?_
  simp +contextual only [slack_eq, slack, h.sides]
  rw [forall_sides fun s =>
    let slack := s.sign.to K * (s.bound.to K - mulVec p.n (p.A.to K) x s.row) + s.shift dLower dUpper
    0 ≤ slack ∧ (s.equal → slack = 0)]
  refine forall_congr' fun i => forall_congr' fun hi => ?_
  have equal := h.equal i hi
  simp only [forall_sidesOf (K := K), Constraint.shift, signs_of_sides, Q.bound_beq_iff K, Bounds.to] at equal ⊢
  revert equal; generalize mulVec p.n (p.A.to K) x i = v
  cases p.rowLower i <;> cases p.rowUpper i <;> simp [Between] <;> grind (splits := 20)

private theorem solves_iff : ((p.kkt.to K).problem.shifted d).Solves z ↔
    (p.polyhedron d).IsKkt z (fun j => mulVec p.n (p.P.to K) z j + (p.c.to K j + d j)) fun k => z (p.n + k) := by
  refine (kkt_complementary_iff K _).trans (and_congr (forall_congr' fun j => forall_congr' fun hj => ?_)
    (forall_congr' fun k => forall_congr' fun _ => ?_))
  · simp only [kkt_w_top K hj, sum_multiplier, mulVec]
    exact Iff.of_eq (congrArg _ (by grind only))
  · simp only [kkt_w_side, Polyhedron.side_iff, slack_eq, SideHolds]; grind only

private theorem minimises_of_solves (symmetric : Symmetric p.n (p.P.to K)) {strict}
    (convex : Convex p.n (p.P.to K) strict) (h : p.Matches d dLower dUpper)
    (solves : ((p.kkt.to K).problem.shifted d).Solves z) : ((p.to K).shifted d dLower dUpper).Minimises z := by
  have conditions := solves_iff.mp solves
  refine ⟨(feasible_iff h d).mpr conditions.has, fun x feasible => ?_⟩
  have : 0 ≤ ((p.to K).shifted d dLower dUpper).slope z _ := conditions.rises ((feasible_iff h d).mp feasible)
  have := (convex fun j => x j - z j).1
  rw [Program.objective_from (p := (p.to K).shifted d dLower dUpper) symmetric z x]; clear conditions convex; grind only

/-- With linear constraints every minimiser is a KKT point. -/
private theorem shifted_of_minimises (symmetric : Symmetric p.n (p.P.to K)) (h : p.Matches d dLower dUpper)
    {dc : Nat → K} (same : Same p.n d dc) (best : ((p.to K).shifted dc dLower dUpper).Minimises x) :
    ∃ z, ((p.kkt.to K).problem.shifted d).Solves z ∧ Same p.n z x := by
  obtain ⟨μ, top, sides⟩ := Polyhedron.exists_multipliers ((feasible_iff h dc).mp best.1) fun u small =>
    best.rises symmetric (small.imp fun _ => (feasible_iff h dc).mpr)
  let z (i : Nat) := if i < p.n then x i else μ (i - p.n)
  have first : Same p.n z x := fun j hj => if_pos hj
  have last (k : Nat) : z (p.n + k) = μ k := by simp (disch := omega) only [z, if_neg, Nat.add_sub_cancel_left]
  refine ⟨z, solves_iff.mpr ⟨fun j hj => ?_, fun k hk => ?_⟩, first⟩
  · simpa only [last, first j hj, mulVec_congr first, same j hj] using top j hj
  · simpa only [last, Polyhedron.slack, mulVec_congr first] using sides k hk

private theorem side_unique {k k' : Nat} (hk : k < p.sides.size) (hk' : k' < p.sides.size)
    (row : p.sides[k]!.row = p.sides[k']!.row) (sign : 0 < p.sides[k]!.sign ↔ 0 < p.sides[k']!.sign) : k = k' := by
  have own (i) : ∀ s ∈ p.sidesOf i, s.row = i := (forall_sidesOf (K := Rat) _ i).mpr (by simp)
  have distinct : p.sides.toList.Pairwise fun a b => ¬ (a.row = b.row ∧ (0 < a.sign ↔ 0 < b.sign)) := by
    refine List.pairwise_flatMap.mpr ⟨fun i _ => ?_, List.nodup_range.imp fun other a ha b hb h =>
      other ((own _ a ha).symm.trans (h.1.trans (own _ b hb)))⟩
    simp only [sidesOf]; generalize (p.rowLower i == p.rowUpper i) = equal
    cases p.rowLower i <;> cases p.rowUpper i <;> cases equal <;> simp [signs_of_sides]
  simp only [List.pairwise_iff_getElem, Array.length_toList, Array.getElem_toList] at distinct
  simp only [getElem!_pos, hk, hk'] at row sign
  have := distinct k k' hk hk'; have := distinct k' k hk' hk; clear distinct own; grind only

private theorem exists_matching {b : K} (nonnegative : 0 ≤ b) (small : ∀ k < p.sides.size, abs (d (p.n + k)) ≤ b) :
    ∃ dLower dUpper, p.Matches d dLower dUpper ∧ ∀ i, max (abs (dLower i)) (abs (dUpper i)) ≤ b := by
  have (i : Nat) (upper : Prop) : ∃ v : K, abs v ≤ b ∧
      ∀ k < p.sides.size, p.sides[k]!.row = i → (0 < p.sides[k]!.sign ↔ upper) → d (p.n + k) = v := by
    by_cases found : ∃ k < p.sides.size, p.sides[k]!.row = i ∧ (0 < p.sides[k]!.sign ↔ upper)
    · obtain ⟨k, hk, rfl, sign⟩ := found
      exact ⟨_, small k hk, fun k' hk' row sign' => by rw [side_unique hk' hk row (sign'.trans sign.symm)]⟩
    · exact ⟨0, by rw [abs_le]; clear found small; grind only, fun k hk row sign => (found ⟨k, hk, row, sign⟩).elim⟩
  obtain ⟨up, hUp⟩ := Classical.axiomOfChoice (this · True)
  obtain ⟨down, hDown⟩ := Classical.axiomOfChoice (this · False)
  have apart := (p.forall_sides fun s => 0 < s.sign ∨ ¬ p.rowLower s.row == p.rowUpper s.row).mpr fun i _ =>
    (forall_sidesOf (K := K) _ i).mpr (by simp +contextual only [signs_of_sides, Q.bound_beq_iff K]; grind)
  refine ⟨fun i => if p.rowLower i == p.rowUpper i then up i else -down i, up,
    ⟨fun k hk => ?_, fun i _ equal => if_pos ((Q.bound_beq_iff K _ _).mpr equal)⟩, fun i => ?_⟩
  · have first := (hUp _).2 k hk rfl; have second := (hDown _).2 k hk rfl; have := apart k hk
    simp only [Constraint.shift]; clear hUp hDown apart small; grind only
  · have := (hUp i).1; have := (hDown i).1; clear hUp hDown apart small; grind [abs]

private theorem changes_eq (measure : Measure) :
    measure.change p.n ((p.kkt.to K).w fun _ => 0) = measure.change p.n (p.c.to K) ∧
    measure.change (p.kkt.n - p.n) (fun k => (p.kkt.to K).w (fun _ => 0) (p.n + k)) =
      measure.change p.m (p.to K).rowSize := by
  cases measure <;> simp only [Measure.change, and_self]
  refine ⟨norm_eq fun b _ => forall_congr' fun j => forall_congr' fun hj => ?_, norm_eq fun b nonnegative => ?_⟩
  · simp [Lcp.w, mulVec_zero, kkt, hj, zero_add, Vec.to]
  simp only [show p.kkt.n - p.n = p.sides.size from Nat.add_sub_cancel_left .., kkt_w_side, slack,
    mulVec_zero fun _ _ => rfl]
  rw [forall_sides fun s => abs (s.sign.to K * (s.bound.to K - 0)) ≤ b]
  refine forall_congr' fun i => forall_congr' fun _ => ?_
  simp only [forall_sidesOf (K := K), Program.rowSize, Bounds.to]
  cases p.rowLower i <;> cases p.rowUpper i <;> simp <;> grind [abs]

variable {measure : Measure} {t : K}

theorem errorAtMost_of_near (symmetric : Symmetric p.n (p.P.to K)) {strict} (convex : Convex p.n (p.P.to K) strict)
    (nonnegative : 0 ≤ t) (h : (p.kkt.to K).problem.Near p.n measure x t) : (p.to K).ErrorAtMost measure x t := by
  obtain ⟨z, d, solves, near, costs, sides⟩ := h
  simp only [changes_eq] at costs sides
  have size : 0 ≤ measure.change p.m (p.to K).rowSize := by
    cases measure; exact Std.le_refl _; exact (norm_le.mp (Std.le_refl _)).1; exact zero_le_one
  obtain ⟨dLower, dUpper, matching, small⟩ := exists_matching (p := p) (d := d) (mul_nonneg nonnegative size)
    fun k hk => sides k (Nat.lt_sub_iff_add_lt'.mpr (Nat.add_lt_add_left hk _))
  exact ⟨z, d, dLower, dUpper, minimises_of_solves symmetric convex matching solves, near, costs,
    fun i hi => ⟨matching.equal i hi, small i⟩⟩

theorem near_of_errorAtMost (symmetric : Symmetric p.n (p.P.to K)) (h : (p.to K).ErrorAtMost measure x t) :
    (p.kkt.to K).problem.Near p.n measure x t := by
  obtain ⟨y, dc, dLower, dUpper, best, near, costs, rows⟩ := h
  let d (i : Nat) := if i < p.n then dc i else p.sides[i - p.n]!.shift dLower dUpper
  have first : Same p.n d dc := fun j hj => if_pos hj
  have last (k : Nat) : d (p.n + k) = p.sides[k]!.shift dLower dUpper := by
    simp (disch := omega) only [d, if_neg, Nat.add_sub_cancel_left]
  obtain ⟨z, solves, same⟩ := shifted_of_minimises symmetric ⟨fun k _ => last k, fun i hi => (rows i hi).1⟩ first best
  refine ⟨z, d, solves, fun j hj => same j hj ▸ near j hj, ?_⟩
  simp only [changes_eq, last]
  refine ⟨fun j hj => first j hj ▸ costs j hj, fun k (hk : k < p.n + p.sides.size - p.n) => ?_⟩
  have := (rows _ (side_valid K (p := p) (k := k) (by omega)).1).2
  unfold Constraint.shift; clear rows costs near last; grind [abs]

/-- The w of a side is free of the multipliers. It may be positive, except in an equation. -/
def checkSides (p : ProgramData) (c : Conditions) (a : Tolerance) : Check Unit :=
  c.checkViolated a fun i B _ W => p.n ≤ i && (W.hi + a.slack i < 0 || 0 < W.lo - a.slack i && B.lower.isNone)

theorem sides_forbid {c : Conditions} {a : Tolerance} (h : p.checkSides c a = .ok ())
    (encloses : c.Enclose (p.kkt.to K).problem) (size : a.n = p.n) :
    ¬ a.Allows (p.kkt.to K).problem z d := fun allows => by
  have own {i} (hi : i < c.n) : i < p.kkt.n := Nat.lt_of_lt_of_eq hi encloses.n.symm
  let y (i : Nat) := if i < p.n then z i else 0
  have same : Same p.n y z := fun j hj => if_pos hj
  have side {i} (hi : ¬ i < p.n) : p.kkt.upper.to K i = none ∧ Between (p.kkt.lower.to K i) none 0 := by
    simp only [kkt, Bounds.to, table_get, hi, if_false]; split <;> simp [Between]
  obtain ⟨i, hi, B, _, W, fails, bounds, -, hw⟩ := encloses.fails (y := y) h
    (fun i hi => by
      simp only [y]; split
      · exact (allows.solves i (own hi)).1
      next past => exact (side past).1 ▸ (side past).2)
    fun i _ => by
      simp only [y, Tolerance.box, size]; split
      next first => exact Interval.has_around.mpr (allows.near i (size ▸ first))
      · exact Interval.has_zero
  simp only [Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at fails
  obtain ⟨⟨k, rfl⟩, fails⟩ := fails.imp_left Nat.exists_eq_add_of_le
  have signs := (allows.solves _ (own hi)).2
  have small := abs_le.mp (allows.small _ (own hi))
  have free : B.lower.isNone → p.kkt.lower.to K (p.n + k) = none := fun e => by
    have := bounds.1; rw [Option.isNone_iff_eq_none.mp e] at this
    cases given : p.kkt.lower.to K (p.n + k); rfl; simp only [given, HoldsBound] at this
  simp only [kkt_w_side, slack, mulVec_congr same, Interval.Has, (side (i := p.n + k) (by omega)).1] at hw signs
  in_field K at fails; clear allows bounds side same; grind only

end ProgramData
end VerifiedLcp
