import VerifiedLcp.Algebra.BoxTheorem
import VerifiedLcp.Rules.Model
/-! # Min-max, exclusion and contraction, where g(x) = clamp(x - D f(x)) -/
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
def LcpData.image (p : LcpData) (m : Model) (d : Q) (i : Nat) : Interval := p.clampEnds i (p.step m [(i, d)] i)

theorem LcpData.image_has (p : LcpData) {X : BoxData} {x : Nat → K} (hx : (X.to K).Has p.n x) (D : Nat → Q)
    {i : Nat} (hi : i < p.n) : (p.image (p.model X) (D i) i).Has ((p.to K).g (fun j => (D j).to K) x i) :=
  p.has_clamp i (p.diagonal_step_has hx (D i) hi)

theorem LcpData.image_has_solution (p : LcpData) {X : BoxData} {x : Nat → K} (solves : (p.to K).Solves x)
    (hx : (X.to K).Has p.n x) {d : Q} (positive : 0 < d) {i : Nat} (hi : i < p.n) :
    (p.image (p.model X) d i).Has (x i) := by
  have := p.image_has hx (fun _ => d) hi
  in_field K at positive
  rwa [solves.fixed hi positive] at this

def Minmax.check (p : LcpData) (centre radius scaling : Vec) : Check BoxData := do
  let X ← p.trialBox centre radius
  requireAll p.n (fun i => 0 < scaling i) "minmax-scaling-positive"
  let m := p.model X
  let G := table p.n fun i => p.image m (scaling i) i
  requireAll p.n (fun i => (G i).Inside (X i)) "minmax-inside"
  return G

variable (K) in
theorem Minmax.sound {p : LcpData} {centre radius scaling : Vec} {G : BoxData}
    (h : check p centre radius scaling = .ok G) : (p.to K).SolutionIn (G.to K) := by
  passed [check] at h
  obtain ⟨X, trial, positive, inside, rfl⟩ := h
  obtain ⟨x, solves, hx⟩ := Lcp.solutionIn_of_maps_into (D := scaling.to K) (LcpData.trialBox_admitted K trial)
    (by in_field K at positive; exact positive) fun x hx i hi => (p.image_has hx scaling hi).of_inside (inside i hi)
  exact ⟨x, solves, fun i hi => by
    simpa only [table_get, Interval.Has] using p.image_has_solution solves hx (positive i hi) hi⟩

def Exclusion.check (p : LcpData) (box : BoxData) (i : Nat) (scaling : Q) : Check Unit := do
  require (i < p.n) "index-range"
  require (0 < scaling) "exclusion-scaling-positive"
  requireEach (p.cut box) fun X =>
    let G := p.image (p.model X) scaling i
    require (G.hi < (X i).lo ∨ (X i).hi < G.lo) "exclusion-disjoint"

variable (K) in
theorem Exclusion.sound {p : LcpData} {box : BoxData} {i : Nat} {scaling : Q}
    (h : check p box i scaling = .ok ()) : ¬ (p.to K).SolutionIn (box.to K) := by
  passed [check] at h
  intro ⟨x, solves, inBox⟩
  obtain ⟨X, member, hx⟩ := p.cut_has solves inBox
  have disjoint := h.2.2 X member
  have inImage := p.image_has_solution solves hx h.2.1 h.1
  have := hx i h.1
  in_field K at disjoint; simp only [Interval.Has] at inImage this; clear h; grind only

/-- M_ii v_i minus the sum over j ≠ i of abs(M_ij) v_j. -/
noncomputable def dominance (n : Nat) (M : Nat → Nat → K) (v : Nat → K) (i : Nat) : K :=
  (M i i + abs (M i i)) * v i - sum n fun j => abs (M i j) * v j

def Row.dominance (n : Nat) (r : Row) (v : Nat → Q) (i : Nat) : Q :=
  let d := r.entry i
  (d + d.abs) * v i - r.spread n v

theorem Row.dominance_le {n : Nat} (A : Nat → Row) {v : Nat → Q} (h : ∀ j < n, 0 ≤ (v j).to K) (i : Nat) :
    ((A i).dominance n v i).to K ≤ VerifiedLcp.dominance n (fun i => (A i).to K) (fun j => (v j).to K) i := by
  have := Row.le_spread K (A i) v h
  simp only [dominance, VerifiedLcp.dominance]; in_field K; grind only

/-- The difference of two solutions has the sign opposite to that of its product with M. -/
theorem Lcp.Solves.opposed {p : Lcp K} {x y : Nat → K} (hx : p.Solves x) (hy : p.Solves y) {i : Nat}
    (hi : i < p.n) : (x i - y i) * mulVec p.n p.M (fun j => x j - y j) i ≤ 0 := by
  have := (hx i hi).sign (hy i hi).1; have := (hy i hi).sign (hx i hi).1
  rw [← p.w_sub]; grind only

theorem Lcp.atMostOne_of_dominant {p : Lcp K} {v : Nat → K} (positive : ∀ i < p.n, 0 < v i)
    (dominant : ∀ i < p.n, 0 < dominance p.n p.M v i) : p.AtMostOne := by
  refine fun x y hx hy i hi => Classical.byContradiction fun differ => ?_
  have opposed := @Lcp.Solves.opposed _ _ _ _ _ hx hy
  obtain ⟨z, hz⟩ : ∃ z : Nat → K, ∀ j, x j - y j = z j := ⟨_, fun _ => rfl⟩
  simp only [hz] at opposed
  obtain ⟨t, ht, ⟨k, hk, touches⟩, bounded⟩ := exists_touching (z := z) positive hi (by have := hz i; grind only)
  have size : 0 < abs (z k) := touches ▸ mul_pos ht (positive k hk)
  have terms : (sum p.n fun j => if j = k then abs (z k) * (t * ((p.M k k + abs (p.M k k)) * v k)) else 0) ≤
      sum p.n fun j => z k * (p.M k j * z j) + abs (z k) * (t * (abs (p.M k j) * v j)) := sum_le fun j hj => by
    split
    next same => subst same; have : abs (z j) * abs (z j) = z j * z j := by grind only [abs]
                 apply Std.le_of_eq; grind only
    · have := abs_le.mp (abs_mul_le (Std.le_refl (abs (z k))) (abs_mul_le (Std.le_refl (abs (p.M k j))) (bounded j hj)))
      grind only
  rw [sum_single hk (by simp +contextual), if_pos rfl, ← sum_add, ← mul_sum, ← mul_sum, ← mul_sum] at terms
  have := mul_pos size (mul_pos ht (dominant k hk))
  have := opposed hk
  simp only [dominance, mulVec] at *; clear touches; grind only

def Contraction.check (p : LcpData) (weights : Vec) : Check Unit := do
  requireAll p.n (fun i => 0 < weights i) "contraction-weights-positive"
  requireAll p.n (fun i => 0 < (p.M i).dominance p.n weights i) "contraction-dominant"

variable (K) in
theorem Contraction.sound {p : LcpData} {weights : Vec} (h : check p weights = .ok ()) : (p.to K).AtMostOne := by
  passed [check] at h; in_field K at h
  exact Lcp.atMostOne_of_dominant (v := weights.to K) h.1 fun i hi =>
    Std.lt_of_lt_of_le (h.2 i hi) (Row.dominance_le p.M (fun j hj => Std.le_of_lt (h.1 j hj)) i)

end VerifiedLcp
