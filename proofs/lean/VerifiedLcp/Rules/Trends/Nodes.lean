import VerifiedLcp.Exact.Evaluation
import VerifiedLcp.Exact.Taylor.Derivatives
/-! # A quantity and its derivative as Taylor models, node by node -/
namespace VerifiedLcp.Taylor
open Lean.Grind
variable {K : Type} [OrderedField K] {ι : Type} {p : Precision} {T : Steps K ι}

/-- A node that depends on neither x nor t is enclosed in interval arithmetic. -/
def constant (bits : Nat) (known : Nat → Option Interval) : Node → Option (Check Interval)
  | .x _ | .parameter _ => none
  | .constant c => some (.ok (.point c))
  | .add a b => return .ok ((← known a).add bits (← known b))
  | .sub a b => return .ok ((← known a).add bits (← known b).neg)
  | .mul a b => return .ok ((← known a).mul bits (← known b))
  | .div a b => return (← known a).div bits (← known b)
  | .pow a k => return (← known a).pow bits k
  | .abs a => return .ok (← known a).abs
  | .max a b => return .ok ((← known a).max (← known b))
  | .min a b => return .ok ((← known a).min (← known b))

private theorem constant_sound {bits : Nat} {known : Nat → Option Interval} {node : Node} {I : Interval}
    (h : constant bits known node = some (.ok I)) {v : ι → Nat → K} (t x : ι → Nat → K)
    (has : ∀ j J, known j = some J → ∃ c, J.Has c ∧ ∀ i, v i j = c) :
    ∃ c, I.Has c ∧ ∀ i, node.value (v i) (t i) (x i) = c ∧ node.Defined (v i) := by
  cases node <;> simp only [constant, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.pure_def, Option.some.injEq,
    Except.ok.injEq, reduceCtorEq] at h <;> simp only [Node.value, Node.Defined, and_true]
  case constant c => exact ⟨_, h ▸ Interval.has_point c, fun _ => rfl⟩
  all_goals obtain ⟨A, first, h⟩ := h; obtain ⟨y, hy, ey⟩ := has _ _ first; simp only [ey]
  case pow => exact ⟨_, (hy.pow h).1, fun _ => ⟨rfl, (hy.pow h).2⟩⟩
  case abs => exact ⟨_, h ▸ hy.abs, fun _ => rfl⟩
  all_goals obtain ⟨B, second, h⟩ := h; obtain ⟨z, hz, ez⟩ := has _ _ second; simp only [ez]
  case add => exact ⟨_, h ▸ hy.add hz, fun _ => rfl⟩
  case sub => exact ⟨_, h ▸ hy.add hz.neg, fun _ => Ring.sub_eq_add_neg ..⟩
  case mul => exact ⟨_, h ▸ hy.mul hz, fun _ => rfl⟩
  case div => exact ⟨_, (hy.div hz h).1, fun _ => ⟨rfl, (hy.div hz h).2⟩⟩
  case max => exact ⟨_, h ▸ hy.max hz, fun _ => rfl⟩
  case min => exact ⟨_, h ▸ hy.min hz, fun _ => rfl⟩

def ofInterval (p : Precision) (I : Interval) : Dual := ⟨.constant p I, none, true⟩

private theorem has_ofInterval {I : Interval} {c : K} (h : I.Has c) : (ofInterval p I).Has T fun _ => c :=
  Dual.has_still (fun i => Series.has_constant h (T.inside i)) fun _ => rfl

/-- The models of t, and of the first `n` entries of x. -/
structure Inputs where
  n : Nat
  t : Dual
  x : Nat → Dual

structure Inputs.Has (inputs : Inputs) (T : Steps K ι) (t : ι × Bool → K) (x : ι × Bool → Nat → K) : Prop where
  t : inputs.t.Has T t
  x : ∀ j < inputs.n, (inputs.x j).Has T fun i => x i j

def operation (p : Precision) (inputs : Inputs) (v : Nat → Dual) : Node → Check Dual
  | .x j => do require (j < inputs.n) "quantity-index"; return inputs.x j
  | .parameter _ => .ok inputs.t
  | .constant c => .ok (ofInterval p (.point c))
  | .add a b => .ok ((v a).add p (v b))
  | .sub a b => .ok ((v a).add p (v b).neg)
  | .mul a b => .ok ((v a).mul p (v b))
  | .div a b => return (v a).mul p (← (v b).pow p (-1))
  | .pow a k => (v a).pow p k
  | .abs a => .ok (.kink p false (v a) (v a).neg)
  | .max a b => .ok (.kink p false (v a) (v b))
  | .min a b => .ok (.kink p true (v a) (v b))

variable {inputs : Inputs} {t : ι × Bool → K} {x : ι × Bool → Nat → K} {d : Dual}

private theorem operation_sound {earlier : Nat → Dual} {node : Node} (h : operation p inputs earlier node = .ok d)
    (given : inputs.Has T t x) {v : ι × Bool → Nat → K} (has : ∀ j, (earlier j).Has T fun i => v i j) :
    (d.Has T fun i => node.value (v i) (fun _ => t i) (x i)) ∧ ∀ i, node.Defined (v i) := by
  cases node <;> simp only [Node.value, Node.Defined, implies_true, and_true]
  case x j => passed [operation] at h; exact h.2 ▸ given.x j h.1
  case pow a k => exact (has a).pow h
  case div a b =>
    passed [operation] at h; obtain ⟨_, inverted, rfl⟩ := h
    obtain ⟨inverse, nonzero⟩ := (has b).pow inverted
    simp only [Field.zpow_neg_one] at inverse; simp only [Field.div_eq_mul_inv]
    exact ⟨(has a).mul inverse, fun i => nonzero i (by decide)⟩
  all_goals cases h
  case parameter => exact given.t
  case constant c => exact has_ofInterval (Interval.has_point c)
  case add a b => exact (has a).add (has b)
  case sub a b => simp only [Ring.sub_eq_add_neg]; exact (has a).add (has b).neg
  case mul a b => exact (has a).mul (has b)
  case abs a =>
    have larger (y : K) : abs y = max y (-y) := by clear has; grind [abs]
    simp only [larger]; exact (has a).kink (has a).neg false
  case max a b => exact (has a).kink (has b) false
  case min a b => exact (has a).kink (has b) true

/-- What is kept of a node. -/
structure Entry where
  dual : Dual
  known : Option Interval

instance : Inhabited Entry := ⟨⟨default, none, true⟩, none⟩

def step (p : Precision) (inputs : Inputs) (v : Nat → Entry) (node : Node) : Check Entry :=
  match constant p.bits (fun j => (v j).known) node with
  | some found => do let I ← found; return ⟨ofInterval p I, I⟩
  | none => return ⟨← operation p inputs (fun j => (v j).dual) node, none⟩

/-- The last of the nodes. -/
def quantity (p : Precision) (F : Formulas) (inputs : Inputs) : Check Dual :=
  return ((← F.evaluate (step p inputs)) (F.length - 1)).dual

theorem quantity_sound {F : Formulas} (h : quantity p F inputs = .ok d) (given : inputs.Has T t x) :
    (d.Has T fun i => F.last (fun _ => t i) (x i)) ∧ ∀ i, F.Defined (fun _ => t i) (x i) := by
  obtain ⟨found, evaluated, h⟩ := bind_ok.mp h
  cases h
  refine (Formulas.evaluate_sound evaluated (fun i _ => t i) x
    (fun e f => e.dual.Has T f ∧ ∀ I, e.known = some I → ∃ c, I.Has c ∧ ∀ i, f i = c)
    ⟨Dual.has_still (fun _ => Series.has_zero) fun _ => rfl, nofun⟩ ?_).imp_left fun all => (all _).1
  intro node _ earlier v e has stepped
  unfold step at stepped
  cases known : constant p.bits (fun j => (earlier j).known) node <;> rw [known] at stepped <;>
    obtain ⟨_, result, ⟨⟩⟩ := bind_ok.mp stepped
  · exact (operation_sound result given fun j => (has j).1).imp_left fun h => ⟨h, nofun⟩
  · obtain ⟨c, hc, same⟩ := constant_sound (result ▸ known) (fun i _ => t i) x fun j => (has j).2
    rw [funext fun i => (same i).1]
    exact ⟨⟨has_ofInterval hc, fun _ e => ⟨c, Option.some.inj e ▸ hc, fun _ => rfl⟩⟩, fun i => (same i).2⟩

end VerifiedLcp.Taylor
