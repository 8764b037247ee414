import VerifiedLcp.Algebra.Homotopy
import VerifiedLcp.Rules.Trees.Slab
/-! # The existence rule `degree`: as the data move, the solution cannot leave the box through a face -/
namespace VerifiedLcp

structure Degree where
  box : BoxData
  (shift solution : Vec)
  tree : List Step
  faces : List (List Step)

namespace Degree
variable (p : LcpData)

def start (shift : Vec) : LcpData := { p with q := table p.n fun i => p.q i + shift i, radii := none }

/-- It covers every problem between the start and one within the radii. -/
def widened (shift : Vec) : LcpData :=
  { p with radii := some { p.radius with q := table p.n fun i => p.radius.q i + (shift i).abs } }

/-- The ends of X that are not bounds: the index, the value, and whether it is an upper end. -/
def ends (X : BoxData) : List (Nat × Q × Bool) :=
  ((List.range p.n).filter fun i => !(p.lower i == some (X i).lo)).map (fun i => (i, (X i).lo, false)) ++
  ((List.range p.n).filter fun i => !(p.upper i == some (X i).hi)).map fun i => (i, (X i).hi, true)

def checkFaces (X : BoxData) (trees : List (List Step)) : Check Unit := do
  require ((ends p X).length = trees.length) "length"
  requireEach ((ends p X).zip trees) fun ((i, t, upper), tree) => Slab.refute p (X.part p.n i t upper) tree

def check (witness : Degree) : Check BoxData := do
  let X := table p.n fun i => p.clampEnds i (witness.box i)
  let first := start p witness.shift
  let x := witness.solution
  Point.check first x
  requireAll p.n (fun i => first.w x i == 0 → (p.lower i == some (x i) ↔ p.upper i == some (x i))) "degree-strict"
  Slab.check first X [x] witness.tree
  checkFaces (widened p witness.shift) X witness.faces
  return X

variable {K : Type} [OrderedField K] {p} {L : Lcp K} {X : BoxData} {x : Nat → K}

theorem not_on_face {trees : List (List Step)} (h : checkFaces p X trees = .ok ()) (inside : Slab.Inside p L X x)
    {i : Nat} (hi : i < p.n) :
    (x i = (X i).lo.to K → p.lower.to K i = some (x i)) ∧ (x i = (X i).hi.to K → p.upper.to K i = some (x i)) := by
  passed [checkFaces] at h
  have off {t upper} (member : (i, t, upper) ∈ ends p X) (own : t = if upper then (X i).hi else (X i).lo) :
      x i ≠ t.to K := fun onFace => by
    rw [← List.map_fst_zip (Nat.le_of_eq h.1)] at member
    obtain ⟨⟨_, tree⟩, member, rfl⟩ := List.mem_map.mp member
    refine Slab.refute_sound (x := x) (h.2 _ member) ⟨inside.covers, inside.solves, fun j hj => ?_, fun j hj => ?_,
      fun j hj => ?_⟩
    all_goals
      have has := inside.has j hj; have := inside.low j hj; have := inside.high j hj
      clear h member inside
      simp only [BoxData.part, table_get] at has ⊢
      cases upper <;> split <;> simp_all
  have listed {bound : Option Q} {t : Q} (onFace : x i = t.to K) (other : bound.map (Q.to K) ≠ some (x i)) :
      i ∈ List.range p.n ∧ !(bound == some t) := by
    rw [Bool.not_eq_true', ← Bool.not_eq_true, Q.bound_beq_iff K]
    exact ⟨List.mem_range.mpr hi, by rwa [onFace] at other⟩
  constructor <;> intro onFace <;> refine Classical.byContradiction fun other => ?_
  · exact off (List.mem_append_left _ (List.mem_map_of_mem (a := i)
      (List.mem_filter.mpr (listed onFace other)))) rfl onFace
  · exact off (List.mem_append_right _ (List.mem_map_of_mem (a := i)
      (List.mem_filter.mpr (listed onFace other)))) rfl onFace

theorem widened_covers (covers : p.Covers L) (shift : Vec) {t : Nat → K} (share : ∀ i < p.n, 0 ≤ t i ∧ t i ≤ 1) :
    (widened p shift).Covers (((start p shift).to K).towards L.M L.q t) := by
  have shrinks {s a b : K} (hs : 0 ≤ s ∧ s ≤ 1) (h : abs a ≤ b) : -b ≤ s * a ∧ s * a ≤ b :=
    abs_le.mp (one_mul b ▸ abs_mul_le (by grind only [abs]) h)
  refine ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, fun i hi j hj => ?_, fun i hi => ?_⟩
  · have := shrinks (share i hi) (covers.M i hi j hj)
    simp only [abs_le, Lcp.towards, start, widened, LcpData.radius, Option.getD_some] at this ⊢
    clear shrinks share; grind only
  · have own := share i hi
    have moved := shrinks own (covers.q i hi)
    have := shrinks (s := 1 - t i) (by clear shrinks share; grind only) (Std.le_refl (abs ((shift i).to K)))
    simp only [abs_le, Lcp.towards, start, widened, LcpData.radius, Option.getD_some, Vec.to] at moved ⊢
    in_field K; clear shrinks share; grind only

theorem sound {witness : Degree} (h : check p witness = .ok X) (covers : p.Covers L) : L.SolutionIn (X.to K) := by
  simp only [check, then_ok, pure_ok, requireAll_ok] at h
  obtain ⟨point, strict, tree, faces, clamped⟩ := h
  rw [clamped] at tree faces
  have solves := Point.sound K point
  have within (i) (hi : i < p.n) : Between (p.lower.to K i) (p.upper.to K i) ((X i).lo.to K) ∧
      Between (p.lower.to K i) (p.upper.to K i) ((X i).hi.to K) := by
    simp only [← clamped, table_get, LcpData.clampEnds, Q.to_clamp]
    exact ⟨(solves i hi).1.ordered.between_clamp _, (solves i hi).1.ordered.between_clamp _⟩
  have low (i hi) := (within i hi).1; have high (i hi) := (within i hi).2
  refine covers.solutionIn_iff.mpr (Lcp.solutionIn_of_degree solves (fun i hi => ?inside) ?strict
    (fun x solves has => ?only) fun t x share solves has i hi =>
      not_on_face faces ⟨widened_covers covers _ share, solves, has, low, high⟩ hi)
  case inside =>
    have := (Point.sound K (requireEach_ok.mp (then_ok.mp tree).1 _ List.mem_cons_self) i hi).1
    simpa [Between, LcpData.slab] using this
  case strict => in_field K at strict; simp only [LcpData.to_w] at strict; exact strict
  case only => simpa using Slab.sound tree ⟨LcpData.covers_own K rfl, solves, has, low, high⟩

end Degree
end VerifiedLcp
