import VerifiedLcp.Algebra.BoxTheorem
import VerifiedLcp.Rules.AffineModel
/-! # The existence rule `minmax`: g(x) = clamp(x - D f(x)) maps a box into itself -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

noncomputable def Lcp.g (p : Lcp K) (D x : Nat → K) (i : Nat) : K :=
  clamp (p.lower i) (p.upper i) (x i - D i * p.w x i)

theorem Lcp.Solves.fixed {p : Lcp K} {x D : Nat → K} (h : p.Solves x) {i : Nat} (hi : i < p.n)
    (positive : 0 < D i) : p.g D x i = x i :=
  (complementary_iff_fixed (h i hi).1.ordered positive).mp (h i hi)

/-- If g maps X into itself, the solution of the problem with the bounds X solves the true problem. -/
theorem Lcp.solutionIn_of_maps_into {p : Lcp K} {X : Box K} {D : Nat → K} (admitted : p.Admits X)
    (positive : ∀ i < p.n, 0 < D i) (into : ∀ x, X.Has p.n x → X.Has p.n (p.g D x)) : p.SolutionIn X := by
  obtain ⟨x, solves⟩ := exists_solution_on_box p.affine X fun i hi => (admitted i hi).1
  have hx : X.Has p.n x := fun i hi => ⟨(solves i hi).1.1 _ rfl, (solves i hi).1.2 _ rfl⟩
  refine ⟨x, fun i hi => (complementary_scale (positive i hi)).mp ?_, hx⟩
  exact ((complementary_scale (positive i hi)).mpr (solves i hi)).of_step_inside
    (admitted i hi).2.1 (admitted i hi).2.2 (into x hx i hi)

/-- An enclosure of entry `i` of g(X), where `d` is entry `i` of D. -/
def LcpData.image (p : LcpData) (m : AffineModel) (d : Q) (i : Nat) : Interval := p.clampEnds i (p.step m [(i, d)] i)

variable {p : LcpData} {L : Lcp K} {M : Nat → Nat → K} {q : Nat → K}

theorem LcpData.Covers.image_has (h : p.Covers (p.withData M q)) {X : BoxData} {x : Nat → K}
    (hx : (X.to K).Has p.n x) (D : Nat → Q) {i : Nat} (hi : i < p.n) :
    (p.image (p.model X) (D i) i).Has ((p.withData M q).g (fun j => (D j).to K) x i) :=
  p.has_clamp i (h.diagonal_step_has hx (D i) hi)

theorem LcpData.Covers.image_has_solution (h : p.Covers L) {X : BoxData} {x : Nat → K} (solves : L.Solves x)
    (hx : (X.to K).Has p.n x) {d : Q} (positive : 0 < d) {i : Nat} (hi : i < p.n) :
    (p.image (p.model X) d i).Has (x i) := by
  have := h.withData.image_has hx (fun _ => d) hi
  in_field K at positive
  rwa [(h.solves_iff.mp solves).fixed hi positive] at this

def Minmax.check (p : LcpData) (centre radius scaling : Vec) : Check BoxData := do
  let X ← p.trialBox centre radius
  requireAll p.n (fun i => 0 < scaling i) "minmax-scaling-positive"
  let m := p.model X
  let G := table p.n fun i => p.image m (scaling i) i
  requireAll p.n (fun i => (G i).Inside (X i)) "minmax-inside"
  return G

theorem Minmax.sound {centre radius scaling : Vec} {G : BoxData} (h : check p centre radius scaling = .ok G)
    (covers : p.Covers L) : L.SolutionIn (G.to K) := by
  passed [check] at h
  obtain ⟨X, trial, positive, inside, rfl⟩ := h
  obtain ⟨x, solves, hx⟩ := Lcp.solutionIn_of_maps_into (D := scaling.to K) (LcpData.trialBox_admitted trial)
    (by in_field K at positive; exact positive) fun x hx i hi =>
      (covers.withData.image_has hx scaling hi).of_inside (inside i hi)
  exact covers.solutionIn_iff.mpr ⟨x, solves, fun i hi => by
    simpa only [table_get, Interval.Has] using covers.withData.image_has_solution solves hx (positive i hi) hi⟩

end VerifiedLcp
