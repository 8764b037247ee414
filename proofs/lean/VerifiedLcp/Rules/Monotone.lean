import VerifiedLcp.Rules.Minmax
/-! # The monotone rule: a definite matrix gives one solution, near any point with a small residual -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {A : Nat → Nat → K} {R S : Nat → K} {μ : K}

def Symmetric (n : Nat) (A : Nat → Nat → K) : Prop := ∀ i < n, ∀ j < n, A i j = A j i

theorem form_eq (A : Nat → Nat → K) (y : Nat → K) :
    form n A y = sum n fun i => sum n fun j => y i * (A i j * y j) := by simp only [form, mulVec, mul_sum]

/-- Gershgorin's bound. -/
theorem form_of_dominant {μ : Nat → K} (symmetric : Symmetric n A)
    (dominant : ∀ i < n, μ i ≤ dominance n A (fun _ => 1) i) (y : Nat → K) :
    (sum n fun i => μ i * (y i * y i)) ≤ form n A y := by
  have swap : (sum n fun i => sum n fun j => abs (A i j) * (y j * y j)) =
      sum n fun i => sum n fun j => abs (A i j) * (y i * y i) := by
    rw [sum_comm]; exact sum_congr fun i hi => sum_congr fun j hj => by rw [symmetric i hi j hj]
  have rows : (sum n fun i => 2 * (μ i * (y i * y i)) + sum n fun j => abs (A i j) * (y i * y i)) ≤
      sum n fun i => 2 * (sum n fun j => y i * (A i j * y j)) + sum n fun j => abs (A i j) * (y j * y j) := by
    refine sum_le fun i hi => ?_
    have diagonal := term_le_sum (i := i) (n := n) (f := fun j =>
      2 * (y i * (A i j * y j)) + abs (A i j) * (y j * y j) + abs (A i j) * 1 * (y i * y i)) (fun j _ => by
        have plus := mul_nonneg (abs_nonneg (A i j)) (mul_self_nonneg (y i + y j))
        have minus := mul_nonneg (abs_nonneg (A i j)) (mul_self_nonneg (y i - y j))
        unfold abs at *; split <;> simp only [*, if_true, if_false] at plus minus <;> grind only) hi
    have := mul_le_mul_of_nonneg_right (dominant i hi) (mul_self_nonneg (y i))
    rw [← sum_add, ← sum_add, ← mul_sum] at diagonal
    simp only [dominance, ← sum_mul] at *; clear swap dominant symmetric; grind only
  rw [← sum_add, ← sum_add, swap, ← mul_sum, ← mul_sum, ← form_eq] at rows
  clear swap; grind only

/-- y' diag(R) A diag(S) y ≥ μ y'y, with R, S and μ positive. -/
structure Definite (n : Nat) (A : Nat → Nat → K) (R S : Nat → K) (μ : K) : Prop where
  rows : ∀ i < n, 0 < R i
  columns : ∀ i < n, 0 < S i
  modulus : 0 < μ
  bound : ∀ y : Nat → K, μ * (sum n fun i => y i * y i) ≤ form n (fun i j => R i * (A i j * S j)) y

theorem Definite.bound_unscaled (h : Definite n A R S μ) (z : Nat → K) :
    ∃ y : Nat → K, (∀ i < n, z i = S i * y i) ∧
      μ * (sum n fun i => y i * y i) ≤ sum n fun i => R i * (y i * mulVec n A z i) := by
  obtain ⟨y, hy⟩ : ∃ y : Nat → K, ∀ i < n, z i = S i * y i :=
    ⟨fun i => z i / S i, fun i hi => by have := h.columns i hi; grind only⟩
  refine ⟨y, hy, Std.le_trans (h.bound y) (Std.le_of_eq (sum_congr fun i _ => ?_))⟩
  rw [mulVec_congr (A := A) hy]; clear hy; termwise

/-- The error bound, squared so that it needs no roots. -/
theorem Definite.error_bound (h : Definite n A R S μ) {z e : Nat → K} {δ : K} (nonnegative : 0 ≤ δ)
    (residual : ∀ i < n, z i * mulVec n A z i ≤ abs (z i) * e i)
    (small : (sum n fun i => R i * e i * (R i * e i)) ≤ μ * δ * (μ * δ)) :
    ∀ i < n, abs (z i) ≤ δ * S i := by
  obtain ⟨y, hy, bound⟩ := h.bound_unscaled z
  have size (i) (hi : i < n) : abs (z i) = S i * abs (y i) := by
    rw [hy i hi, abs_mul, abs_of_nonneg (Std.le_of_lt (h.columns i hi))]
  have terms : (sum n fun i => 2 * μ * (R i * (y i * mulVec n A z i))) ≤
      sum n fun i => μ * μ * (y i * y i) + R i * e i * (R i * e i) := sum_le fun i hi => by
    have scaled := residual i hi
    rw [size i hi, hy i hi] at scaled
    have : y i * mulVec n A z i ≤ abs (y i) * e i := le_of_mul_le (h.columns i hi) (by clear hy size; grind only)
    have := mul_le_mul_of_nonneg_left this (Std.le_of_lt (mul_pos h.modulus (h.rows i hi)))
    have := mul_self_nonneg (μ * abs (y i) - R i * e i)
    rw [show y i * y i = abs (y i) * abs (y i) by unfold abs; split <;> grind only]
    clear hy size residual; grind only
  rw [← sum_add, ← mul_sum, ← mul_sum] at terms
  have := mul_le_mul_of_nonneg_left bound (Std.le_of_lt h.modulus)
  have total : (sum n fun i => y i * y i) ≤ δ * δ :=
    le_of_mul_le (mul_pos h.modulus h.modulus) (by clear hy size residual; grind only)
  intro i hi
  rw [size i hi, mul_comm]
  exact mul_le_mul_of_nonneg_right (abs_le_of_mul_self_le nonnegative
    (Std.le_trans (term_le_sum (fun j _ => mul_self_nonneg (y j)) hi) total)) (Std.le_of_lt (h.columns i hi))

theorem Definite.eq_zero (h : Definite n A R S μ) {z : Nat → K} (opposed : ∀ i < n, z i * mulVec n A z i ≤ 0) :
    ∀ i < n, z i = 0 := fun i hi => by
  have := h.error_bound (z := z) (e := fun _ => 0) (Std.le_refl 0)
    (by simpa only [mul_zero]) (by rw [sum_zero (by grind only)]; grind only) i hi
  rw [abs_le] at this; grind only

theorem Definite.reversesNoSign (h : Definite n A R S μ) : ReversesNoSign n A := fun _ => h.eq_zero

theorem Definite.atMostOne {p : Lcp K} (h : Definite p.n p.M R S μ) : p.AtMostOne := h.reversesNoSign.atMostOne

private theorem loosened {l u : Option K} {c r s x w : K} (hc : Between l u c) (near : abs (c - x) ≤ r) (wider : r < s)
    (h : Complementary (some (clamp l u (c - s))) (some (clamp l u (c + s))) x w) : Complementary l u x w := by
  rw [abs_le] at near; by_bounds l u

private theorem residual_bound {l u : Option K} {c x w e : K} (hc : Between l u c) (hx : Between l u x)
    (he : (l ≠ some c → w ≤ e) ∧ (u ≠ some c → -w ≤ e)) : (c - x) * w ≤ abs (c - x) * e := by
  have : 0 < c - x → w ≤ e := by by_bounds l u
  have : c - x < 0 → -w ≤ e := by by_bounds l u
  have := (mul_sign (c - x) (e - w)).2; have := (mul_sign (x - c) (e + w)).2
  clear he; unfold abs; split <;> grind only

/-- Solve on a box that is wider than the error bound. Its artificial bounds are then not reached. -/
theorem Definite.solution_near {p : Lcp K} (h : Definite p.n p.M R S μ) {c e : Nat → K} {δ : K}
    (within : ∀ i < p.n, Between (p.lower i) (p.upper i) (c i)) (nonnegative : 0 ≤ δ)
    (residual : ∀ i < p.n, (p.lower i ≠ some (c i) → p.w c i ≤ e i) ∧ (p.upper i ≠ some (c i) → -p.w c i ≤ e i))
    (small : (sum p.n fun i => R i * e i * (R i * e i)) ≤ μ * δ * (μ * δ)) :
    ∃ x, p.Solves x ∧ ∀ i < p.n, abs (c i - x i) ≤ δ * S i := by
  let Y : Box K := ⟨fun i => clamp (p.lower i) (p.upper i) (c i - (δ * S i + 1)),
    fun i => clamp (p.lower i) (p.upper i) (c i + (δ * S i + 1))⟩
  have hc : Y.Has p.n c := fun i hi => by
    have := mul_nonneg nonnegative (Std.le_of_lt (h.columns i hi))
    rw [← (within i hi).clamp_eq]; exact ⟨clamp_mono _ _ (by grind only), clamp_mono _ _ (by grind only)⟩
  obtain ⟨x, solves⟩ := exists_solution_on_box p.affine Y fun i hi => Std.le_trans (hc i hi).1 (hc i hi).2
  have near := h.error_bound (z := fun i => c i - x i) nonnegative (fun i hi => by
    have ordered := (within i hi).ordered
    have hx := (ordered.between_clamp _).of_le (ordered.between_clamp _)
      ⟨(solves i hi).1.1 _ rfl, (solves i hi).1.2 _ rfl⟩
    have := residual_bound (within i hi) hx (residual i hi)
    have := (solves i hi).sign (y := c i) (by simpa [Between] using hc i hi)
    rw [← p.w_sub]; clear residual; grind only) small
  exact ⟨x, fun i hi => loosened (within i hi) (near i hi) (by grind only) (solves i hi), near⟩

structure MonotoneWitness where
  (rowScale columnScale : Vec)
  factor : Mat
  modulus : Q

namespace MonotoneWitness
variable (d : MonotoneWitness)

/-- The row sums of the symmetric part of diag(rowScale) Δ diag(columnScale), where Δ is the radius of M. -/
def uncertainty (n : Nat) : Option Radii → Vec
  | none => default
  | some r =>
    let rows := r.times n d.columnScale
    let columns := (r.transpose n).times n d.rowScale
    table n fun i => (d.rowScale i * rows i + d.columnScale i * columns i) / 2

private theorem to_uncertainty (radii : Option Radii) {i : Nat} (hi : i < n) :
    (d.uncertainty n radii i).to K = sum n fun j =>
      (d.rowScale.to K i * ((radii.getD default).entry K i j * d.columnScale.to K j) +
        d.rowScale.to K j * ((radii.getD default).entry K j i * d.columnScale.to K i)) / 2 * 1 := by
  cases radii
  · rw [sum_zero fun _ _ => by simp only [Option.getD, Radii.default_entry]; grind only]; exact Q.to_zero K
  · simp only [uncertainty, Option.getD, Vec.to]; in_field K
    rw [Radii.to_transpose_times _ _ hi, Radii.to_times, Lean.Grind.Field.div_eq_mul_inv]; termwise

/-- With N = diag(rowScale) A diag(columnScale), the matrix (N + N')/2 - F'F is diagonally dominant. -/
def check (n : Nat) (A : Mat) (radii : Option Radii := none) : Check Unit := do
  requireAll n (fun i => 0 < d.rowScale i) "monotone-row-scale-positive"
  requireAll n (fun i => 0 < d.columnScale i) "monotone-column-scale-positive"
  require (0 < d.modulus) "monotone-modulus-positive"
  let N := table n fun i => ((A i).scaleColumns d.columnScale).scale (d.rowScale i / 2)
  let N' := Mat.transpose n n N
  let F' := Mat.transpose n n d.factor
  let uncertainty := d.uncertainty n radii
  requireAll n (fun i => d.modulus + uncertainty i ≤
    (((N i).add (N' i)).sub ((F' i).times n d.factor)).dominance n (fun _ => 1) i) "monotone-dominant"

private theorem form_of_split {N F E : Nat → Nat → K}
    (split : ∀ i < n, ∀ j < n, E i j = (N i j + N j i) / 2 - sum n fun k => F k i * F k j) (y : Nat → K) :
    form n E y ≤ form n N y := by
  have squares : 0 ≤ form n (fun i j => sum n fun k => F k i * F k j) y := by
    simp only [form, ← mulVec_mulVec (A := fun i k => F k i)]
    rw [sum_mulVec]; exact sum_nonneg fun _ _ => mul_self_nonneg _
  have flipped : form n (fun i j => N j i) y = form n N y := by rw [form_eq, form_eq, sum_comm]; termwise
  have : 2 * form n E y + 2 * form n (fun i j => sum n fun k => F k i * F k j) y =
      form n N y + form n (fun i j => N j i) y := by
    simp only [form_eq, mul_sum (2 : K), sum_add]
    refine sum_congr fun i hi => sum_congr fun j hj => ?_
    rw [split i hi j hj]; clear split flipped squares; grind only
  clear split; grind only

variable {d} in
/-- Every matrix within the radii is definite. -/
theorem definite {M : Mat} {radii : Option Radii} (h : d.check n M radii = .ok ())
    (covers : (radii.getD default).Covers n M A) :
    Definite n A (d.rowScale.to K) (d.columnScale.to K) (d.modulus.to K) := by
  passed [check] at h; in_field K at h
  obtain ⟨rows, columns, modulus, dominant⟩ := h
  let N := fun i => ((M i).scaleColumns d.columnScale).scale (d.rowScale i / 2)
  let E := fun i => ((N i).add (Mat.transpose n n N i)).sub ((Mat.transpose n n d.factor i).times n d.factor)
  let scaled (A : Nat → Nat → K) := fun i j => d.rowScale.to K i * (A i j * d.columnScale.to K j)
  let rest (A : Nat → Nat → K) := fun i j =>
    (scaled A i j + scaled A j i) / 2 - sum n fun k => d.factor.to K k i * d.factor.to K k j
  have split (i) (hi : i < n) (j) (hj : j < n) : (E i).to K j = rest (M.to K) i j := by
    simp only [E, Row.to_sub, Row.to_add, Row.to_times, Mat.to_transpose K _ hj hi, Mat.sum_transpose K _ _ hi]
    simp only [N, rest, scaled, Mat.to, Vec.to]; in_field K; clear dominant rows columns covers; grind only
  have near (i) (hi : i < n) (j) (hj : j < n) :=
    abs_le.mp <| abs_mul_le (Std.le_of_eq (abs_of_nonneg (Std.le_of_lt (rows i hi))))
      (abs_mul_le (covers i hi j hj) (Std.le_of_eq (abs_of_nonneg (Std.le_of_lt (columns j hj)))))
  refine ⟨rows, columns, modulus, fun y => ?_⟩
  rw [mul_sum]
  refine Std.le_trans (form_of_dominant (A := rest A) (fun i _ j _ => ?_) (fun i hi => ?_) y)
    (form_of_split (fun _ _ _ _ => rfl) y)
  · simp only [rest]; rw [add_comm]
    exact congrArg _ (sum_congr fun _ _ => mul_comm ..)
  · have own := Row.dominance_le (K := K) (n := n) E (v := fun _ => 1) (by simp [zero_le_one]) i
    rw [Q.to_one] at own
    have own := Std.le_trans (dominant i hi) own
    rw [to_uncertainty d radii hi] at own
    refine Std.le_trans ((by grind only : ∀ a b c : K, a + b ≤ c → a ≤ c - b) _ _ _ own)
      (dominance_near hi (fun _ _ => zero_le_one) fun j hj => ?_)
    have := near i hi j hj; have := near j hj i hi
    simp only [split i hi j hj, rest, scaled, abs_le, Vec.to]
    clear own near split dominant rows columns covers; grind only

variable (K) {d} in
theorem sound {A : Mat} (h : d.check n A = .ok ()) :
    Definite n (A.to K) (d.rowScale.to K) (d.columnScale.to K) (d.modulus.to K) :=
  definite h (Radii.default_covers K n A)

/-- The scaled residual is at most modulus * distance. -/
def checkResidual (n : Nat) (e : Nat → Q) (distance : Q) : Check Unit := do
  require (0 ≤ distance) "distance-nonnegative"
  let scaled := table n fun i => d.rowScale i * e i
  require (total n (fun i => scaled i * scaled i) ≤ d.modulus * distance * (d.modulus * distance))
    "monotone-residual"

end MonotoneWitness

/-- The bound on which a solution sits if the range of w has a strict sign, or else `X`. -/
def settle (l u : Option Q) (range X : Interval) : Interval :=
  match if 0 < range.lo then l else if range.hi < 0 then u else none with
  | some a => ⟨a, a⟩
  | none => X

theorem settle_has {l u : Option Q} {range X : Interval} {x w : K}
    (h : Complementary (l.map (Q.to K)) (u.map (Q.to K)) x w) (hw : range.Has w) (hx : X.Has x) :
    (settle l u range X).Has x := by
  unfold settle; split
  next a bound =>
    suffices a.to K = x from this ▸ Interval.has_point a
    obtain ⟨-, low, high⟩ := h
    have := Q.lt_iff K 0 range.lo; have := Q.lt_iff K range.hi 0
    rw [Q.to_zero] at *; unfold Interval.Has at hw; grind
  · exact hx

/-- The existence rule, for a witness `d` that has been checked. -/
def Monotone.check (p : LcpData) (d : MonotoneWitness) (c : Vec) (distance : Q) : Check BoxData := do
  p.checkWithin c "centre-bounds"
  let w := table p.n (p.w c)
  let error := p.error fun j => (c j).abs
  d.checkResidual p.n (fun i => max (if p.lower i == some (c i) then 0 else max 0 (w i + error i))
    (if p.upper i == some (c i) then 0 else error i - w i)) distance
  let X := table p.n fun i => p.clampEnds i (.around (c i) (distance * d.columnScale i))
  let m := p.model X
  return table p.n fun i => settle (p.lower i) (p.upper i) (p.range m i) (X i)

theorem Monotone.sound {p : LcpData} {L : Lcp K} {d : MonotoneWitness} {c : Vec} {distance : Q} {G : BoxData}
    (definite : d.check p.n p.M p.radii = .ok ()) (h : check p d c distance = .ok G) (covers : p.Covers L) :
    L.SolutionIn (G.to K) := by
  passed [check, MonotoneWitness.checkResidual] at h
  obtain ⟨within, ⟨nonnegative, small⟩, rfl⟩ := h
  rw [Q.le_iff K] at small nonnegative
  simp only [to_total, Q.to_mul, Q.to_zero] at small nonnegative
  obtain ⟨x, solves, near⟩ := Definite.solution_near (p := p.withData L.M L.q) (d.definite definite covers.M)
    (LcpData.within_of_check K within) nonnegative (fun i hi => by
      have moved := abs_le.mp <| covers.withData.w_within_error (x := fun j => (c j).to K) (size := fun j => (c j).abs)
        (fun _ _ => Std.le_of_eq (Q.to_abs ..).symm) hi
      rw [← p.to_w] at moved
      clear small; simp only [Q.to_max, Q.to_ite, Q.to_add, Q.to_sub, Q.to_zero, Bounds.to]
      have := Q.bound_beq_iff K (p.lower i) (some (c i)); have := Q.bound_beq_iff K (p.upper i) (some (c i))
      simp only [Option.map_some] at *; grind) small
  have hx (i) (hi : i < p.n) : (p.clampEnds i (.around (c i) (distance * d.columnScale i))).Has (x i) := by
    rw [← (solves i hi).1.clamp_eq]
    refine p.has_clamp i (Interval.has_around.mpr ?_)
    have := near i hi; simp only [abs_le, Q.to_mul, Vec.to] at this ⊢; clear small near; grind only
  refine covers.solutionIn_iff.mpr ⟨x, solves, fun i hi => ?_⟩
  simp only [table_get]
  exact settle_has (solves i hi)
    (covers.withData.range_has (by simp only [BoxData.to, table_get]; exact hx) hi) (hx i hi)

end VerifiedLcp
