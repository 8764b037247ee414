import VerifiedLcp.Algebra.Friction
import VerifiedLcp.Exact.Contact
import VerifiedLcp.Exact.Rows
/-!
# Friction with fixed bounds: each force is split into two shares of its normal force

The r-th of the k friction forces, at index i, has its shares at z i and z (n + r), and its multiplier at
z (n + k + r). Then x = T z, and x is complementary to w just if some such z is complementary to E z + T'w.
-/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- A problem, with the list of its friction forces. -/
structure Splitting extends ContactData where
  forces : List Nat
  distinct : forces.Nodup
  listed : ∀ i, i ∈ forces ↔ i < n ∧ normal i ≠ none

def ContactData.splitting (c : ContactData) : Splitting where
  toContactData := c
  forces := (List.range c.n).filter fun i => c.normal i ≠ none
  distinct := List.nodup_range.filter _
  listed := by simp

namespace Splitting
variable (c : Splitting)

abbrev k := c.forces.length
abbrev size := c.n + c.k + c.k
abbrev force (r : Nat) := c.forces.getD r 0
abbrev place (i : Nat) := c.forces.idxOf i
abbrev l (i : Nat) : Q := (c.lower i).getD 0
abbrev u (i : Nat) : Q := (c.upper i).getD 0

def T (i : Nat) : Row := if c.normal i = none then [(i, 1)] else [(i, c.u i), (c.n + c.place i, c.l i)]

def T' (b : Nat) : Row :=
  if b < c.n then [(b, if c.normal b = none then 1 else c.u b)]
  else if b < c.n + c.k then [(c.force (b - c.n), c.l (c.force (b - c.n)))] else []

def E (b : Nat) : Row :=
  if b < c.n then if c.normal b = none then [] else [(c.n + c.k + c.place b, 1)]
  else if b < c.n + c.k then [(c.n + c.k + (b - c.n), 1)]
  else
    let r := b - (c.n + c.k)
    Row.sub [((c.normal (c.force r)).getD 0, 1)] [(c.force r, 1), (c.n + r, 1)]

/-- The lower bound of a multiplier. -/
def multiplierLower (i : Nat) : Option Q := if c.l i ≤ 0 ∧ 0 ≤ c.u i then some 0 else none

def low (b : Nat) : Option Q :=
  if b < c.n ∧ c.normal b = none then c.lower b
  else if b < c.n + c.k then some 0
  else if b < c.size then c.multiplierLower (c.force (b - (c.n + c.k))) else none

def high (b : Nat) : Option Q := if b < c.n ∧ c.normal b = none then c.upper b else none

def x (z : Nat → K) (i : Nat) : K := (c.T i).apply c.size z

def Meets (z w : Nat → K) (b : Nat) : Prop :=
  Complementary ((c.low b).map (Q.to K)) ((c.high b).map (Q.to K)) (z b)
    ((c.E b).apply c.size z + (c.T' b).apply c.n w)

variable {c} {z w : Nat → K} {i j : Nat}

private theorem place_of (hi : i < c.n) (e : c.normal i = some j) : c.place i < c.k ∧ c.force (c.place i) = i := by
  have := List.idxOf_lt_length_of_mem ((c.listed i).mpr ⟨hi, by simp [e]⟩)
  exact ⟨this, by simp [force, this]⟩

private theorem exists_force {r : Nat} (hr : r < c.k) : ∃ i j, i < c.n ∧ c.normal i = some j ∧ c.place i = r := by
  obtain ⟨hi, friction⟩ := (c.listed _).mp (List.getElem_mem hr)
  obtain ⟨j, e⟩ := Option.ne_none_iff_exists'.mp friction
  exact ⟨_, j, hi, e, c.distinct.idxOf_getElem r hr⟩

theorem x_plain (hi : i < c.n) (e : c.normal i = none) : c.x z i = z i := by
  simp [x, T, e, show i < c.size by unfold size; omega, one_mul, add_zero]

private theorem x_friction (hi : i < c.n) (e : c.normal i = some j) :
    c.x z i = (c.u i).to K * z i + (c.l i).to K * z (c.n + c.place i) := by
  have := (place_of hi e).1
  simp (disch := omega) only [x, T, e, reduceCtorEq, if_false, Row.apply_cons, Row.apply_nil, size, if_pos, add_zero]

private theorem meets_plain (hi : i < c.n) (e : c.normal i = none) :
    c.Meets z w i ↔ Complementary (c.lower.to K i) (c.upper.to K i) (z i) (w i) := by
  simp [Meets, low, high, E, T', hi, e, one_mul, add_zero, zero_add]

open Classical in
private theorem meets_friction (hi : i < c.n) (hj : j < c.n) (e : c.normal i = some j) :
    c.Meets z w i ∧ c.Meets z w (c.n + c.place i) ∧ c.Meets z w (c.n + c.k + c.place i) ↔
      Shares ((c.l i).to K) ((c.u i).to K) (z j) (w i) (z i) (z (c.n + c.place i)) (z (c.n + c.k + c.place i)) := by
  obtain ⟨hr, back⟩ := place_of hi e
  have past (r : Nat) : ¬ c.n + r < c.n ∧ ¬ c.n + c.k + r < c.n := by omega
  have least : (c.multiplierLower i).map (Q.to K) = if (c.l i).to K ≤ 0 ∧ 0 ≤ (c.u i).to K then some 0 else none := by
    unfold multiplierLower; split <;> simp_all [Q.le_iff K]
  unfold Meets low high E T' size
  simp (disch := omega) only [Shares, e, back, past, hr, Nat.add_sub_cancel_left,
    reduceCtorEq, and_false, false_and, if_true, if_false, if_pos, if_neg, Row.apply_cons, Row.apply_nil,
    Row.apply_sub, Option.getD_some, Option.map_some, Option.map_none, Q.to_zero, Q.to_one, one_mul, add_zero,
    Nat.add_lt_add_iff_left, least, (by grind only : ∀ a b c : K, a - (b + c) = a - b - c)]

/-- x lies within the bounds that it sets itself, and is complementary to w. -/
abbrev Opposes (c : Splitting) (x w : Nat → K) : Prop :=
  ∀ i < c.n, Complementary ((c.problem K).lower x i) ((c.problem K).upper x i) (x i) (w i)

theorem opposes_of_meets (normals : c.checkNormals = .ok ()) (h : ∀ b < c.size, c.Meets z w b) :
    c.Opposes (c.x z) w := fun i hi => by
  cases e : c.normal i with
  | none =>
    rw [(c.bounds_plain e _).1, (c.bounds_plain e _).2, x_plain hi e]
    exact (meets_plain hi e).mp (h i (by unfold size; omega))
  | some j =>
    obtain ⟨hj, plain, -, l, u, lower, upper, ordered⟩ := ContactData.of_checkNormals (K := K) normals hi e
    have := (place_of hi e).1
    have shares := (meets_friction hi hj e).mp (by refine ⟨h _ ?_, h _ ?_, h _ ?_⟩ <;> unfold size <;> omega)
    simp only [Contact.load, e, Option.elim, x_plain hj plain, x_friction hi e, Bounds.to, Splitting.l, Splitting.u,
      lower, upper] at shares ⊢
    exact shares.complementary ordered

theorem meets_of_opposes (normals : c.checkNormals = .ok ()) {x : Nat → K} (h : c.Opposes x w) :
    ∃ z, Same c.n (c.x z) x ∧ ∀ b < c.size, c.Meets z w b := by
  have free (i) (hi : i < c.n) (e : c.normal i = none) := (c.bounds_plain e x).1 ▸ (c.bounds_plain e x).2 ▸ h i hi
  have (i : Nat) : ∃ s : K × K × K, ∀ j, i < c.n → c.normal i = some j →
      Shares ((c.l i).to K) ((c.u i).to K) (x j) (w i) s.1 s.2.1 s.2.2 ∧
        (c.u i).to K * s.1 + (c.l i).to K * s.2.1 = x i := by
    by_cases friction : ∃ j, i < c.n ∧ c.normal i = some j
    · obtain ⟨j, hi, e⟩ := friction
      obtain ⟨hj, plain, ⟨a, least, sign⟩, l, u, lower, upper, ordered⟩ :=
        ContactData.of_checkNormals (K := K) normals hi e
      have own := h i hi
      simp only [Contact.load, e, Bounds.to, Splitting.l, Splitting.u, lower, upper] at own ⊢
      obtain ⟨a, b, m, found⟩ := exists_shares own ordered
        (Std.le_trans sign ((free j hj plain).1.1 _ (congrArg _ least)))
      exact ⟨(a, b, m), by rintro _ - ⟨⟩; exact found⟩
    · exact ⟨(0, 0, 0), fun j hi e => (friction ⟨j, hi, e⟩).elim⟩
  obtain ⟨s, shares⟩ := Classical.axiomOfChoice this
  let z (b : Nat) : K := if b < c.n then if c.normal b = none then x b else (s b).1
    else if b < c.n + c.k then (s (c.force (b - c.n))).2.1 else (s (c.force (b - (c.n + c.k)))).2.2
  have plain {i} (hi : i < c.n) (e : c.normal i = none) : z i = x i := by simp [z, hi, e]
  have friction {i j} (hi : i < c.n) (e : c.normal i = some j) :
      (c.Meets z w i ∧ c.Meets z w (c.n + c.place i) ∧ c.Meets z w (c.n + c.k + c.place i)) ∧ c.x z i = x i := by
    obtain ⟨hj, normal, -⟩ := ContactData.of_checkNormals (K := K) normals hi e
    obtain ⟨hr, back⟩ := place_of hi e
    rw [meets_friction hi hj e, x_friction hi e, plain hj normal]
    simpa (disch := omega) only [z, if_pos, if_neg, e, reduceCtorEq, if_false, Nat.add_sub_cancel_left, back]
      using shares i j hi e
  refine ⟨z, fun i hi => ?_, fun b hb => ?_⟩
  · cases e : c.normal i
    · rw [x_plain hi e, plain hi e]
    · exact (friction hi e).2
  by_cases first : b < c.n
  · cases e : c.normal b
    · rw [meets_plain first e, plain first e]; exact free b first e
    · exact (friction first e).1.1
  by_cases second : b < c.n + c.k
  · obtain ⟨i, j, hi, e, place⟩ := c.exists_force (r := b - c.n) (by omega)
    exact (by omega : c.n + c.place i = b) ▸ (friction hi e).1.2.1
  · obtain ⟨i, j, hi, e, place⟩ := c.exists_force (r := b - (c.n + c.k)) (by unfold size at hb; omega)
    exact (by omega : c.n + c.k + c.place i = b) ▸ (friction hi e).1.2.2

end Splitting
end VerifiedLcp
