import VerifiedLcp.Exact.Matrix
import VerifiedLcp.Statement.Formulas
/-! # Each abs, max and min becomes one more unknown y ≥ 0, with a w of its own -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

inductive Kink | abs (a : Nat) | max (a b : Nat) | min (a b : Nat)

namespace Kink
variable (v : Nat → K) (y : K)

/-- What takes the place of the node. -/
def value : Kink → K
  | .abs a => y - v a
  | .max _ b => v b + y
  | .min _ b => v b - y

def w : Kink → K
  | .abs a => y - v a - v a
  | .max a b => v b + y - v a
  | .min a b => v a - (v b - y)

/-- The one y that is complementary to its w. -/
noncomputable def excess (kink : Kink) : K := Max.max (-kink.w v 0) 0

theorem complementary_iff (kink : Kink) : Complementary (some 0) none y (kink.w v y) ↔ y = kink.excess v := by
  cases kink <;> simp [Complementary, Between, w, excess] <;> grind

end Kink

/-- `constant` tells which nodes have neither an unknown nor a parameter in them. -/
def Node.isConstant (constant : Nat → Bool) : Node → Bool
  | .x _ | .parameter _ => false
  | .constant _ => true
  | .pow a _ | .abs a => constant a
  | .add a b | .sub a b | .mul a b | .div a b | .max a b | .min a b => constant a && constant b

/-- A constant kink stays as it is, and a constant argument comes last. -/
def Node.kink (constant : Nat → Bool) : Node → Option Kink
  | .abs a => if constant a then none else some (.abs a)
  | .max a b => if constant a then if constant b then none else some (.max b a) else some (.max a b)
  | .min a b => if constant a then if constant b then none else some (.min b a) else some (.min a b)
  | _ => none

theorem Node.value_of_kink {constant : Nat → Bool} {node : Node} {kink : Kink} (h : node.kink constant = some kink)
    (v t x : Nat → K) : kink.value v (kink.excess v) = node.value v t x ∧ node.Defined v := by
  cases node <;> simp only [Node.kink, reduceCtorEq] at h <;> (repeat' split at h) <;> cases h <;>
    simp only [Kink.value, Kink.excess, Kink.w, value, Defined, VerifiedLcp.abs] <;> grind

/-- It uses only the first `n` unknowns, and the first `parameters` parameters. -/
def Node.fits (n parameters : Nat) : Node → Bool
  | .x j => j < n
  | .parameter k => k < parameters
  | _ => true

theorem Node.value_congr {node : Node} {n parameters : Nat} {x x' : Nat → K} (fits : node.fits n parameters = true)
    (same : Same n x x') (v t : Nat → K) : node.value v t x = node.value v t x' := by
  cases node <;> first | rfl | exact same _ (of_decide_eq_true fits)

/-- Formulas whose kinks get the unknowns from `first` on. The proofs hold for any table `constant`. -/
structure Graph where
  nodes : Formulas
  constant : Table Bool
  first : Nat

def Formulas.graph (F : Formulas) (first : Nat) : Graph :=
  ⟨F, .ofArray (F.foldl (fun done node => done.push (node.isConstant (done.getD · false))) #[]), first⟩

/-- What the node at position `k` sees of the values `v`. -/
abbrev before (k : Nat) (v : Nat → K) (j : Nat) : K := if j < k then v j else 0

namespace Graph
variable (g : Graph) (t x z : Nat → K)

/-- Each with its position. -/
def kinks : List (Kink × Nat) := g.nodes.zipIdx.filterMap fun e => (e.1.kink g.constant).map (·, e.2)

abbrev count : Nat := g.kinks.length

def unknown (k : Nat) : Nat := g.first + (g.kinks.map (·.2)).idxOf k

variable {g} in
theorem exists_unknown {k : Nat} {node : Node} {kink : Kink} (here : g.nodes[k]? = some node)
    (h : node.kink g.constant = some kink) :
    ∃ r < g.count, g.kinks[r]? = some (kink, k) ∧ g.unknown k = g.first + r := by
  have member : (kink, k) ∈ g.kinks :=
    List.mem_filterMap.mpr ⟨(node, k), List.mem_zipIdx_iff_getElem?.mpr here, by simp [h]⟩
  have listed : k ∈ g.kinks.map (·.2) := List.mem_map.mpr ⟨_, member, rfl⟩
  have within := List.idxOf_lt_length_of_mem listed
  have position := List.getElem_idxOf within
  rw [List.length_map] at within; rw [List.getElem_map] at position
  refine ⟨_, within, ?_, rfl⟩
  obtain ⟨e, found, same⟩ := List.mem_filterMap.mp (List.getElem_mem within)
  have := List.mem_zipIdx_iff_getElem?.mp found
  rw [List.getElem?_eq_getElem within]
  generalize g.kinks[(g.kinks.map (·.2)).idxOf k] = entry at position same
  obtain ⟨_, _, rfl⟩ := Option.map_eq_some_iff.mp same
  simp_all

/-- The value of a node, when each kink takes its y from z. -/
noncomputable def relaxed (k : Nat) : K :=
  g.nodes[k]?.elim 0 fun node => (node.kink g.constant).elim (node.value (fun j => if j < k then relaxed j else 0) t x)
    (Kink.value (fun j => if j < k then relaxed j else 0) (z (g.unknown k)))

def Defined : Prop := ∀ (k : Nat) (node : Node), g.nodes[k]? = some node → node.Defined (before k (g.relaxed t x z))

/-- The w of kink number `r`. -/
noncomputable def w (r : Nat) : K := g.kinks[r]?.elim 0 fun e => e.1.w (before e.2 (g.relaxed t x z)) (z (g.first + r))

/-- Its true y. -/
noncomputable def excess (r : Nat) : K := g.kinks[r]?.elim 0 fun e => e.1.excess (before e.2 (g.nodes.value t x))

def Solves : Prop := ∀ r < g.count, Complementary (some 0) none (z (g.first + r)) (g.w t x z r)

/-- Each y in z is the true one. -/
def Exact : Prop := ∀ r < g.count, z (g.first + r) = g.excess t x r

def fits (n parameters : Nat) : Bool := g.nodes.all (Node.fits n parameters)

variable {g t x z} {n parameters : Nat} {x' : Nat → K}

theorem relaxed_eq (fits : g.fits n parameters = true) (same : Same n x x') (h : g.Solves t x z ∨ g.Exact t x' z) :
    g.relaxed t x z = g.nodes.value t x' := by
  funext k
  induction k using Nat.strongRecOn with | _ k ih
  have earlier : before k (g.relaxed t x z) = before k (g.nodes.value t x') := by funext j; grind
  rw [relaxed, Formulas.value]
  cases here : g.nodes[k]? with | none => rfl | some node
  show Option.elim _ (node.value (before k _) t x) (Kink.value (before k _) _) = node.value (before k _) t x'
  rw [earlier]
  cases isKink : node.kink g.constant with
  | none => exact Node.value_congr (List.all_eq_true.mp fits _ (List.mem_of_getElem? here)) same _ _
  | some kink =>
    obtain ⟨r, hr, listed, unknown⟩ := exists_unknown here isKink
    rw [← (Node.value_of_kink isKink _ t x').1, unknown]
    refine congrArg (kink.value _ ·) (h.elim (fun h => ?_) fun h => ?_)
    · simpa only [w, listed, Option.elim, earlier, Kink.complementary_iff] using h r hr
    · simpa only [excess, listed, Option.elim] using h r hr

/-- **The conditions of the kinks hold for the true y alone.** -/
theorem solves_iff (fits : g.fits n parameters = true) (same : Same n x x') : g.Solves t x z ↔ g.Exact t x' z := by
  have each (e : g.relaxed t x z = g.nodes.value t x') : g.Solves t x z ↔ g.Exact t x' z :=
    forall_congr' fun r => forall_congr' fun hr => by
      simp only [w, excess, List.getElem?_eq_getElem hr, Option.elim, e, Kink.complementary_iff]
  exact ⟨fun h => (each (relaxed_eq fits same (.inl h))).mp h, fun h => (each (relaxed_eq fits same (.inr h))).mpr h⟩

end Graph
end VerifiedLcp
