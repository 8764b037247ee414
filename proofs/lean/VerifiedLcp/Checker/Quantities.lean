import VerifiedLcp.Rules.Convexity.Ranges
import VerifiedLcp.Rules.Uniqueness
/-! # Quantities on the claimed box, and at every solution -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

structure QuantityWitness where
  bits : Nat := 0
  /-- That M is semidefinite, and a witness for each range in turn. -/
  ranges : Option (Convexity × Table RangeWitness) := none

def Enclosed.check (q : Enclosed) (I : Interval) : Check Unit :=
  require (q.lo.all (· ≤ I.lo) && q.hi.all (I.hi ≤ ·)) "quantity-enclosed"

theorem Enclosed.sound {q : Enclosed} {I : Interval} (h : q.check I = .ok ()) {value : K} (has : I.Has value) :
    Between (q.lo.map (Q.to K)) (q.hi.map (Q.to K)) value := by
  passed [check] at h; obtain ⟨lo, hi⟩ := has
  cases hl : q.lo <;> cases hh : q.hi <;> simp [Between, hl, hh, Q.le_iff K] at h ⊢ <;> grind

def Quantities.checkInBox (claimed : List Enclosed) (bits n : Nat) (parameters : List (Q × Q)) (box : BoxData) :
    Check Unit :=
  requireEach claimed fun q => do q.check ((← q.nodes.values bits n parameters box) (q.nodes.length - 1))

theorem Quantities.inBox_sound {claimed : List Enclosed} {bits n : Nat} {parameters : List (Q × Q)} {box : BoxData}
    {t : Nat → K} (h : checkInBox claimed bits n parameters box = .ok ()) (allowed : InRanges parameters t) :
    ∀ q ∈ claimed, ∀ x, (box.to K).Has n x → q.Holds t x := fun q member x hx => by
  passed [checkInBox] at h
  obtain ⟨_, found, enclosed⟩ := h q member
  obtain ⟨has, defined⟩ := Formulas.values_sound found allowed hx
  exact ⟨defined, Enclosed.sound enclosed (has _)⟩

/-- `p` is an LCP whose solutions start with x if `leading`, and `existence` shows that it has one. -/
def Quantities.check (claimed : Quantities) (w : QuantityWitness) (n : Nat) (parameters : List (Q × Q))
    (box : BoxData) (p : LcpData) (leading : Bool) (existence : Existence) : Check Unit := do
  checkInBox claimed.inBox w.bits n parameters box
  match w.ranges with
  | none => require claimed.ranges.isEmpty "key-missing"
  | some (convexity, proofs) =>
    require leading "ranges-linear"
    let s := p.solutionSet (← existence.check p none) (← p.checkSemidefinite convexity)
    requireEach claimed.ranges.zipIdx fun q => q.1.checkRange w.bits n parameters p s (proofs q.2)

theorem Quantities.sound {claimed : Quantities} {w : QuantityWitness} {n : Nat} {parameters : List (Q × Q)}
    {box : BoxData} {p : LcpData} {leading : Bool} {existence : Existence} {t : Nat → K} {L : Lcp K}
    {Solves : (Nat → K) → Prop} (h : claimed.check w n parameters box p leading existence = .ok ())
    (allowed : InRanges parameters t) (covers : p.Covers L)
    (lifts : leading = true → n ≤ p.n ∧ ∀ x, Solves x → ∃ z, L.Solves z ∧ Same n z x) :
    claimed.Hold t ((box.to K).Has n) Solves := by
  passed [check] at h; obtain ⟨inBox, ranges⟩ := h
  refine ⟨inBox_sound inBox allowed, fun q member x solves => ?_⟩
  split at ranges <;> passed [] at ranges
  · simp [List.isEmpty_iff.mp ranges] at member
  obtain ⟨leads, Z, exists_, strict, convex, each⟩ := ranges
  obtain ⟨z, found, hz⟩ := Existence.solutionIn (uniqueness := none) nofun exists_ covers
  have known : KnownSolution p Z strict L z := ⟨covers, LcpData.semidefinite convex covers.M, found, covers.n ▸ hz⟩
  obtain ⟨y, solves, same⟩ := (lifts leads).2 x solves
  obtain ⟨k, listed⟩ := List.mem_iff_getElem?.mp member
  exact known.range_sound (each (q, k) (List.mem_zipIdx_iff_getElem?.mpr listed)) allowed (lifts leads).1 solves same

end VerifiedLcp
