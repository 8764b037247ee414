import VerifiedLcp.Rules.Trees.Slab
/-! # Trimming an enclosure for data with radii: trees show that slabs at its faces hold no solution -/
namespace VerifiedLcp

/-- Move the upper or the lower end of an index to `place`. The tree refutes the slab that this takes off. -/
structure Trim where
  upper : Bool
  index : Nat
  place : Q
  tree : List Step

structure Trimming where
  box : BoxData
  trims : List Trim

namespace Trimming
variable (p : LcpData)

def trim (X : BoxData) : List Trim → Check BoxData
  | [] => .ok X
  | t :: others => do
    require (X.CanCut p.n t.index t.place) "trim-inside"
    Slab.refute p (X.part p.n t.index t.place t.upper) t.tree
    trim (X.part p.n t.index t.place !t.upper) others

/-- Give a box that holds every solution that the enclosure holds. -/
def check (enclosure : BoxData) : Option Trimming → Check BoxData
  | none => .ok enclosure
  | some t => do
    require p.radii.isSome "trimming-uncertain"
    let X := table p.n fun i => p.clampEnds i (t.box i)
    require (enclosure.Inside p.n X) "trimming-start"
    trim p X t.trims

variable {K : Type} [OrderedField K] {p} {L : Lcp K} {x : Nat → K} {X Y : BoxData}

private theorem trim_sound {trims : List Trim} (h : trim p X trims = .ok Y) (inside : Slab.Inside p L X x) :
    (Y.to K).Has p.n x := by
  induction trims generalizing X with
  | nil => cases h; exact inside.has
  | cons t others ih =>
    passed [trim] at h
    obtain ⟨cut, refuted, h⟩ := h
    obtain ⟨side, inside⟩ := inside.part cut
    exact ih h (Bool.eq_not_of_ne (fun same : side = t.upper => Slab.refute_sound refuted (same ▸ inside)) ▸ inside)

theorem sound {trimming : Option Trimming} (h : check p X trimming = .ok Y) (covers : p.Covers L) (solves : L.Solves x)
    (hx : (X.to K).Has p.n x) : (Y.to K).Has p.n x := by
  cases trimming
  · cases h; exact hx
  passed [check] at h
  refine trim_sound h.2.2 ⟨covers, solves, h.2.1.has hx, fun i hi => ?_, fun i hi => ?_⟩ <;>
    simp only [table_get, LcpData.clampEnds, Q.to_clamp] <;>
    exact (covers.solves_iff.mp solves i hi).1.ordered.between_clamp _

end Trimming
end VerifiedLcp
