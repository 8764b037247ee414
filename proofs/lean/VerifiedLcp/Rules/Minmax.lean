import VerifiedLcp.Algebra.BoxTheorem
import VerifiedLcp.Rules.AffineModel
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

/-- Moving the entries of a row costs at most the weighted sum of the moves. -/
theorem dominance_near {n i : Nat} {A B : Nat → Nat → K} {v Δ : Nat → K} (hi : i < n) (nonnegative : ∀ j < n, 0 ≤ v j)
    (near : ∀ j < n, abs (B i j - A i j) ≤ Δ j) :
    dominance n A v i - (sum n fun j => Δ j * v j) ≤ dominance n B v i := by
  have terms := sum_le (n := n)
    (f := fun j => (if j = i then (A i i + abs (A i i) - (B i i + abs (B i i))) * v i else 0) + abs (B i j) * v j)
    (g := fun j => abs (A i j) * v j + Δ j * v j) fun j hj => by
      have near := near j hj
      split
      next same =>
        subst same
        have := mul_le_mul_of_nonneg_right (show A j j - B j j ≤ Δ j by grind only [abs]) (nonnegative j hj)
        grind only
      · have := mul_le_mul_of_nonneg_right (show abs (B i j) ≤ abs (A i j) + Δ j by grind only [abs]) (nonnegative j hj)
        grind only
  rw [← sum_add, ← sum_add, sum_single hi (by simp +contextual), if_pos rfl] at terms
  simp only [dominance]; clear near nonnegative; grind only

/-- A reverses the sign of no vector but 0. These are the P-matrices. -/
def ReversesNoSign (n : Nat) (A : Nat → Nat → K) : Prop :=
  ∀ z : Nat → K, (∀ i < n, z i * mulVec n A z i ≤ 0) → ∀ i < n, z i = 0

/-- The difference of two solutions has the sign opposite to that of its product with M. -/
theorem Lcp.Solves.opposed {p : Lcp K} {x y : Nat → K} (hx : p.Solves x) (hy : p.Solves y) {i : Nat}
    (hi : i < p.n) : (x i - y i) * mulVec p.n p.M (fun j => x j - y j) i ≤ 0 := by
  have := (hx i hi).sign (hy i hi).1; have := (hy i hi).sign (hx i hi).1
  rw [← p.w_sub]; grind only

theorem ReversesNoSign.atMostOne (h : ReversesNoSign L.n L.M) : L.AtMostOne :=
  fun _ _ hx hy i hi => sub_eq_zero_iff.mp (h _ (fun _ => hx.opposed hy) i hi)

theorem ReversesNoSign.of_dominant {n : Nat} {v : Nat → K} (positive : ∀ i < n, 0 < v i)
    (dominant : ∀ i < n, 0 < dominance n M v i) : ReversesNoSign n M := by
  refine fun z opposed i hi => Classical.byContradiction fun nonzero => ?_
  obtain ⟨t, ht, ⟨k, hk, touches⟩, bounded⟩ := exists_touching positive hi nonzero
  have size : 0 < abs (z k) := touches ▸ mul_pos ht (positive k hk)
  have terms : (sum n fun j => if j = k then abs (z k) * (t * ((M k k + abs (M k k)) * v k)) else 0) ≤
      sum n fun j => z k * (M k j * z j) + abs (z k) * (t * (abs (M k j) * v j)) := sum_le fun j hj => by
    split
    next same => subst same; have : abs (z j) * abs (z j) = z j * z j := by grind only [abs]
                 apply Std.le_of_eq; grind only
    · have := abs_le.mp (abs_mul_le (Std.le_refl (abs (z k))) (abs_mul_le (Std.le_refl (abs (M k j))) (bounded j hj)))
      grind only
  rw [sum_single hk (by simp +contextual), if_pos rfl, ← sum_add, ← mul_sum, ← mul_sum, ← mul_sum] at terms
  have := mul_pos size (mul_pos ht (dominant k hk))
  have := opposed k hk
  simp only [dominance, mulVec] at *; clear touches; grind only

def Contraction.check (p : LcpData) (weights : Vec) : Check Unit := do
  requireAll p.n (fun i => 0 < weights i) "contraction-weights-positive"
  let moved := p.radius.times p.n weights
  requireAll p.n (fun i => moved i < (p.M i).dominance p.n weights i) "contraction-dominant"

theorem Contraction.sound {weights : Vec} (h : check p weights = .ok ()) (covers : p.radius.Covers p.n p.M M) :
    ReversesNoSign p.n M := by
  passed [check] at h; in_field K at h; simp only [Radii.to_times] at h
  have nonnegative (j) (hj : j < p.n) := Std.le_of_lt (h.1 j hj)
  refine .of_dominant h.1 fun i hi => ?_
  have dominant := Std.lt_of_lt_of_le (h.2 i hi) (Row.dominance_le p.M nonnegative i)
  have := dominance_near (A := fun i => (p.M i).to K) hi nonnegative (covers i hi)
  clear h covers nonnegative; grind only

end VerifiedLcp
