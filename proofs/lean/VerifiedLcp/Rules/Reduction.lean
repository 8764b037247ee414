import VerifiedLcp.Exact.Data
/-! # What it means to reduce a problem to an LCP -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The solutions of P are the images under T of those of L. -/
structure Reduces (P : Problem K) (L : Lcp K) (T : (Nat → K) → Nat → K) : Prop where
  solves : ∀ z, L.Solves z → P.Solves (T z)
  onto : ∀ x, P.Solves x → ∃ z, L.Solves z ∧ Same P.n (T z) x
  congr : ∀ z z', Same L.n z z' → Same P.n (T z) (T z')

theorem Reduces.atMostOne {P : Problem K} {L : Lcp K} {T : (Nat → K) → Nat → K} (reduces : Reduces P L T)
    (only : L.AtMostOne) : P.AtMostOne := fun x y hx hy i hi => by
  obtain ⟨z, hz, first⟩ := reduces.onto x hx; obtain ⟨z', hz', second⟩ := reduces.onto y hy
  rw [← first i hi, ← second i hi, reduces.congr z z' (only z z' hz hz') i hi]

/-- An LCP in the unknowns z that stands for a problem in the unknowns x. -/
structure Reduction where
  lcp : LcpData
  /-- From a box that holds a solution z to one that holds its x. -/
  image : BoxData → BoxData
  /-- Whether x is the first entries of z. -/
  leading : Bool
  /-- A bound on abs(x - z), if z has as many entries as x and lies near it. -/
  distance : Option Vec

structure Reduction.Describes (r : Reduction) (P : Problem K) (L : Lcp K) (T : (Nat → K) → Nat → K) : Prop
    extends Reduces P L T where
  covers : r.lcp.Covers L
  image : ∀ (Z : BoxData) z, L.Solves z → (Z.to K).Has L.n z → ((r.image Z).to K).Has P.n (T z)
  leading : r.leading = true → P.n ≤ L.n ∧ ∀ z, Same P.n (T z) z
  distance : ∀ e, r.distance = some e → L.n = P.n ∧ ∀ z, L.Solves z → ∀ i < P.n, abs (T z i - z i) ≤ (e i).to K

theorem Reduction.Describes.lift {r : Reduction} {P : Problem K} {L : Lcp K} {T : (Nat → K) → Nat → K}
    (describes : r.Describes P L T) (leads : r.leading = true) {x : Nat → K} (solves : P.Solves x) :
    ∃ z, L.Solves z ∧ Same P.n z x :=
  have ⟨z, solves, image⟩ := describes.onto x solves
  ⟨z, solves, fun i hi => ((describes.leading leads).2 z i hi).symm.trans (image i hi)⟩

def Reduction.Sound (r : Reduction) (P : Problem K) : Prop := ∃ L T, r.Describes P L T

/-- An LCP stands for itself. -/
def LcpData.reduction (p : LcpData) : Reduction := ⟨p, id, true, some ⟨#[], fun _ => 0⟩⟩

theorem LcpData.reduction_sound {p : LcpData} {L : Lcp K} (covers : p.Covers L) : p.reduction.Sound L.problem :=
  ⟨L, id, ⟨fun _ => id, fun x h => ⟨x, h, fun _ _ => rfl⟩, fun _ _ => id⟩, covers, fun _ _ _ => id,
    fun _ => ⟨Nat.le_refl _, fun _ _ _ => rfl⟩,
    fun _ e => ⟨rfl, fun _ _ _ _ => by cases e; simp [Table.get, sub_self, abs]⟩⟩

end VerifiedLcp
