import VerifiedLcp.Exact.Data
/-! # The existence rule `point`: the definition of a solution, checked as it stands -/
namespace VerifiedLcp

def Point.check (p : LcpData) (x : Vec) : Check Unit := do
  require p.radii.isNone "solution-certain"
  let w := table p.n (p.w x)
  p.checkWithin x "solution-bounds"
  requireAll p.n (fun i => (0 < w i → p.lower i == some (x i)) ∧ (w i < 0 → p.upper i == some (x i)))
    "solution-complementary"

theorem Point.exact {p : LcpData} {x : Vec} (h : check p x = .ok ()) : p.radii = none :=
  Option.isNone_iff_eq_none.mp (require_ok.mp (then_ok.mp h).1)

theorem Point.sound (K : Type) [OrderedField K] {p : LcpData} {x : Vec} (h : check p x = .ok ()) :
    (p.to K).Solves (x.to K) := by
  passed [check] at h
  have signs := h.2.2
  in_field K at signs; simp only [LcpData.to_w] at signs
  exact fun i hi => ⟨LcpData.within_of_check K h.2.1 i hi, signs i hi⟩

end VerifiedLcp
