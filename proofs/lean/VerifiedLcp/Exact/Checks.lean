import VerifiedLcp.Exact.Matrix
/-! # Checks that give a result or the name of the condition that failed -/
namespace VerifiedLcp

abbrev Check := Except String

def require (P : Prop) [Decidable P] (name : String) : Check Unit := if P then .ok () else .error name

@[specialize] def requireEach {α : Type} (items : List α) (check : α → Check Unit) : Check Unit :=
  match items with
  | [] => .ok ()
  | item :: rest => match check item with
    | .ok _ => requireEach rest check
    | .error reason => .error reason

@[inline] def requireAll (n : Nat) (P : Nat → Prop) [DecidablePred P] (name : String) : Check Unit :=
  requireEach (List.range n) fun i => if P i then .ok () else .error s!"{name}, at index {i}"

variable {α β : Type} {name : String} {u : Unit}

theorem require_ok {P : Prop} [Decidable P] : require P name = .ok u ↔ P := by
  unfold require; split <;> simp [*]

theorem requireEach_ok {items : List α} {check : α → Check Unit} :
    requireEach items check = .ok u ↔ ∀ item ∈ items, check item = .ok () := by
  induction items with
  | nil => simp [requireEach]
  | cons item rest ih => unfold requireEach; split <;> simp [*]

theorem requireAll_ok {n : Nat} {P : Nat → Prop} [DecidablePred P] :
    requireAll n P name = .ok u ↔ ∀ i < n, P i := by
  simp only [requireAll, requireEach_ok, List.mem_range]
  exact forall_congr' fun i => by split <;> simp [*]

theorem bind_ok {first : Check α} {rest : α → Check β} {b : β} :
    (first >>= rest) = .ok b ↔ ∃ a, first = .ok a ∧ rest a = .ok b := by
  cases first <;> simp [bind, Except.bind]

theorem then_ok {first : Check Unit} {rest : Unit → Check β} {b : β} :
    (first >>= rest) = .ok b ↔ first = .ok () ∧ rest () = .ok b := by
  cases first <;> simp [bind, Except.bind]

theorem exists_unit {P : Unit → Prop} : (∃ a, P a) ↔ P () := ⟨fun ⟨_, h⟩ => h, fun h => ⟨_, h⟩⟩

theorem pure_ok {a b : α} : (pure a : Check α) = .ok b ↔ a = b := by simp [pure, Except.pure]

def need (value : Option α) (name : String) : Check α := value.elim (.error name) .ok

theorem need_ok {value : Option α} {a : α} : need value name = .ok a ↔ value = some a := by
  cases value <;> simp [need]

/-- Each step takes the top case off the stack and puts back those that it leaves open. None may remain. -/
def runStack (step : α → β → Check (List α)) : List β → List α → Check Unit
  | [], stack => require stack.isEmpty "tree-complete"
  | _ :: _, [] => .error "tree-region-open"
  | first :: rest, top :: stack => do runStack step rest ((← step top first) ++ stack)

theorem runStack_sound {step : α → β → Check (List α)} {P : α → Prop} {steps : List β} {stack : List α}
    (h : runStack step steps stack = .ok ())
    (keeps : ∀ top s opened, step top s = .ok opened → P top → ∃ next ∈ opened, P next) : ∀ a ∈ stack, ¬ P a := by
  fun_induction runStack step steps stack with
  | case1 stack => simp_all [require_ok]
  | case2 => contradiction
  | case3 first rest top stack ih =>
    obtain ⟨opened, done, h⟩ := bind_ok.mp h
    have := ih opened h; have := keeps top first opened done; grind

open Lean.Parser.Tactic in
/-- `passed [f] at h` turns "the check `f` succeeded" into the list of its conditions. -/
macro "passed" "[" definitions:simpLemma,* "]" place:location : tactic => `(tactic|
  simp only [bind_ok, exists_unit, pure_ok, require_ok, requireAll_ok, requireEach_ok, need_ok, table_get,
    $definitions,*] $place)

open Lean.Parser.Tactic in
/-- `in_field K` turns exact numbers, and comparisons between them, into those of the field `K`. -/
macro "in_field" K:term:max place:(location)? : tactic => `(tactic|
  simp only [Q.le_iff $K, Q.lt_iff $K, Q.beq_iff $K, Q.bound_beq_iff $K, Q.to_zero, Q.to_one, Q.to_two,
    Q.to_neg, Q.to_add, Q.to_sub, Q.to_mul, Q.to_div, Q.to_max, Q.to_min, Q.to_abs, Q.to_clamp, Q.to_ite,
    Row.to_entry, Row.to_dot, Row.to_scale, Row.to_scaleColumns, Row.to_normalise, Row.to_add, Row.to_sub,
    Row.to_times, Row.to_single, Row.to_nil, to_total, table_get, Option.map_some] $[$place]?)

end VerifiedLcp
