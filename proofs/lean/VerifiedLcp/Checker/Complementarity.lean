import VerifiedLcp.Checker.Problems
import VerifiedLcp.Checker.States
import VerifiedLcp.Rules.Chains
import VerifiedLcp.Rules.Exclusion
/-! # Which rules each claim about a complementarity problem needs. They are applied to its reduction. -/
namespace VerifiedLcp

/-- Everything that a claim may need. No statement depends on it, so it need not be read faithfully. -/
structure LcpWitness where
  settings : Settings := {}
  existence : Option Existence := none
  trimming : Option Trimming := none
  states : Option States := none
  uniqueness : Option Uniqueness := none
  exclusion : Option (Nat × Q) := none
  tree : List Step := []
  steps : List (List Move) := []
  quantities : QuantityWitness := {}

variable {K : Type} [OrderedField K] {r : Reduction} {w : LcpWitness} {P : Problem K} {L : Lcp K}
  {T : (Nat → K) → Nat → K}

/-- A statement about the solutions in a box carries over only if z is x itself. -/
def Reduction.checkSame (r : Reduction) (n : Nat) (name : String) : Check Unit :=
  require (r.leading ∧ r.lcp.n = n) name

theorem Reduction.Describes.same (describes : r.Describes P L T) {name : String} (h : r.checkSame P.n name = .ok ())
    {x : Nat → K} (solves : P.Solves x) :
    L.n = P.n ∧ ∃ z, L.Solves z ∧ Same P.n z x ∧ ∀ X : Box K, X.Has L.n z ↔ X.Has P.n x := by
  passed [checkSame] at h
  obtain ⟨z, solves, same⟩ := describes.lift h.1 solves
  have size := describes.covers.n.trans h.2
  exact ⟨size, z, solves, same, fun X => by simp +contextual only [Box.Has, size, same _]⟩

theorem Reduction.Describes.noneIn (describes : r.Describes P L T) {name : String}
    (h : r.checkSame P.n name = .ok ()) {X : Box K} (none : ¬ L.SolutionIn X) : ¬ P.SolutionIn X :=
  fun ⟨_, solves, hx⟩ => have ⟨_, z, solves, _, has⟩ := describes.same h solves; none ⟨z, solves, (has X).mpr hx⟩

def BoxData.widened (n : Nat) (e : Nat → Q) (X : BoxData) : BoxData := table n fun i => ⟨(X i).lo - e i, (X i).hi + e i⟩

/-- Carry a box through the iterates, if there are any. The steps are about z, so they start from a wider box and
lead through narrower ones. Give the last box for z, and the steps that are left. -/
def checkIterates (r : Reduction) (n : Nat) (w : LcpWitness) (X : BoxData) :
    List BoxData → Check (BoxData × List (List Move))
  | [] => .ok (X, w.steps)
  | first :: others => do
    let e ← need r.distance "chain-kinks"
    require (X.Inside n first) "chain-start"
    let targets := others.map (BoxData.widened n (-e ·))
    requireEach targets fun Z => requireAll n (fun i => (Z i).lo ≤ (Z i).hi) "chain-room"
    Chain.follow r.lcp w.uniqueness (first.widened n e) targets w.steps

theorem iterates_sound {X : BoxData} {iterates : List BoxData} {result} (describes : r.Describes P L T)
    (checked : Checked r.lcp w.uniqueness) (h : checkIterates r P.n w X iterates = .ok result) :
    P.Iterates (iterates.map (BoxData.to K)) ∧ ∀ x, P.Solves x → (X.to K).Has P.n x →
      ((iterates.getLastD X).to K).Has P.n x ∧ (iterates ≠ [] → L.SolutionIn (result.1.to K)) := by
  cases iterates with
  | nil => exact ⟨trivial, fun _ _ hx => ⟨hx, fun h => (h rfl).elim⟩⟩
  | cons first others =>
    passed [checkIterates] at h; obtain ⟨e, given, start, -, h⟩ := h
    obtain ⟨size, near⟩ := describes.distance e given
    have carries (x) (solves : P.Solves x) (hx : (first.to K).Has P.n x) :
        L.SolutionIn (result.1.to K) ∧ ∀ Y ∈ others, (Y.to K).Has P.n x := by
      obtain ⟨z, solves, same⟩ := describes.onto x solves
      have near (i) (hi : i < P.n) := abs_le.mp (same i hi ▸ near z solves i hi)
      have reached := Chain.follow_sound checked h describes.covers solves
      rw [← describes.covers.n, size] at reached
      obtain ⟨last, each⟩ := reached fun i hi => by
        have := near i hi; have := hx i hi
        simp only [BoxData.widened] at *; in_field K; clear reached near hx h; grind only
      refine ⟨⟨z, solves, size ▸ last⟩, fun Y member i hi => ?_⟩
      have inside := each _ (List.mem_map_of_mem (List.mem_map_of_mem member)) i hi; have := near i hi
      simp only [BoxData.widened] at inside ⊢; in_field K at inside; clear reached near each h; grind only
    refine ⟨fun x solves hx => List.forall_mem_map.mpr (carries x solves hx).2, fun x solves hx => ?_⟩
    obtain ⟨last, each⟩ := carries x solves (start.has hx)
    rw [List.getLastD_cons]
    exact ⟨(List.forall_mem_cons (p := fun Y : BoxData => (Y.to K).Has P.n x)).mpr ⟨start.has hx, each⟩ _
      List.getLastD_mem_cons, fun _ => last⟩

def checkUnique (r : Reduction) (n : Nat) (w : LcpWitness) (box : BoxData) : Unique → Check Unit
  | .unknown => .ok ()
  | .global => require w.uniqueness.isSome "key-missing"
  | .inBox => match w.existence with
    | some (.preconditioned rule) => do r.checkSame n "in-box-same"; rule.checkUniqueIn r.lcp box
    | _ => .error "in-box-rule"

def LcpClaim.checkReduced (r : Reduction) (n : Nat) (parameters : List (Q × Q)) (w : LcpWitness) :
    LcpClaim → Check Unit
  | .exists box width unique guess iterates quantities => do
    checkUniqueness r.lcp w.uniqueness
    let existence ← need w.existence "key-missing"
    let Z ← existence.check r.lcp w.uniqueness
    checkUnique r n w box unique
    let Z ← Trimming.check r.lcp Z w.trimming
    let last ← checkIterates r n w (r.image Z) iterates
    require last.2.isEmpty "length"
    checkBox n (iterates.getLastD (r.image Z)) box width
    checkGuess n box guess
    quantities.check w.quantities n parameters box r.lcp r.leading existence
  | .noneInBox box [] => do
    r.checkSame n "status-suits-problem"
    let exclusion ← need w.exclusion "key-missing"
    Exclusion.check r.lcp box exclusion.1 exclusion.2
  | .noneInBox box (first :: others) => do
    checkUniqueness r.lcp w.uniqueness
    let last ← checkIterates r n w box (first :: others)
    require (last.2.length = 1) "length"
    Chain.step r.lcp w.uniqueness last.1 none last.2.flatten
  | .noSolution => Tree.check r.lcp [] [] w.tree

theorem LcpClaim.reduced_sound {claim : LcpClaim} {parameters : List (Q × Q)} {t : Nat → K}
    (h : claim.checkReduced r P.n parameters w = .ok ()) (allowed : InRanges parameters t)
    (describes : r.Describes P L T) : claim.Holds t P := by
  have covers := describes.covers
  match claim with
  | .exists box width unique guess iterates quantities =>
    passed [checkReduced] at h
    obtain ⟨uniqueness, rule, given, E, exists_, only, Z, trimmed, last, chain, -, inside, near, enclosed⟩ := h
    have checked := checked_of_ok uniqueness
    obtain ⟨z, solves, hz⟩ := Existence.solutionIn checked exists_ covers
    have hz := covers.n ▸ Trimming.sound trimmed covers solves (covers.n ▸ hz)
    obtain ⟨narrows, carries⟩ := iterates_sound describes checked chain
    obtain ⟨inside, narrow⟩ := box_sound K inside
    have found := describes.solves z solves
    refine ⟨⟨T z, found, inside.has (carries _ found (describes.image Z z solves hz)).1⟩, narrow, ?_, ?_,
      guess_sound K near, narrows, Quantities.sound enclosed allowed covers fun leads =>
        ⟨covers.n ▸ (describes.leading leads).1, fun _ => describes.lift leads⟩⟩
    · rintro rfl
      obtain ⟨_, given⟩ := Option.isSome_iff_exists.mp (require_ok.mp only)
      exact describes.atMostOne (Uniqueness.atMostOne (checked _ given) covers)
    · rintro rfl x y hx hy inX inY i hi
      cases rule <;> passed [checkUnique, given, reduceCtorEq] at only
      obtain ⟨size, z, hz, first, has⟩ := describes.same only.1 hx
      obtain ⟨-, z', hz', second, has'⟩ := describes.same only.1 hy
      rw [← first i hi, ← second i hi]
      exact Preconditioned.uniqueIn_sound exists_ only.2 covers z z' hz hz' ((has _).mpr inX) ((has' _).mpr inY)
        i (Nat.lt_of_lt_of_eq hi size.symm)
  | .noneInBox box [] =>
    passed [checkReduced] at h
    exact h.2.elim fun _ excludes => ⟨describes.noneIn h.1 (Exclusion.sound excludes.2 covers), trivial⟩
  | .noneInBox box (first :: others) =>
    passed [checkReduced] at h
    obtain ⟨uniqueness, last, chain, -, empty⟩ := h
    have checked := checked_of_ok uniqueness
    obtain ⟨narrows, carries⟩ := iterates_sound describes checked chain
    exact ⟨fun ⟨x, solves, hx⟩ => Chain.empty_sound checked empty covers ((carries x solves hx).2 nofun), narrows⟩
  | .noSolution => exact fun x solves => (describes.onto x solves).elim fun z hz => Tree.refutes h covers z hz.1

def LcpClaim.check (claim : LcpClaim) (d : ProblemData) (w : LcpWitness) : Check Unit :=
  match w.states with
  | some states => claim.checkStates states w.quantities.bits d
  | none => do claim.checkReduced (← d.reduce w.settings) d.n d.ranges w

variable (K) in
theorem LcpClaim.sound {claim : LcpClaim} {d : ProblemData} (h : claim.check d w = .ok ()) :
    d.Each fun (t : Nat → K) P => claim.Holds t P := by
  unfold check at h; split at h
  · exact states_sound K h
  passed [] at h; obtain ⟨r, reduced, h⟩ := h
  exact ProblemData.each_of_reduce reduced fun t P allowed size ⟨_, _, describes⟩ =>
    reduced_sound (size ▸ h) allowed describes

end VerifiedLcp
