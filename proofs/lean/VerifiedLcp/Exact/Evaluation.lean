import VerifiedLcp.Exact.Checks
import VerifiedLcp.Statement.Formulas
/-! # Going through a list of nodes, with an enclosure of any kind for each -/
namespace VerifiedLcp.Formulas
variable {K : Type} [OrderedField K] {α ι : Type} [Inhabited α]

def evaluateAfter (step : (Nat → α) → Node → Check α) (done : Array α) : Formulas → Check (Table α)
  | [] => .ok (.ofArray done)
  | node :: rest => do
    let next ← step (fun j => done.getD j default) node
    evaluateAfter step (done.push next) rest

/-- `step` finds the enclosure of a node from those of the earlier ones. -/
def evaluate (step : (Nat → α) → Node → Check α) (F : Formulas) : Check (Table α) := evaluateAfter step #[] F

/-- `Has a f` says that `a` encloses a value at each of a family of points, which `ι` indexes. -/
theorem evaluate_sound {step : (Nat → α) → Node → Check α} {F : Formulas} {found : Table α}
    (h : evaluate step F = .ok found) (t x : ι → Nat → K) (Has : α → (ι → K) → Prop) (zero : Has default fun _ => 0)
    (keeps : ∀ node ∈ F, ∀ (earlier : Nat → α) (v : ι → Nat → K) a, (∀ j, Has (earlier j) fun i => v i j) →
      step earlier node = .ok a → (Has a fun i => node.value (v i) (t i) (x i)) ∧ ∀ i, node.Defined (v i)) :
    (∀ k, Has (found k) fun i => F.value (t i) (x i) k) ∧ ∀ i, F.Defined (t i) (x i) := by
  let before (k : Nat) (i : ι) (j : Nat) : K := if j < k then F.value (t i) (x i) j else 0
  suffices ∀ rest (done : Array α), F.drop done.size = rest → evaluateAfter step done rest = .ok found →
      (∀ j, Has (done.getD j default) fun i => before done.size i j) →
      (∀ k, Has (found k) fun i => F.value (t i) (x i) k) ∧
        ∀ i, ∀ k ≥ done.size, ∀ node : Node, F[k]? = some node → node.Defined (before k i) by
    have := this F #[] rfl h (by simpa [before] using zero)
    exact ⟨this.1, fun i k => this.2 i k (Nat.zero_le k)⟩
  intro rest
  induction rest with
  | nil =>
    intro done ended h has
    have past (k : Nat) (hk : done.size ≤ k) : F[k]? = none := by grind [List.drop_eq_nil_iff]
    cases h
    refine ⟨fun k => ?_, fun i k hk => by simp [past k hk]⟩
    have : (fun i => F.value (t i) (x i) k) = fun i => before done.size i k := by
      funext i; simp only [before]; split; rfl; rw [value, past k (by omega)]; rfl
    exact this ▸ has k
  | cons node rest ih =>
    intro done next h has
    have here : F[done.size]? = some node := by simpa using congrArg List.head? next
    obtain ⟨a, stepped, h⟩ := bind_ok.mp h
    obtain ⟨new, defined⟩ := keeps node (List.mem_of_getElem? here) _ (before done.size) a has stepped
    have := ih (done.push a) (by simpa using congrArg List.tail next) h fun j => by
      by_cases same : j = done.size
      · subst same; simp only [before, Array.size_push, Nat.lt_add_one, if_true]
        conv => arg 2; intro i; rw [value, here]
        simpa using new
      · have : (j < done.size + 1) = (j < done.size) := by grind
        simpa [before, Array.getElem?_push, same, this] using has j
    exact ⟨this.1, fun i k hk => by have := this.2 i k; have := defined i; grind⟩

end VerifiedLcp.Formulas
