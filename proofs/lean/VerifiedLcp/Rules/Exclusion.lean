import VerifiedLcp.Rules.Existence.Minmax
/-! # Exclusion: a box holds no solution if one entry of its image under g misses it -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {L : Lcp K}

def Exclusion.check (p : LcpData) (box : BoxData) (i : Nat) (scaling : Q) : Check Unit := do
  require (i < p.n) "index-range"
  require (0 < scaling) "exclusion-scaling-positive"
  requireEach (p.cut box) fun X =>
    let G := p.image (p.model X) scaling i
    require (G.hi < (X i).lo ∨ (X i).hi < G.lo) "exclusion-disjoint"

theorem Exclusion.sound {box : BoxData} {i : Nat} {scaling : Q} (h : check p box i scaling = .ok ())
    (covers : p.Covers L) : ¬ L.SolutionIn (box.to K) := by
  passed [check] at h
  rw [covers.solutionIn_iff]
  intro ⟨x, solves, inBox⟩
  obtain ⟨X, member, hx⟩ := p.cut_has (fun i hi => (solves i hi).1) inBox
  have disjoint := h.2.2 X member
  have inImage := covers.withData.image_has_solution solves hx h.2.1 h.1
  have := hx i h.1
  in_field K at disjoint; simp only [Interval.Has] at inImage this; clear h; grind only

end VerifiedLcp
