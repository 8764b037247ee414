import VerifiedLcp.Exact.Data
/-!
# Every problem within the radii

`p.withData M q` has the size and the bounds of `p` by definition, which makes it the easier to reason about.
Each problem that `p` covers has the same solutions as one of these.
-/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n i j : Nat}

namespace Radii
variable (r : Radii)

variable (K) in
/-- The radius of entry (i, j) of M. -/
abbrev entry (i j : Nat) : K := r.M.to K i j + r.constant.to K

/-- The matrix B is within the radii of A. -/
abbrev Covers (n : Nat) (A : Mat) (B : Nat → Nat → K) : Prop :=
  ∀ i < n, ∀ j < n, abs (B i j - A.to K i j) ≤ r.entry K i j

/-- The product of the radius of M with v. -/
def times (n : Nat) (v : Nat → Q) : Vec :=
  let shared := if r.constant == 0 then 0 else r.constant * total n v
  table n fun i => (r.M i).dot n v + shared

def transpose (n : Nat) : Radii := { r with M := Mat.transpose n n r.M }

theorem to_times (v : Nat → Q) : (r.times n v i).to K = sum n fun j => r.entry K i j * (v j).to K := by
  simp only [times, right_distrib, ← sum_add, ← mul_sum, Mat.to]; in_field K
  have := Q.beq_iff K r.constant 0; rw [Q.to_zero] at this; grind only

theorem to_transpose_times (v : Nat → Q) (hj : j < n) :
    ((r.transpose n).times n v j).to K = sum n fun i => r.entry K i j * (v i).to K := by
  rw [to_times]; exact sum_congr fun i hi => by simp only [entry, transpose, Mat.to, Mat.to_transpose K _ hi hj]

@[simp] theorem default_entry : (default : Radii).entry K i j = 0 := by
  show 0 + (0 : Q).to K = 0
  rw [Q.to_zero, add_zero]

@[simp] theorem default_q : ((default : Radii).q i).to K = 0 := Q.to_zero K

variable (K) in
theorem default_covers (n : Nat) (A : Mat) : (default : Radii).Covers n A (A.to K) := fun _ _ _ _ => by
  rw [default_entry]; grind [abs]

end Radii

namespace LcpData
variable (p : LcpData)

/-- The problem with the size and the bounds of `p`, and this M and q. -/
abbrev withData (M : Nat → Nat → K) (q : Nat → K) : Lcp K := ⟨p.n, M, q, p.lower.to K, p.upper.to K⟩

/-- How far the radii can move each entry of w, where abs(x) ≤ `size`. -/
def error (size : Nat → Q) : Vec :=
  match p.radii with
  | none => default
  | some r => let moved := r.times p.n (table p.n size); table p.n fun i => moved i + r.q i

theorem to_error (size : Nat → Q) : (p.error size i).to K =
    (sum p.n fun j => p.radius.entry K i j * (size j).to K) + (p.radius.q i).to K := by
  unfold error radius
  cases p.radii
  · simp only [Option.getD, Radii.default_entry, Radii.default_q, zero_mul, sum_zero fun _ _ => rfl, add_zero]
    exact Q.to_zero K
  · simp only [table_get, Q.to_add, Radii.to_times, Option.getD]

/-- The matrix is within the radius of M. Neither q nor the bounds matter. -/
abbrev CoversMatrix (M : Nat → Nat → K) : Prop := p.radius.Covers p.n p.M M

def exactMatrix : Bool := p.radius.constant == 0 && (List.range p.n).all fun i => (p.radius.M i).isZero

variable {p} in
theorem eq_of_exactMatrix {M : Nat → Nat → K} (exact : p.exactMatrix = true) (near : p.CoversMatrix M) :
    ∀ i < p.n, ∀ j < p.n, M i j = p.M.to K i j := fun i hi j hj => by
  simp only [exactMatrix, Bool.and_eq_true, List.all_eq_true, List.mem_range, Q.beq_iff K, Q.to_zero] at exact
  have := abs_le.mp (near i hi j hj)
  simp only [Radii.entry, exact.1, Mat.to, Row.to_of_isZero K (exact.2 i hi)] at this ⊢
  clear exact near; grind only

namespace Covers
variable {p} {L : Lcp K} (h : p.Covers L) {x : Nat → K} {X : Box K}
include h

theorem withData : p.Covers (p.withData L.M L.q) := ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, h.M, h.q⟩

theorem w_eq : L.w = (p.withData L.M L.q).w := by unfold Lcp.w; rw [h.n]

theorem solves_iff : L.Solves x ↔ (p.withData L.M L.q).Solves x := by
  simp +contextual only [Lcp.Solves, h.w_eq, h.n, h.lower, h.upper]

theorem solutionIn_iff : L.SolutionIn X ↔ (p.withData L.M L.q).SolutionIn X := by
  simp only [Lcp.SolutionIn, h.solves_iff, h.n]

theorem atMostOneIn_iff : L.AtMostOneIn X ↔ (p.withData L.M L.q).AtMostOneIn X := by
  show (∀ x y, L.Solves x → L.Solves y → X.Has L.n x → X.Has L.n y → Same L.n x y) ↔ _
  simp only [h.solves_iff, h.n]; rfl

/-- The radii move entry i of w by at most their product with abs(x), plus the radius of q. -/
theorem w_near {size : Nat → K} (small : ∀ j < p.n, abs (x j) ≤ size j) (hi : i < p.n) :
    abs (L.w x i - (p.to K).w x i) ≤ (sum p.n fun j => p.radius.entry K i j * size j) + (p.radius.q i).to K := by
  have moved := abs_sum_le fun j hj => abs_mul_le (h.M i hi j hj) (small j hj)
  have shift := h.q i hi
  rw [show (sum p.n fun j => (L.M i j - p.M.to K i j) * x j) = mulVec p.n L.M x i - mulVec p.n (p.M.to K) x i by
    clear small shift; termwise] at moved
  simp only [abs_le, Lcp.w, h.n, Radii.entry, Vec.to] at moved shift ⊢; clear small; grind only

theorem w_within_error {size : Nat → Q} (small : ∀ j < p.n, abs (x j) ≤ (size j).to K) (hi : i < p.n) :
    abs (L.w x i - (p.to K).w x i) ≤ (p.error size i).to K := p.to_error (K := K) size ▸ h.w_near small hi

theorem w_exact (exact : p.radii = none) (x : Nat → K) (hi : i < p.n) : L.w x i = (p.to K).w x i := by
  have := abs_le.mp (h.w_near (x := x) (fun _ _ => Std.le_refl _) hi)
  simp only [radius, exact, Option.getD, Radii.default_entry, Radii.default_q, zero_mul,
    sum_zero fun _ _ => rfl] at this
  grind only

/-- Without radii, every covered problem has the solutions of `p.to K`. -/
theorem solves_exact (exact : p.radii = none) : L.Solves x ↔ (p.to K).Solves x := by
  simp +contextual only [Lcp.Solves, h.w_exact exact, h.n, h.lower, h.upper]

end Covers
end LcpData
end VerifiedLcp
