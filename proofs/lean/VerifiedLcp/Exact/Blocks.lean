import VerifiedLcp.Exact.Indices
/-! # The diagonal blocks of a matrix whose indices are put into groups -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n l : Nat}

/-- Index i is number `place i` of the group `level i`. Number a of group l is the index `index l a`. -/
structure Groups where
  (level place size : Nat → Nat)
  index : Nat → Nat → Nat

namespace Groups
variable (g : Groups)

/-- Each group has its indices in rising order. -/
def ofLevels (n : Nat) (level : Nat → Nat) : Groups :=
  let members := (List.range n).foldl (fun members i => members.modify (level i) (·.push i)) (Array.replicate n #[])
  let place := members.toList.foldl (init := Array.replicate n 0) fun place (group : Array Nat) =>
    group.toList.zipIdx.foldl (fun place e => place.setIfInBounds e.1 e.2) place
  ⟨level, (place.getD · 0), fun l => (members.getD l #[]).size, fun l a => (members.getD l #[]).getD a 0⟩

/-- The two descriptions agree. -/
abbrev Valid (n : Nat) : Prop := ∀ i ∈ List.range n,
  (g.level i < n ∧ g.place i < g.size (g.level i) ∧ g.index (g.level i) (g.place i) = i) ∧
  ∀ a ∈ List.range (g.size i), g.index i a < n ∧ g.level (g.index i a) = i ∧ g.place (g.index i a) = a

def block (n l : Nat) (A : Mat) : Mat :=
  table (g.size l) fun a => (A (g.index l a)).relabel fun j => if j < n ∧ g.level j = l then some (g.place j) else none

variable {g} (valid : g.Valid n)
include valid

theorem Valid.of_index {i : Nat} (hi : i < n) :
    g.level i < n ∧ g.place i < g.size (g.level i) ∧ g.index (g.level i) (g.place i) = i :=
  (valid i (List.mem_range.mpr hi)).1

theorem Valid.of_member {a : Nat} (hl : l < n) (ha : a < g.size l) :
    g.index l a < n ∧ g.level (g.index l a) = l ∧ g.place (g.index l a) = a :=
  (valid l (List.mem_range.mpr hl)).2 a (List.mem_range.mpr ha)

theorem Valid.to_block (A : Mat) (hl : l < n) (a : Nat) {b : Nat} (hb : b < g.size l) :
    (g.block n l A).to K a b = A.to K (g.index l a) (g.index l b) := by
  simp only [block, Mat.to, table_get]
  refine Row.to_relabel _ fun j => ?_
  have := valid.of_member hl hb; have := valid.of_index (i := j); clear valid; grind only

theorem Valid.sum_group (hl : l < n) (f : Nat → K) :
    (sum n fun j => if g.level j = l then f j else 0) = sum (g.size l) fun b => f (g.index l b) := by
  refine Eq.trans (sum_congr fun j hj => ?_)
    ((sum_comm n (g.size l) fun j b => if g.index l b = j then f j else 0).trans (sum_congr fun b hb => ?_))
  · obtain ⟨-, inside, back⟩ := valid.of_index hj
    split
    next same =>
      subst same
      rw [sum_single inside fun b hb other => if_neg ?_, if_pos back]
      exact fun e => other ((valid.of_member hl hb).2.2.symm.trans (congrArg g.place e))
    next other => exact (sum_zero fun b hb => if_neg (by rintro rfl; exact other (valid.of_member hl hb).2.1)).symm
  · rw [sum_single (valid.of_member hl hb).1 fun j _ other => if_neg (Ne.symm other), if_pos rfl]

end Groups
end VerifiedLcp
