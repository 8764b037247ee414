import VerifiedLcp.Exact.Data
/-! # What every claim of a solution in a box says about the box, and about a guess -/
namespace VerifiedLcp
variable (K : Type) [OrderedField K]

/-- The box holds the enclosure, and is no wider than claimed. -/
def checkBox (n : Nat) (enclosure box : BoxData) (width : Q) : Check Unit := do
  require (enclosure.Inside n box) "box-holds-enclosure"
  requireAll n (fun i => (box i).hi - (box i).lo ≤ width) "width-exact"

theorem box_sound {n : Nat} {E box : BoxData} {width : Q} (h : checkBox n E box width = .ok ()) :
    E.Inside n box ∧ (box.to K).WidthAtMost n (width.to K) := by
  passed [checkBox] at h
  exact ⟨h.1, fun i hi => by simpa [Q.le_iff K] using h.2 i hi⟩

def checkGuess (n : Nat) (box : BoxData) (guess : Option (Vec × Q)) : Check Unit :=
  requireEach guess.toList fun g =>
    requireAll n (fun i => g.1 i - g.2 ≤ (box i).lo ∧ (box i).hi ≤ g.1 i + g.2) "guess-error-exact"

theorem guess_sound {n : Nat} {box : BoxData} {guess : Option (Vec × Q)} (h : checkGuess n box guess = .ok ()) :
    ∀ g ∈ guess, (box.to K).Near n (g.1.to K) (g.2.to K) := fun g member i hi => by
  passed [checkGuess] at h
  simpa [Q.le_iff K] using h g (Option.mem_toList.mpr member) i hi

end VerifiedLcp
