import VerifiedLcp.Rules.Uniqueness.P
/-! # The uniqueness rule `eliminated`: multiples of the equations are first added to any rows -/
namespace VerifiedLcp.Eliminated
variable {K : Type} [OrderedField K] {p : LcpData} {T : Mat}

/-- T M, with the radius abs(T) R. -/
def problem (p : LcpData) (T : Mat) : LcpData :=
  .ofMatrix p.n (table p.n fun i => (T i).times p.n p.M)
    (p.radii.map fun r => table p.n fun i => (T i).magnitudes.times p.n r.M)

def check (p : LcpData) (T : Mat) (test : Dominance) : Check Unit := do
  let T' := Mat.transpose p.n p.n T
  requireAll p.n (fun j => (p.lower j).isNone ∧ (p.upper j).isNone ∨ ((T' j).sub [(j, 1)]).isZero)
    "eliminated-equations"
  require (p.radius.constant == 0) "eliminated-radius"
  test.check (problem p T)

private theorem product_is_p (h : (problem p T).IsP K) (constant : p.radius.constant.to K = 0) {M : Nat → Nat → K}
    (near : p.CoversMatrix M) : ReversesNoSign p.n fun i j => sum p.n fun k => T.to K i k * M k j :=
  h.of_radius fun i _ j hj => by
    have moved := (T i).abs_le_spread (n := p.n) (z := fun k => M k j - p.M.to K k j) (fun k => (p.radius.M k).entry j)
      fun k hk => by simpa only [Radii.entry, constant, add_zero, Row.to_entry] using near k hk j hj
    refine Std.le_trans (Std.le_of_eq (congrArg abs ?_)) (Std.le_trans moved (Std.le_of_eq ?_)) <;> clear moved near
    · simp only [Mat.to, table_get, Row.to_times]; termwise
    · simp only [Row.spread, Row.to_dot, Row.to_entry, LcpData.radius]
      cases p.radii
      · exact sum_zero fun _ _ => mul_zero _
      · simp only [Option.map_some, Option.elim, Option.getD, Mat.to, table_get, Row.to_times]

/-- Two solutions have the same w where there is no bound, so T leaves the difference of their w alone. -/
theorem sound {test : Dominance} (h : check p T test = .ok ()) {L : Lcp K} (n : L.n = p.n) (near : p.CoversMatrix L.M)
    (free : ∀ i < p.n, p.lower i = none → p.upper i = none → L.lower i = none ∧ L.upper i = none) : L.AtMostOne := by
  passed [check, Option.isNone_iff_eq_none] at h
  obtain ⟨columns, constant, checked⟩ := h
  in_field K at constant
  intro x y hx hy i hi
  refine sub_eq_zero_iff.mp (product_is_p (Dominance.sound checked) constant near (fun j => x j - y j)
    (fun i hi => ?_) i (n ▸ hi))
  refine Std.le_trans (Std.le_of_eq (congrArg _ ?_)) (hx.opposed hy (n ▸ hi))
  rw [← mulVec_mulVec, n, ← one_mul (mulVec p.n L.M _ i), ← mulVec_diagonal (f := fun _ => 1) hi]
  refine sum_congr fun j hj => ?_
  obtain ⟨lower, upper⟩ | unit := columns j hj
  · have zero {x} (solves : L.Solves x) : L.w x j = 0 := by
      have := (solves j (n ▸ hj)).2
      simp only [free j hj lower upper, reduceCtorEq] at this; clear columns free near; grind only
    rw [← n, ← L.w_sub, zero hx, zero hy, sub_self, mul_zero, mul_zero]
  · rw [Mat.to, ← Mat.to_transpose K _ hi hj, Row.eq_of_sub unit, Row.to_single, Q.to_one]; simp only [eq_comm]

end VerifiedLcp.Eliminated
