import VerifiedLcp.Algebra.Definite
import VerifiedLcp.Algebra.QuadraticForms
import VerifiedLcp.Rules.Uniqueness.Contraction
/-! # The uniqueness rule `monotone`: after scaling, every M within the radius is positive definite -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {A : Nat → Nat → K}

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

theorem to_uncertainty (radii : Option Radii) {i : Nat} (hi : i < n) :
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
  have flipped := form_transpose (n := n) N y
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

/-- The radius of q does not matter to the monotone rule. -/
theorem MonotoneWitness.check_of_radius {d : MonotoneWitness} {n : Nat} {M : Mat} {r r' : Option Radii}
    (h : d.check n M r = .ok ())
    (same : (r'.getD default).M = (r.getD default).M ∧ (r'.getD default).constant = (r.getD default).constant) :
    d.check n M r' = .ok () := by
  passed [check] at h ⊢
  refine ⟨h.1, h.2.1, h.2.2.1, fun i hi => ?_⟩
  simpa only [Q.le_iff Rat, Q.to_add, d.to_uncertainty (K := Rat) _ hi, Radii.entry, same] using h.2.2.2 i hi

end VerifiedLcp
