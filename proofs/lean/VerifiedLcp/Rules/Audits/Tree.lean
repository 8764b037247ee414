import VerifiedLcp.Rules.Audits.Residuals
import VerifiedLcp.Rules.Trees.Tree
/-! # A lower bound on the error, by a tree for an LCP that has a solution if the error is within the tolerance -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- An LCP in z, for a problem with `n` unknowns T z. A change d of that problem's w adds T'd to q. -/
structure Linear where
  n : Nat
  lcp : LcpData
  (T T' : Nat → Row)

namespace Linear
variable (r : Linear) (a : Tolerance)

/-- The LCP has a solution z, with T z near the answer, after a small change d. -/
def Allows (z d : Nat → K) : Prop :=
  (∀ b < r.lcp.n, Complementary (r.lcp.lower.to K b) (r.lcp.upper.to K b) (z b)
    ((r.lcp.to K).w z b + (r.T' b).apply r.n d)) ∧
  (∀ i < a.n, abs ((r.T i).apply r.lcp.n z - (a.answer i).to K) ≤ a.move.to K) ∧
  ∀ i < r.n, abs (d i) ≤ (a.slack i).to K

def Sound (P : Problem K) : Prop := a.n ≤ r.n ∧ ∀ y d, a.Allows P y d → ∃ z, r.Allows a z d

/-- After z come the `k` entries of d from `start` on, and an idle unknown for each side of the box. -/
def augmented (start k : Nat) : LcpData :=
  let L := r.lcp.n
  let size := L + k + a.n + a.n
  let blocks {α : Type} (own change low high : Nat → α) : Table α := table size fun b =>
    if b < L then own b else if b < L + k then change (start + (b - L))
    else if b < L + k + a.n then low (b - (L + k)) else high (b - (L + k + a.n))
  { n := size
    M := blocks (fun b => ((r.lcp.M b).window 0 L 0).add ((r.T' b).window start k L).withoutZeros) (fun _ => [])
      (fun i => (r.T i).withoutZeros.window 0 L 0) fun i => ((r.T i).withoutZeros.window 0 L 0).scale (-1)
    q := blocks r.lcp.q (fun _ => 0) (fun i => a.move - a.answer i) fun i => a.answer i + a.move
    lower := blocks r.lcp.lower (fun i => some (-a.slack i)) (fun _ => some 0) fun _ => some 0
    upper := blocks r.lcp.upper (fun i => some (a.slack i)) (fun _ => none) fun _ => none }

/-- An entry of d that cannot change gets no unknown. -/
def problem : LcpData :=
  let start := if 0 < a.change then 0 else a.n
  r.augmented a start ((if 0 < a.sideChange then r.n else a.n) - start)

variable {r a} {z d : Nat → K}

private theorem augmented_solves {start k : Nat} (h : r.Allows a z d) (le : start + k ≤ r.n)
    (still : ∀ j < r.n, ¬ (start ≤ j ∧ j < start + k) → d j = 0) : ∃ v, ((r.augmented a start k).to K).Solves v := by
  let v (b : Nat) : K := if b < r.lcp.n then z b else if b < r.lcp.n + k then d (start + (b - r.lcp.n)) else 0
  have own (row : Row) : (row.window 0 r.lcp.n 0).apply (r.lcp.n + k + a.n + a.n) v = row.apply r.lcp.n z := by
    rw [Row.apply_window _ (by omega)]; exact Row.apply_congr _ fun b hb => by simp [v, hb]
  have change (row : Row) := row.apply_moved (place := r.lcp.n) (size := r.lcp.n + k + a.n + a.n) (v := v)
    (by omega) le (fun j hj => by simp (disch := omega) only [v, if_pos, if_neg, Nat.add_sub_cancel_left]) still
  obtain ⟨solves, near, small⟩ := h
  refine ⟨v, fun b (hb : b < r.lcp.n + k + a.n + a.n) => ?_⟩
  show Complementary (Option.map _ _) (Option.map _ _) _ (Row.apply (r.lcp.n + k + a.n + a.n) _ v + Q.to K _)
  simp only [augmented, table_get]
  by_cases first : b < r.lcp.n
  · simp only [first, if_true, Row.apply_add, Row.apply_withoutZeros, own, change]
    rw [add_right_comm, show v b = z b from if_pos first]; exact solves b first
  by_cases second : b < r.lcp.n + k
  · simpa [first, second, v, Complementary, Between, add_zero, Std.lt_irrefl, abs_le]
      using small (start + (b - r.lcp.n)) (by omega)
  have idle {w : K} (h : 0 ≤ w) : Complementary ((some 0).map (Q.to K)) (none.map (Q.to K)) (v b) w := by
    simp [v, first, second, Complementary, Between, Std.not_lt.mpr h]
  by_cases third : b < r.lcp.n + k + a.n <;>
    simp only [first, second, third, if_true, if_false, Row.apply_scale, own, Row.apply_withoutZeros] <;> apply idle
  · have := abs_le.mp (near (b - (r.lcp.n + k)) (by omega)); rw [Q.to_sub]
    clear solves near small own change; grind only
  · have := abs_le.mp (near (b - (r.lcp.n + k + a.n)) (by omega)); in_field K
    clear solves near small own change; grind only

theorem Sound.forbids {P : Problem K} (sound : r.Sound a P) {steps : List Step}
    (h : Tree.check (r.problem a) [] [] steps = .ok ()) {y : Nat → K} : ¬ a.Allows P y d := fun allows => by
  obtain ⟨z, allows⟩ := sound.2 y d allows
  have le := sound.1
  refine (augmented_solves allows (by split <;> split <;> omega) fun j hj outside => ?_).elim
    (Tree.refutes h (LcpData.covers_own K rfl))
  have none : ¬ 0 < a.slack j := by unfold Tolerance.slack; grind only
  have := abs_le.mp (allows.2.2 j hj); in_field K at none; clear outside; grind only

/-- For an LCP whose first `n` unknowns are those of the problem. -/
def leading (n : Nat) (p : LcpData) : Linear := ⟨n, p, fun i => [(i, 1)], fun b => [(b, 1)]⟩

theorem leading_sound {p : LcpData} {L : Lcp K} (covers : p.Covers L) (exact : p.radii = none) (le : a.n ≤ p.n) :
    (leading p.n p).Sound a L.problem := by
  refine ⟨le, fun y d ⟨solves, near, small⟩ => ⟨y, fun b (hb : b < p.n) => ?_, fun i hi => ?_, covers.n ▸ small⟩⟩
  · simpa [leading, hb, one_mul, add_zero, covers.lower b hb, covers.upper b hb, covers.w_exact exact y hb]
      using solves b (Nat.lt_of_lt_of_eq hb covers.n.symm)
  · simpa [leading, Nat.lt_of_lt_of_le hi le, one_mul, add_zero] using near i hi

end Linear

def ContactData.linear (c : ContactData) (lifted : Bool) : Check Linear :=
  let c := c.splitting
  return ⟨c.n, ← c.reduced lifted, fun i => (c.T i).window 0 c.size 0, c.T'⟩

variable (K) in
theorem ContactData.linear_sound {c : ContactData} {lifted : Bool} {r : Linear} (h : c.linear lifted = .ok r)
    {a : Tolerance} (le : a.n ≤ c.n) : r.Sound a (c.problem K) := by
  passed [linear] at h; obtain ⟨_, reduced, rfl⟩ := h
  obtain ⟨normals, N, M, rfl, h⟩ := Splitting.reduced_sound K reduced
  refine ⟨le, fun y d ⟨solves, near, small⟩ => ?_⟩
  obtain ⟨z, same, solves⟩ := h.onto normals solves
  refine ⟨z, solves, fun i hi => ?_, small⟩
  simp only [Splitting.lcp, Row.apply_window _ (Nat.le_trans (Nat.le_of_eq (Nat.zero_add _)) h.le), Nat.zero_add]
  rw [← Splitting.x, same i (Nat.lt_of_lt_of_le hi le)]; exact near i hi

end VerifiedLcp
