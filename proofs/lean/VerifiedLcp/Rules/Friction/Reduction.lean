import VerifiedLcp.Rules.Friction.Splitting
import VerifiedLcp.Rules.Reduction
/-! # A problem with friction, or with M in factors, as a plain LCP -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

namespace ContactData
variable (c : ContactData)

/-- The rows of J' T. -/
def right (T : Nat → Row) : Mat :=
  let J' := Mat.transpose c.n c.columns c.J
  table c.columns fun a => (J' a).times c.n T

/-- The rows of M T. -/
def product (T : Nat → Row) : Mat :=
  match c.W with
  | none => table c.n fun i => ((c.J i).times c.n T).withoutZeros
  | some W =>
    let right := c.right T
    table c.n fun i => (((c.J i).times c.columns W).times c.columns right).withoutZeros

variable {c} {T : Nat → Row} {s : Nat} {x z : Nat → K} {W : Mat}

theorem mulVec_factors (e : c.W = some W) (i : Nat) : mulVec c.n (c.to K).M x i = (c.J i).apply c.columns fun a =>
    (W a).apply c.columns fun b => (Mat.transpose c.n c.columns c.J b).apply c.n x := by
  refine Eq.trans ?_ (Row.apply_congr _ fun a _ => Row.apply_congr _ fun b hb => (Mat.sum_transpose K _ _ hb).symm)
  show _ = mulVec _ (c.J.to K) (mulVec _ (W.to K) (mulVec c.n (fun b j => c.J.to K j b) x)) i
  rw [funext fun a => mulVec_mulVec (m := c.columns) (n := c.n) (A := W.to K) (B := fun b j => c.J.to K j b) (x := x)
    (i := a), mulVec_mulVec]
  simp only [e]; rfl

theorem apply_product (i : Nat) : (c.product T i).apply s z = mulVec c.n (c.to K).M (fun j => (T j).apply s z) i := by
  unfold product; split
  next e => simp only [table_get, Row.apply_withoutZeros, Row.apply_times, e]; rfl
  next e => simp only [mulVec_factors e, right, table_get, Row.apply_withoutZeros, Row.apply_times]

end ContactData

namespace Splitting
variable (c : Splitting)

def lcp (N : Nat) (M : Nat → Row) : LcpData where
  n := N
  M := table N fun b => (M b).withoutZeros
  q := table N fun b => (c.T' b).dot c.n c.q
  lower := table N c.low
  upper := table N c.high

/-- The matrix T'M T + E. -/
def plain : LcpData :=
  let MT := c.product (table c.n c.T)
  c.lcp c.size fun b => (c.E b).add ((c.T' b).times c.n MT)

/-- After z come v and y, without bounds. Their rows say that y = J'T z and v = W y. -/
def lifted (W : Mat) : LcpData :=
  let s := c.size
  let m := c.columns
  let right := c.right (table c.n c.T)
  c.lcp (s + m + m) fun b =>
    if b < s then ((c.E b).window 0 s 0).add (((c.T' b).times c.n c.J).window 0 m s)
    else if b < s + m then Row.sub [(s + m + (b - s), 1)] ((right (b - s)).window 0 s 0)
    else ((W (b - (s + m))).window 0 m (s + m)).sub [(s + (b - (s + m)), 1)]

/-- The rows after the first `size` determine their own unknowns, and leave the matrix T'M T + E. -/
structure Eliminates (K : Type) [OrderedField K] (N : Nat) (M : Nat → Row) : Prop where
  le : c.size ≤ N
  extend : ∀ z : Nat → K, ∃ z', Same c.size z' z ∧ ∀ b < N, c.size ≤ b → (M b).apply N z' = 0
  left : ∀ z : Nat → K, (∀ b < N, c.size ≤ b → (M b).apply N z = 0) → ∀ b < c.size,
    (M b).apply N z = (c.E b).apply c.size z + (c.T' b).apply c.n (mulVec c.n (c.to K).M (c.x z))

variable {c}

theorem plain_eliminates : ∃ N M, c.plain = c.lcp N M ∧ c.Eliminates K N M :=
  ⟨_, _, rfl, Nat.le_refl _, fun z => ⟨z, fun _ _ => rfl, by omega⟩, fun z _ b _ => by
    simp only [Row.apply_add, Row.apply_times, ContactData.apply_product, table_get]; rfl⟩

theorem lifted_eliminates {W : Mat} (e : c.W = some W) : ∃ N M, c.lifted W = c.lcp N M ∧ c.Eliminates K N M := by
  refine ⟨_, _, rfl, by omega, fun z => ?_, fun z zero b hb => ?_⟩
  · let y (a : Nat) := (c.right (table c.n c.T) a).apply c.size z
    let z' (b : Nat) := if b < c.size then z b
      else if b < c.size + c.columns then (W (b - c.size)).apply c.columns y else y (b - (c.size + c.columns))
    have same : Same c.size z' z := fun b hb => if_pos hb
    have last (a : Nat) : z' (c.size + c.columns + a) = y a := by
      simp (disch := omega) only [z', if_neg, Nat.add_sub_cancel_left]
    refine ⟨z', same, fun b hb past => ?_⟩
    by_cases second : b < c.size + c.columns <;>
      simp (disch := omega) only [if_pos, if_neg, Row.apply_sub, Row.apply_window, Row.apply_cons, Row.apply_nil,
        Q.to_one, one_mul, add_zero, Nat.zero_add, last, sub_eq_zero_iff]
    · exact (Row.apply_congr _ same).symm
    · simp (disch := omega) only [z', if_pos, if_neg, Nat.add_sub_cancel_left]
  have y (a) (ha : a < c.columns) := zero (c.size + a) (by omega) (by omega)
  have v (a) (ha : a < c.columns) := zero (c.size + c.columns + a) (by omega) (by omega)
  simp +contextual (disch := omega) only [if_pos, if_neg, Row.apply_sub, Row.apply_window, Row.apply_cons,
    Row.apply_nil, Row.apply_add, Row.apply_times, Q.to_one, one_mul, add_zero, Nat.zero_add, sub_eq_zero_iff,
    Nat.add_sub_cancel_left, ContactData.right, table_get] at y v ⊢
  refine congrArg _ (Row.apply_congr _ fun i _ => ?_)
  rw [ContactData.mulVec_factors e]
  exact Row.apply_congr _ fun a ha => (v a ha).symm.trans (Row.apply_congr _ y)

variable {N : Nat} {M : Nat → Row} {z d : Nat → K}

theorem x_congr {z' : Nat → K} (same : Same c.size z z') : c.x z = c.x z' := funext fun _ => Row.apply_congr _ same

/-- z solves the LCP once T'd is added to its q. -/
private theorem solves_iff (h : c.Eliminates K N M) :
    (∀ b < N, Complementary ((c.lcp N M).lower.to K b) ((c.lcp N M).upper.to K b) (z b)
      (((c.lcp N M).to K).w z b + (c.T' b).apply c.n d)) ↔
    (∀ b < N, c.size ≤ b → (M b).apply N z = 0) ∧ ∀ b < c.size, c.Meets z (fun i => (c.to K).w (c.x z) i + d i) b := by
  have w (b) : ((c.lcp N M).to K).w z b = (M b).apply N z + (c.T' b).apply c.n (c.q.to K) := by
    rw [← Row.apply_withoutZeros]; simp only [Lcp.w, lcp, mulVec, Mat.to, Vec.to, table_get, Row.to_dot]; rfl
  have free (b) (past : c.size ≤ b) : c.low b = none ∧ c.high b = none ∧ c.T' b = [] := by
    unfold size at past; simp (disch := omega) only [low, high, T', size, if_neg, and_self]
  have equation (a v : K) : Complementary none none a v ↔ v = 0 := by simp [Complementary, Between]; grind
  simp only [w]; simp only [lcp, Bounds.to, table_get, Meets, Lcp.w, Row.apply_sum]
  constructor
  · intro solves
    have zero (b) (hb : b < N) (past : c.size ≤ b) : (M b).apply N z = 0 := by
      simpa [free b past, equation, add_zero] using solves b hb
    exact ⟨zero, fun b hb => by
      simpa only [h.left z zero b hb, Lean.Grind.Semiring.add_assoc] using solves b (Nat.lt_of_lt_of_le hb h.le)⟩
  · intro ⟨zero, meets⟩ b hb
    rcases Nat.lt_or_ge b c.size with own | past
    · simpa only [h.left z zero b own, Lean.Grind.Semiring.add_assoc] using meets b own
    · simpa [free b past, equation, add_zero] using zero b hb past

theorem Eliminates.solves (h : c.Eliminates K N M) (normals : c.checkNormals = .ok ())
    (solves : ((c.lcp N M).to K).Solves z) : (c.problem K).Solves (c.x z) := by
  have := (solves_iff (z := z) (d := fun _ => 0) h).mp (by simp only [Row.apply_zero, add_zero]; exact solves)
  simp only [add_zero] at this; exact opposes_of_meets normals this.2

/-- This holds with any constants d added to w, as audits need. -/
theorem Eliminates.onto (h : c.Eliminates K N M) (normals : c.checkNormals = .ok ()) {x : Nat → K}
    (solves : c.Opposes x fun i => (c.to K).w x i + d i) : ∃ z, Same c.n (c.x z) x ∧
    ∀ b < N, Complementary ((c.lcp N M).lower.to K b) ((c.lcp N M).upper.to K b) (z b)
      (((c.lcp N M).to K).w z b + (c.T' b).apply c.n d) := by
  obtain ⟨z, image, meets⟩ := meets_of_opposes normals solves
  obtain ⟨z', same, zero⟩ := h.extend z
  refine ⟨z', x_congr same ▸ image, (solves_iff h).mpr ⟨zero, fun b hb => ?_⟩⟩
  simpa only [Meets, x_congr same, same b hb, Row.apply_congr _ same, Lcp.w, mulVec_congr image] using meets b hb

def reduced (c : Splitting) (lifted : Bool) : Check LcpData := do
  c.checkNormals
  if lifted then return c.lifted (← need c.W "lifted-factors") else return c.plain

variable (K) in
theorem reduced_sound {lifted : Bool} {p : LcpData} (h : c.reduced lifted = .ok p) :
    c.checkNormals = .ok () ∧ ∃ N M, p = c.lcp N M ∧ c.Eliminates K N M := by
  cases lifted <;> passed [reduced, if_true, Bool.false_eq_true, if_false] at h
  · exact ⟨h.1, h.2 ▸ plain_eliminates⟩
  · obtain ⟨normals, _, e, rfl⟩ := h; exact ⟨normals, lifted_eliminates e⟩

end Splitting

def ContactData.reduce (c : ContactData) (lifted : Bool) : Check Reduction := do
  let c := c.splitting
  let image (Z : BoxData) : BoxData :=
    table c.n fun i => (c.T i).range c.size (fun b => (Z b).mid) fun b => (Z b).radius
  return ⟨← c.reduced lifted, image, c.forces.isEmpty, none⟩

variable (K) in
theorem ContactData.reduce_sound {c : ContactData} {lifted : Bool} {r : Reduction} (h : c.reduce lifted = .ok r) :
    r.Sound (c.problem K) := by
  passed [reduce] at h; obtain ⟨_, reduced, rfl⟩ := h
  obtain ⟨normals, N, M, rfl, h⟩ := Splitting.reduced_sound K reduced
  have own {b} (hb : b < c.splitting.size) : b < N := Nat.lt_of_lt_of_le hb h.le
  refine ⟨(c.splitting.lcp N M).to K, c.splitting.x, ⟨fun _ => h.solves normals, fun x solves => ?_,
    fun _ _ same i _ => Row.apply_congr _ fun b hb => same b (own hb)⟩, LcpData.covers_own K rfl,
    fun Z z _ hz i _ => ?_, fun empty => ⟨?_, fun z i hi => Splitting.x_plain hi ?_⟩, nofun⟩
  · obtain ⟨z, same, solves⟩ := h.onto (d := fun _ => 0) (x := x) normals (by simp only [add_zero]; exact solves)
    simp only [Row.apply_zero, add_zero] at solves; exact ⟨z, solves, same⟩
  · simp only [table_get]
    exact Interval.has_around.mpr (Row.range_near _ fun b hb => Interval.Has.near_mid (hz b (own hb)))
  · exact Nat.le_trans (Nat.le_add_right_of_le (Nat.le_add_right ..)) h.le
  · have := c.splitting.listed i
    simp only [List.isEmpty_iff.mp empty] at this
    exact Classical.byContradiction fun e => nomatch this.mpr ⟨hi, e⟩

end VerifiedLcp
