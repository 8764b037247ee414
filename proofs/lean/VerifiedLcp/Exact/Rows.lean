import VerifiedLcp.Exact.Data
/-! # An exact row as a linear function on the field -/
namespace VerifiedLcp.Row
variable {K : Type} [OrderedField K] {n m i : Nat} {x y : Nat → K} (r s : Row)

/-- r'x, over the first `n` columns. -/
def apply (n : Nat) (r : Row) (x : Nat → K) : K := sum n fun j => r.to K j * x j

def withoutZeros (r : Row) : Row := r.filter (!·.2 == 0)

@[simp] theorem apply_nil : apply n [] x = 0 := sum_nil K x

@[simp] theorem apply_cons (a : Q) : apply n ((i, a) :: r) x = (if i < n then a.to K * x i else 0) + r.apply n x :=
  sum_cons K r a x

@[simp] theorem apply_add : (r.add s).apply n x = r.apply n x + s.apply n x := by
  simp only [apply, to_add, right_distrib, sum_add]

@[simp] theorem apply_scale (c : Q) : (r.scale c).apply n x = c.to K * r.apply n x := by
  simp only [apply, to_scale, mul_assoc, mul_sum]

@[simp] theorem apply_sub : (r.sub s).apply n x = r.apply n x - s.apply n x := by
  simp only [apply, to_sub, sum_sub]; exact sum_congr (by grind only)

@[simp] theorem apply_times (A : Nat → Row) : (r.times m A).apply n x = r.apply m fun k => (A k).apply n x := by
  simp only [apply, to_times]
  exact (mulVec_mulVec (A := fun _ => r.to K) (B := fun k => (A k).to K) (i := 0)).symm

@[simp] theorem apply_withoutZeros : r.withoutZeros.apply n x = r.apply n x := by
  unfold withoutZeros
  induction r with
  | nil => rfl
  | cons e r ih =>
    obtain ⟨j, a⟩ := e
    have := Q.beq_iff K a 0
    rw [List.filter_cons]; split <;> simp only [apply_cons, ih]
    simp_all [zero_mul, zero_add]

theorem apply_congr (h : Same n x y) : r.apply n x = r.apply n y := sum_congr fun j hj => by rw [h j hj]

theorem apply_zero (n : Nat) : r.apply n (fun _ => (0 : K)) = 0 := sum_zero fun _ _ => mul_zero _

theorem dot_eq (v : Nat → Q) : (r.dot n v).to K = r.apply n fun j => (v j).to K := to_dot K r v

theorem apply_sum : r.apply n (fun j => x j + y j) = r.apply n x + r.apply n y := by
  simp only [apply, left_distrib, sum_add]

/-- Only the listed columns matter. -/
theorem apply_congr_listed (h : ∀ e ∈ r, x e.1 = y e.1) : r.apply n x = r.apply n y := by
  induction r with
  | nil => simp
  | cons e r ih => simp_all [apply_cons r e.2 (i := e.1)]

/-- The entries of d outside the window are 0, and v has the others from `place` on. -/
theorem apply_moved {start k place size : Nat} {v d : Nat → K} (fits : place + k ≤ size)
    (le : start + k ≤ n) (same : ∀ j < k, v (place + j) = d (start + j))
    (still : ∀ j < n, ¬ (start ≤ j ∧ j < start + k) → d j = 0) :
    (r.window start k place).apply size v = r.apply n d := by
  unfold window
  induction r with
  | nil => simp
  | cons e r ih =>
    obtain ⟨j, c⟩ := e
    by_cases h : start ≤ j ∧ j < start + k
    · rw [List.filterMap_cons, if_pos h, apply_cons, apply_cons, ih, if_pos (by omega), if_pos (by omega),
        Nat.add_comm, same _ (by omega), Nat.add_sub_cancel' h.1]
    · rw [List.filterMap_cons, if_neg h, apply_cons, ih]; split <;> simp [mul_zero, zero_add, *]

theorem apply_window {place : Nat} (fits : place + m ≤ n) :
    (r.window 0 m place).apply n x = r.apply m fun j => x (place + j) :=
  r.apply_moved fits (by omega) (fun j _ => by rw [Nat.zero_add]) (by omega)

/-- The range of r'x, for x within `radius` of `mid`. -/
def range (n : Nat) (r : Row) (mid radius : Nat → Q) : Interval := .around (r.dot n mid) (r.spread n radius)

theorem range_near {mid radius : Nat → Q} (h : ∀ j < n, abs (x j - (mid j).to K) ≤ (radius j).to K) :
    abs (r.apply n x - (r.dot n mid).to K) ≤ (r.spread n radius).to K := by
  refine Std.le_trans (Std.le_of_eq (congrArg abs ?_)) (abs_le_spread r radius h)
  simp only [apply, to_dot, sum_sub]; exact sum_congr (by grind only)

/-- The range of w + r'y where N y + e = 0. Subtracting any combination Y of these equations changes nothing. -/
theorem combined_has {N : Nat → Row} {e radius : Nat → Q} (solves : ∀ i < n, (N i).apply n y + (e i).to K = 0)
    (small : ∀ j < n, abs (y j) ≤ (radius j).to K) (w : Q) (Y : Row) :
    (Interval.around (w - Y.dot n e) ((r.sub (Y.times n N)).spread n radius)).Has (w.to K + r.apply n y) := by
  refine Interval.has_around.mpr (Std.le_trans (Std.le_of_eq (congrArg abs ?_)) (abs_le_spread _ _ small))
  have zero : Y.apply n (fun i => (N i).apply n y + (e i).to K) = 0 := (Y.apply_congr solves).trans (Y.apply_zero _)
  rw [← apply]
  simp only [apply_sum, apply_sub, apply_times, Q.to_sub, dot_eq] at zero ⊢
  clear solves small; grind only

end VerifiedLcp.Row
