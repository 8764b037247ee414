import VerifiedLcp.Algebra.Segments
import VerifiedLcp.Exact.Lines
import VerifiedLcp.Rules.Paths.AffineModels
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
  rw [Problem.state, (h.bounds t x i hi).1, (h.bounds t x i hi).2, same]; rfl

namespace Model
variable {m : Model} {p : LcpData}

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
  have whole {l l' : Option K} (finite : l'.isSome = l.isSome) : (l.map fun _ => l'.getD 0) = l' := by
    cases l <;> cases l' <;> simp at finite ⊢
  have covers : line.data.Covers L := by
    refine ⟨long, ?_, ?_⟩ <;> simp only [ModelLine.data, same, start, stop, Lcp.interpolate]
    · simpa only [zero_mul, add_zero, Option.map_id'] using d.first
    · simp only [one_mul, add_sub_self]
      have size := d.parallel.n.symm.trans d.last.n
      exact ⟨size, fun i hi => (whole (d.parallel.lower i (size ▸ hi))).trans (d.last.lower i hi),
        fun i hi => (whole (d.parallel.upper i (size ▸ hi))).trans (d.last.upper i hi),
        d.parallel.M ▸ d.last.M, d.last.q⟩
  have size : p.n ≤ L.start.n := Nat.le_trans d.size (Nat.le_of_eq covers.first.n.symm)
  have place (t : K) : t = line.lo.to K +
      (t - line.lo.to K) * (line.hi.to K - line.lo.to K)⁻¹ * (line.hi.to K - line.lo.to K) := by
    rw [mul_assoc, mul_comm _ (_ - line.lo.to K), stop, mul_one, add_sub_self]
  exact ⟨d.ranges, d.defined, L, covers, size, fun t => same t ▸ d.reduces (fun _ => t) _ (place t),
    fun t _ => same t ▸ d.bounds (fun _ => t) _ (place t)⟩

end Model
end VerifiedLcp
