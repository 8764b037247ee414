import VerifiedLcp.Rules.Models.Kinks
import VerifiedLcp.Rules.Reduction
/-! # The solutions of a model are, one to one, those of a problem with an unknown for each kink -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The solutions z of L are those x of P: `move i` takes z_i to x_i, and the further entries are those of `Y x`. -/
structure Extends (P : Problem K) (L : Lcp K) (move : Nat → K → K) (Y : (Nat → K) → Nat → K) : Prop where
  size : P.n ≤ L.n
  onto : ∀ i < P.n, ∀ x, ∃ z, move i z = x
  solves_iff : ∀ z x, (∀ i < P.n, move i (z i) = x i) → (L.Solves z ↔ P.Solves x ∧ ∀ i ≥ P.n, i < L.n → z i = Y x i)

namespace Extends
variable {P : Problem K} {L : Lcp K} {move : Nat → K → K} {Y : (Nat → K) → Nat → K} (h : Extends P L move Y)
include h

theorem preimage (x : Nat → K) : ∃ z : Nat → K, (∀ i < P.n, move i (z i) = x i) ∧ ∀ i ≥ P.n, z i = Y x i :=
  ⟨fun i => if hi : i < P.n then (h.onto i hi (x i)).choose else Y x i,
    fun i hi => by simp only [dif_pos hi]; exact (h.onto i hi (x i)).choose_spec, fun i hi => dif_neg (by omega)⟩

theorem reduces : Reduces P L fun z i => move i (z i) where
  solves z solves := ((h.solves_iff z _ fun _ _ => rfl).mp solves).1
  onto x solves :=
    have ⟨z, same, rest⟩ := h.preimage x
    ⟨z, (h.solves_iff z x same).mpr ⟨solves, fun i hi _ => rest i hi⟩, same⟩
  congr _ _ same i hi := congrArg (move i) (same i (Nat.lt_of_lt_of_le hi h.size))

/-- A solution is known from its first entries. -/
theorem same {z z' : Nat → K} (hz : L.Solves z) (hz' : L.Solves z') (same : Same P.n z z') : Same L.n z z' := by
  intro i hi
  by_cases first : i < P.n
  · exact same i first
  · rw [((h.solves_iff z _ fun _ _ => rfl).mp hz).2 i (by omega) hi,
      ((h.solves_iff z' _ fun j hj => congrArg (move j) (same j hj).symm).mp hz').2 i (by omega) hi]

end Extends

namespace Model
variable (m : Model) (n : Nat)

/-- The kinks of these formulas come first. Without an f they are only enclosed. -/
def termGraph : Graph := Formulas.graph (if m.outputs.isEmpty then [] else m.formulas) n

def graph : Graph := m.f.graph (n + (m.termGraph n).count)

def size : Nat := n + (m.termGraph n).count + (m.graph n).count

def fits (parameters : Nat) : Bool := (m.termGraph n).fits 0 parameters && (m.graph n).fits n parameters

variable (t : Nat → K) (N : Lcp K)

/-- The w of x and then of each kink, when each kink takes its y from z. -/
noncomputable def relaxed (x z : Nat → K) (i : Nat) : K :=
  if i < N.n then (m.lcp t N).w x i + m.outputs[i]?.elim 0 ((m.graph N.n).relaxed t x z)
  else if i - N.n < (m.termGraph N.n).count then (m.termGraph N.n).w t (fun _ => 0) z (i - N.n)
  else (m.graph N.n).w t x z (i - N.n - (m.termGraph N.n).count)

/-- L has the w of `relaxed`. The x there may depend on the kinks of the terms, as long as it is right when they are. -/
def HasW (w : (Nat → K) → Nat → K) (move : Nat → K → K) : Prop :=
  ∀ z, ∃ x, (∀ i < m.size N.n, w z i = m.relaxed t N x z i) ∧ (m.graph N.n).Defined t x z ∧
    ((m.termGraph N.n).Exact t (fun _ => 0) z → ∀ j < N.n, x j = move j (z j))

structure Matches (L : Lcp K) (move : Nat → K → K) : Prop where
  size : L.n = m.size N.n
  bounds : ∀ i < N.n, ∀ z w, Complementary (L.lower i) (L.upper i) z w ↔
    Complementary ((m.lcp t N).lower i) ((m.lcp t N).upper i) (move i z) w
  onto : ∀ i < N.n, ∀ x, ∃ z, move i z = x
  kinks : ∀ i ≥ N.n, i < L.n → L.lower i = some 0 ∧ L.upper i = none
  w : m.HasW t N L.w move

/-- The true y of the unknown `i`. -/
noncomputable def excess (x : Nat → K) (i : Nat) : K :=
  if i - n < (m.termGraph n).count then (m.termGraph n).excess t (fun _ => 0) (i - n)
  else (m.graph n).excess t x (i - n - (m.termGraph n).count)

variable {m t N} {L : Lcp K} {move : Nat → K → K} {parameters : Nat}

private theorem forall_kinks {P : Nat → Prop} : (∀ i ≥ n, i < m.size n → P i) ↔
    (∀ r < (m.termGraph n).count, P ((m.termGraph n).first + r)) ∧
      ∀ r < (m.graph n).count, P ((m.graph n).first + r) := by
  show _ ↔ (∀ r < _, P (n + r)) ∧ ∀ r < _, P (n + (m.termGraph n).count + r)
  unfold size
  refine ⟨fun h => ⟨fun r _ => h _ (by omega) (by omega), fun r _ => h _ (by omega) (by omega)⟩, fun h i _ _ => ?_⟩
  have := h.1 (i - n); have := h.2 (i - n - (m.termGraph n).count); clear h; grind

private theorem exact_iff {x z : Nat → K} : (∀ i ≥ n, i < m.size n → z i = m.excess n t x i) ↔
    (m.termGraph n).Exact t (fun _ => 0) z ∧ (m.graph n).Exact t x z := by
  have : (m.termGraph n).first = n ∧ (m.graph n).first = n + (m.termGraph n).count := ⟨rfl, rfl⟩
  rw [forall_kinks]; unfold Graph.Exact excess
  refine and_congr ?_ ?_ <;> refine forall_congr' fun r => forall_congr' fun hr => ?_
  · rw [this.1, Nat.add_sub_cancel_left, if_pos hr]
  · rw [this.2, if_neg (by omega), show n + (m.termGraph n).count + r - n - (m.termGraph n).count = r by omega]

/-- With the true y of each kink, w is that of the model. -/
theorem Matches.w_eq (h : m.Matches t N L move) (fits : m.fits N.n parameters = true) {x z : Nat → K}
    (moved : ∀ j < N.n, move j (z j) = x j) (exact : ∀ i ≥ N.n, i < L.n → z i = m.excess N.n t x i) {i : Nat}
    (hi : i < N.n) : L.w z i = (m.problem t N).w x i := by
  obtain ⟨x', w, -, right⟩ := h.w z
  rw [h.size, exact_iff] at exact
  have same : Same N.n x' x := fun j hj => (right exact.1 j hj).trans (moved j hj)
  rw [w i (by unfold Model.size; omega), relaxed, if_pos hi, Lcp.w, mulVec_congr (n := (m.lcp t N).n) same,
    Graph.relaxed_eq (Bool.and_eq_true_iff.mp fits).2 same (.inr exact.2)]
  rfl

theorem Matches.extends (h : m.Matches t N L move) (fits : m.fits N.n parameters = true) :
    Extends (m.problem t N) L move (m.excess N.n t) := by
  have size : N.n ≤ L.n := by rw [h.size, Model.size]; omega
  refine ⟨size, h.onto, fun z x moved => ?_⟩
  obtain ⟨x', w, -, right⟩ := h.w z
  obtain ⟨termsFit, fFits⟩ := Bool.and_eq_true_iff.mp fits
  have same (exact : (m.termGraph N.n).Exact t (fun _ => 0) z) : Same N.n x' x :=
    fun j hj => (right exact j hj).trans (moved j hj)
  have kinks : (∀ i ≥ N.n, i < m.size N.n → Complementary (L.lower i) (L.upper i) (z i) (L.w z i)) ↔
      (m.termGraph N.n).Exact t (fun _ => 0) z ∧ (m.graph N.n).Exact t x z := by
    have : (m.termGraph N.n).first = N.n ∧ (m.graph N.n).first = N.n + (m.termGraph N.n).count := ⟨rfl, rfl⟩
    rw [← and_congr_right fun exact => Graph.solves_iff (t := t) (z := z) fFits (same exact),
      ← Graph.solves_iff termsFit (x := fun _ => 0) fun _ _ => rfl, forall_kinks]
    refine and_congr ?_ ?_ <;> refine forall_congr' fun r => forall_congr' fun hr => ?_
    · have hi : N.n + r < m.size N.n := by unfold Model.size; omega
      have bounds := h.kinks _ (by omega) (h.size ▸ hi)
      rw [this.1, bounds.1, bounds.2, w _ hi, relaxed, if_neg (by omega), Nat.add_sub_cancel_left, if_pos hr]
    · have hi : N.n + (m.termGraph N.n).count + r < m.size N.n := by unfold Model.size; omega
      have bounds := h.kinks _ (by omega) (h.size ▸ hi)
      rw [this.2, bounds.1, bounds.2, w _ hi, relaxed, if_neg (by omega), if_neg (by omega),
        show N.n + (m.termGraph N.n).count + r - N.n - (m.termGraph N.n).count = r by omega]
  have own (exact : (m.termGraph N.n).Exact t (fun _ => 0) z ∧ (m.graph N.n).Exact t x z) :
      (m.problem t N).Solves x ↔ ∀ i < N.n, Complementary (L.lower i) (L.upper i) (z i) (L.w z i) :=
    forall_congr' fun i => forall_congr' fun (hi : i < N.n) => by
      rw [h.bounds i hi, moved i hi, h.w_eq fits moved (h.size ▸ (exact_iff N.n).mpr exact) hi]; rfl
  show _ ↔ _ ∧ ∀ i ≥ N.n, _
  rw [h.size, exact_iff, and_congr_left own, ← kinks, ← h.size]
  exact ⟨fun h => ⟨fun i hi => h i (by omega), fun i _ => h i⟩,
    fun h i hi => (Nat.lt_or_ge i N.n).elim (h.1 i) (h.2 i · hi)⟩

theorem Matches.defined (h : m.Matches t N L move) (fits : m.fits N.n parameters = true) (x : Nat → K) :
    m.f.Defined t x := by
  obtain ⟨z, moved, rest⟩ := (h.extends fits).preimage x
  obtain ⟨x', -, defined, right⟩ := h.w z
  have exact := (exact_iff N.n).mp fun i hi _ => rest i hi
  rwa [Graph.Defined, Graph.relaxed_eq (Bool.and_eq_true_iff.mp fits).2
    (fun j hj => (right exact.1 j hj).trans (moved j hj)) (.inr exact.2)] at defined

end Model
end VerifiedLcp
