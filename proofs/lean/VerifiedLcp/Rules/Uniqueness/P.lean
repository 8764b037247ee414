import VerifiedLcp.Exact.Blocks
import VerifiedLcp.Rules.Uniqueness.Cycle
import VerifiedLcp.Rules.Uniqueness.Minors
import VerifiedLcp.Rules.Uniqueness.Monotone
/-! # The uniqueness rule `P`: steps split a matrix into parts, until a test proves each part a P-matrix -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData}

variable (K) in
/-- Every matrix within the radius of M is a P-matrix. -/
def LcpData.IsP (p : LcpData) : Prop := ∀ M : Nat → Nat → K, p.CoversMatrix M → ReversesNoSign p.n M

/-- A matrix with its radius, as a problem of which nothing else matters. -/
abbrev LcpData.ofMatrix (n : Nat) (M : Mat) (radius : Option Mat := none) : LcpData :=
  ⟨n, M, default, default, default, radius.map (⟨·, 0, default⟩)⟩

theorem LcpData.IsP.of_radius {n : Nat} {A : Mat} {R : Option Mat} (h : (ofMatrix n A R).IsP K) {M : Nat → Nat → K}
    (near : ∀ i < n, ∀ j < n, abs (M i j - A.to K i j) ≤ R.elim 0 (·.to K i j)) : ReversesNoSign n M :=
  h M fun i hi j hj => Std.le_trans (near i hi j hj) (Std.le_of_eq (by
    cases R
    · exact Radii.default_entry.symm
    · exact ((congrArg _ (Q.to_zero K)).trans (add_zero _)).symm))

theorem LcpData.IsP.own {n : Nat} {A : Mat} (h : (ofMatrix n A).IsP K) : ReversesNoSign n (A.to K) :=
  h _ (Radii.default_covers K n A)

/-- The tests that allow a radius. -/
inductive Dominance
  | contraction (weights : Vec)
  | monotone (definite : MonotoneWitness)

def Dominance.check (p : LcpData) : Dominance → Check Unit
  | .contraction weights => Contraction.check p weights
  | .monotone definite => definite.check p.n p.M p.radii

theorem Dominance.sound {test : Dominance} (h : test.check p = .ok ()) : p.IsP K := fun _ near =>
  match test with
  | .contraction _ => Contraction.sound h near
  | .monotone _ => (MonotoneWitness.definite h near).reversesNoSign

namespace Triangular

/-- Give the diagonal blocks, except those of one entry. -/
def check (p : LcpData) (g : Groups) : Check (List LcpData) := do
  require (g.Valid p.n) "index-range"
  require (p.radius.constant == 0) "p-triangular"
  requireAll p.n (fun i => ∀ e ∈ p.M i ++ p.radius.M i, g.level i ≤ g.level e.1 ∨ e.2 == 0) "p-triangular"
  requireAll p.n (fun i => (p.radius.M i).entry i < (p.M i).entry i) "p-diagonal"
  return ((List.range p.n).filter (1 < g.size ·)).map fun l =>
    .ofMatrix (g.size l) (g.block p.n l p.M) (p.radii.map (g.block p.n l ·.M))

theorem sound {g : Groups} {parts : List LcpData} (h : check p g = .ok parts) (each : ∀ part ∈ parts, part.IsP K) :
    p.IsP K := fun M near => by
  passed [check, List.forall_mem_append] at h
  obtain ⟨valid, constant, below, diagonal, rfl⟩ := h
  have valid : g.Valid p.n := valid
  in_field K at constant below diagonal
  simp only [LcpData.CoversMatrix, Radii.Covers, Radii.entry, constant, add_zero] at near
  have block (l) (hl : l < p.n) : ReversesNoSign (g.size l) fun a b => M (g.index l a) (g.index l b) := by
    by_cases large : 1 < g.size l
    · refine LcpData.IsP.of_radius (each _ (List.mem_map.mpr ⟨l, by simp [hl, large], rfl⟩)) fun a ha b hb => ?_
      rw [valid.to_block _ hl a hb]
      refine Std.le_trans (near _ (valid.of_member hl ha).1 _ (valid.of_member hl hb).1) (Std.le_of_eq ?_)
      unfold LcpData.radius; cases p.radii
      · rfl
      · exact (valid.to_block _ hl a hb).symm
    · intro z reversed a ha
      have inside := (valid.of_member hl ha).1
      have reversed := reversed a ha
      rw [mulVec, sum_single ha (by omega)] at reversed
      refine eq_zero_of_reversed ?_ reversed
      have := abs_le.mp (near _ inside _ inside); have := diagonal _ inside
      simp only [Mat.to] at *; clear valid each near below diagonal reversed; grind only
  refine .of_triangular (level := g.level) (fun i hi => (valid.of_index hi).1) (fun i hi j hj lower => ?_)
    fun l hl z reversed i hi same => ?_
  · have := abs_le.mp (near i hi j hj)
    simp only [Mat.to, Row.to_of_all K _ (P := fun j => g.level i ≤ g.level j) (below i hi).1 (Nat.not_le.mpr lower),
      Row.to_of_all K _ (P := fun j => g.level i ≤ g.level j) (below i hi).2 (Nat.not_le.mpr lower)] at this
    clear valid each near below diagonal block; grind only
  · obtain ⟨-, inside, back⟩ := valid.of_index hi
    rw [same] at inside back
    refine back ▸ block l hl (fun a => z (g.index l a)) (fun a ha => ?_) _ inside
    have := reversed _ (valid.of_member hl ha).1 (valid.of_member hl ha).2.1
    rwa [valid.sum_group hl] at this

end Triangular

inductive PStep
  | test (dominance : Dominance)
  | triangular (groups : Groups)
  | pivot (index : Nat)
  | cycle
  | minors

/-- Give the parts that are left to prove. -/
def PStep.check (p : LcpData) : PStep → Check (List LcpData)
  | .test dominance => do dominance.check p; return []
  | .triangular groups => Triangular.check p groups
  | .pivot i => do
    require p.exactMatrix "p-exact-data"
    require (i < p.n ∧ 1 < p.n ∧ 0 < (p.M i).entry i) "p-pivot"
    let n := p.n - 1
    return [.ofMatrix n (.without n i p.M), .ofMatrix n (p.M.complement n i)]
  | .cycle => do require p.exactMatrix "p-exact-data"; Cycle.check p.n p.M; return []
  | .minors => do require p.exactMatrix "p-exact-data"; require (p.M.minorsPositive p.n) "p-minors"; return []

theorem PStep.sound {step : PStep} {parts : List LcpData} (h : step.check p = .ok parts)
    (each : ∀ part ∈ parts, part.IsP K) : p.IsP K := by
  have alone (exact : p.exactMatrix = true) (own : ReversesNoSign p.n (p.M.to K)) : p.IsP K :=
    fun _ near => own.congr (LcpData.eq_of_exactMatrix exact near)
  cases step <;> passed [check] at h
  case test => exact Dominance.sound h.1
  case triangular => exact Triangular.sound h each
  case cycle => exact alone h.1 (Cycle.sound h.2.1)
  case minors => exact alone h.1 (Mat.minors_sound h.2.1)
  case pivot i =>
    obtain ⟨exact, ⟨inside, large, positive⟩, rfl⟩ := h
    exact alone exact (Nat.sub_add_cancel (Nat.le_of_lt large) ▸ Mat.pivot_sound (by omega) positive
      (each _ (.head _)).own (each _ (.tail _ (.head _))).own)

/-- Each step takes the top part off the stack. -/
def PMatrix.check : List PStep → List LcpData → Check Unit
  | [], stack => require stack.isEmpty "p-complete"
  | _ :: _, [] => .error "p-part-open"
  | step :: rest, top :: stack => do check rest ((← step.check top) ++ stack)

theorem PMatrix.sound {steps : List PStep} {stack : List LcpData} (h : check steps stack = .ok ()) :
    ∀ part ∈ stack, part.IsP K := by
  fun_induction check steps stack with
  | case1 stack => simp_all [require_ok]
  | case2 => contradiction
  | case3 step rest top stack ih =>
    obtain ⟨parts, done, h⟩ := bind_ok.mp h
    have each := List.forall_mem_append.mp (ih parts h)
    exact List.forall_mem_cons.mpr ⟨PStep.sound done each.1, each.2⟩

end VerifiedLcp
