import VerifiedLcp.Algebra.Segments
import VerifiedLcp.Exact.Lines
import VerifiedLcp.Rules.ModelLines
/-! # A model that is affine in its parameter, as a `Line` -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

def ModelLine.data (line : ModelLine) : LineData := ⟨⟨line.lo, line.hi⟩, line.first, line.last⟩

/-- The first `n` unknowns of the LCP at t are those of the problem at t, and have the same bounds. -/
structure Line.StandsFor (L : Line K) (n : Nat) (problem : K → Problem K) : Prop where
  size : n ≤ L.start.n
  reduces : ∀ t, Reduces (problem t) (L.lcp t) id
  bounds : ∀ t x, ∀ i < n, (problem t).lower x i = (L.lcp t).lower i ∧ (problem t).upper x i = (L.lcp t).upper i

theorem Line.StandsFor.state {L : Line K} {n i : Nat} {problem : K → Problem K} (h : L.StandsFor n problem) {t : K}
    {x z : Nat → K} (hi : i < n) (same : x i = z i) : (problem t).state x i = (L.lcp t).state z i := by
  have lower := (L.lcp t).aboveLower_eq_zero z i; have upper := (L.lcp t).belowUpper_eq_zero z i
  rw [← (h.bounds t x i hi).1, ← same] at lower; rw [← (h.bounds t x i hi).2, ← same] at upper
  rw [Lcp.state_eq, Problem.state, Side.at]; grind only

theorem Lcp.exists_line (A B : Lcp K) (a k : K) : ∃ L : Line K, ∀ t, L.lcp t = A.interpolate B ((t - a) * k) := by
  let rate (l l' : Nat → Option K) (i : Nat) := k * ((l' i).getD 0 - (l i).getD 0)
  refine ⟨⟨A.interpolate B (-a * k), fun i => k * (B.q i - A.q i), rate A.lower B.lower, rate A.upper B.upper⟩,
    fun t => ?_⟩
  simp only [Line.lcp, interpolate, rate, Lcp.mk.injEq, true_and]
  refine ⟨funext fun i => by grind only, funext fun i => ?_, funext fun i => ?_⟩
  · cases A.lower i <;> simp; grind only
  · cases A.upper i <;> simp; grind only

namespace Model
variable {m : Model} {p : LcpData}

private theorem added_affine (h : m.isStraight p.n = true) (i : Nat) (terms : List Term) :
    IsAffine fun t : K => m.added (fun _ => t) i 0 terms := by
  simp only [isStraight, Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨⟨⟨straight, smooth⟩, -⟩, -⟩ := h
  induction terms with
  | nil => exact .const 0
  | cons e _ ih =>
    refine IsAffine.add ?_ ih
    split
    case isFalse => exact .const 0
    obtain ⟨c, rate⟩ := (Graph.relaxed_straight (0 : K) straight e.formula).1
    have plain (t x z : Nat → K) : (m.formulas.graph p.n).relaxed t x z = m.formulas.value t fun _ => 0 :=
      Graph.relaxed_eq (Bool.and_eq_true_iff.mp straight).1 nofun (.inr fun r hr => by rw [smooth] at hr; cases hr)
    refine ⟨m.formulas.value (fun _ => 0) (fun _ => 0) e.formula, c, fun t => ?_⟩
    have := rate (fun _ => t) (fun _ => t) (fun _ => t) (fun _ => t) nofun
    simp only [plain] at this; clear rate plain ih; grind only

private theorem same_bound {l l' : Option K} {f : K → K} {a b d : K} (affine : IsAffine f) (long : a < b)
    (first : l'.map (· + a * d) = l.map (· + f a)) (last : l'.map (· + b * d) = l.map (· + f b)) (t : K) :
    l.map (· + f t) = l'.map (· + t * d) := by
  cases l <;> cases l' <;> simp at first last ⊢
  exact ((IsAffine.const _).add affine).eq_of_two (.line _ _) (Std.ne_of_lt long) first.symm last.symm t

variable (K) in
theorem exists_line {bits : Nat} {line : ModelLine} (h : m.line p bits = .ok line) :
    m.ranges = [(line.lo, line.hi)] ∧ (∀ t : Nat → K, m.Defined t) ∧
      ∃ L : Line K, line.data.Covers L ∧ L.StandsFor p.n fun t => m.problem (fun _ => t) (p.to K) := by
  obtain ⟨A, B, d⟩ := line_sound K h
  have long := d.rises
  obtain ⟨L, same⟩ := A.exists_line B (line.lo.to K) (line.hi.to K - line.lo.to K)⁻¹
  have start : (line.lo.to K - line.lo.to K) * (line.hi.to K - line.lo.to K)⁻¹ = 0 := by rw [sub_self, zero_mul]
  have stop : (line.hi.to K - line.lo.to K) * (line.hi.to K - line.lo.to K)⁻¹ = 1 :=
    Lean.Grind.Field.mul_inv_cancel (by clear same start; grind only)
  have cancel (a b : K) : a + (b - a) = b := by grind only
  have whole {l l' : Option K} (finite : l'.isSome = l.isSome) : (l.map fun _ => l'.getD 0) = l' := by
    cases l <;> cases l' <;> simp at finite ⊢
  have covers : line.data.Covers L := by
    refine ⟨long, ?_, ?_⟩ <;> simp only [ModelLine.data, same, start, stop, Lcp.interpolate]
    · simpa only [zero_mul, add_zero, Option.map_id'] using d.first
    · simp only [one_mul, cancel]
      have size := d.parallel.n.symm.trans d.last.n
      exact ⟨size, fun i hi => (whole (d.parallel.lower i (size ▸ hi))).trans (d.last.lower i hi),
        fun i hi => (whole (d.parallel.upper i (size ▸ hi))).trans (d.last.upper i hi),
        d.parallel.M ▸ d.last.M, d.last.q⟩
  have size : p.n ≤ L.start.n := Nat.le_trans d.size (Nat.le_of_eq covers.first.n.symm)
  refine ⟨d.ranges, d.defined, L, covers, size, fun t => ?_, fun t x i hi => ?_⟩
  · rw [same]; refine d.reduces _ _ ?_
    rw [mul_assoc, mul_comm _ (_ - line.lo.to K), stop, mul_one, cancel]
  passed [Model.line, d.ranges, List.headD_cons] at h
  obtain ⟨⟨-, -, straight⟩, -, first, atLo, last, atHi, leads, given⟩ := h
  have ends {a : Q} {r : ReducedModel} (h : m.reduceOn p [(a, a)] bits = .ok r) (leads : r.isLeading p.n)
      (covers : r.lcp.Covers (L.lcp (a.to K))) : (L.lcp (a.to K)).lower i = (m.lcp (fun _ => a.to K) (p.to K)).lower i ∧
        (L.lcp (a.to K)).upper i = (m.lcp (fun _ => a.to K) (p.to K)).upper i := by
    obtain ⟨_, own⟩ := reduceOn_sound h (t := fun _ => a.to K) (fun k range e => by
      cases List.mem_singleton.mp (List.mem_of_getElem? e); exact Interval.has_point a) (LcpData.covers_own K d.exact)
    have row : i < r.lcp.n := covers.n ▸ Nat.lt_of_lt_of_le hi size
    rw [covers.lower i row, covers.upper i row, ← own.covers.lower i row, ← own.covers.upper i row]
    exact ⟨(own.leading leads hi).1, (own.leading leads hi).2.1⟩
  have atLo := ends atLo leads.1 (by rw [← given] at covers; exact covers.first)
  have atHi := ends atHi leads.2 (by rw [← given] at covers; exact covers.last)
  exact ⟨same_bound (added_affine straight i m.inLower) long atLo.1 atHi.1 t,
    same_bound (added_affine straight i m.inUpper) long atLo.2 atHi.2 t⟩

end Model
end VerifiedLcp
