import VerifiedLcp.Rules.Models.AffineForms
import VerifiedLcp.Rules.Models.Kinks
/-! # The coefficients of formulas that are affine once their kinks are unknowns -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {ι : Type} {bits size : Nat} {z : ι → Nat → K}

namespace Form

/-- What the node at position `k` sees of the forms `v`. -/
def before (k : Nat) (v : Nat → Form) (j : Nat) : Form := if j < k then v j else default

theorem has_before {k : Nat} {forms : Nat → Form} {v : ι → Nat → K}
    (h : ∀ j < k, (forms j).Has size z (v · j)) (j : Nat) :
    (before k forms j).Has size z fun i => VerifiedLcp.before k (v i) j := by
  unfold before VerifiedLcp.before; split
  · exact h j ‹_›
  · exact has_default

end Form

/-- The forms of its value and of its w. -/
def Kink.forms (bits : Nat) (v : Nat → Form) (y : Form) : Kink → Form × Form
  | .abs a => let value := y.sub bits (v a); (value, value.sub bits (v a))
  | .max a b => let value := (v b).add bits y; (value, value.sub bits (v a))
  | .min a b => let value := (v b).sub bits y; (value, (v a).sub bits value)

theorem Kink.forms_has {earlier : Nat → Form} {v : ι → Nat → K} {j : Nat} (hv : ∀ j, (earlier j).Has size z (v · j))
    (hj : j < size) (kink : Kink) :
    ((kink.forms bits earlier (.unknown j)).1.Has size z fun i => kink.value (v i) (z i j)) ∧
      (kink.forms bits earlier (.unknown j)).2.Has size z fun i => kink.w (v i) (z i j) :=
  have hy := Form.has_unknown (x := z) hj
  match kink with
  | .abs a => ⟨hy.sub (hv a), (hy.sub (hv a)).sub (hv a)⟩
  | .max a b => ⟨(hv b).add hy, ((hv b).add hy).sub (hv a)⟩
  | .min a b => ⟨(hv b).sub hy, (hv a).sub ((hv b).sub hy)⟩

namespace Graph

/-- Unlike `Formulas.evaluate`, this tells each step its position. -/
private def scan (step : (Nat → Form) → Nat → Node → Check Form) (done : Array Form) : Formulas → Check (Array Form)
  | [] => .ok done
  | node :: rest => do
    let next ← step (Form.before done.size (done.getD · default)) done.size node
    scan step (done.push next) rest

private theorem scan_sound {step : (Nat → Form) → Nat → Node → Check Form} {P : Nat → Form → Prop} {F : Formulas}
    {done found : Array Form} (h : scan step done F = .ok found) (start : ∀ k < done.size, P k (done.getD k default))
    (keeps : ∀ k node earlier a, done.size ≤ k → F[k - done.size]? = some node → (∀ j < k, P j (earlier j)) →
      step (Form.before k earlier) k node = .ok a → P k a) :
    found.size = done.size + F.length ∧ ∀ k < found.size, P k (found.getD k default) := by
  induction F generalizing done with
  | nil => cases h; exact ⟨rfl, start⟩
  | cons node rest ih =>
    obtain ⟨a, stepped, h⟩ := bind_ok.mp h
    have new := keeps done.size node _ a (Nat.le_refl _) (by simp) start stepped
    have := ih h (fun k hk => by have := start k; simp only [Array.getD_eq_getD_getElem?] at *; clear ih keeps; grind)
      fun k node earlier a hk here => keeps k node earlier a (by grind) (by clear ih keeps; grind)
    exact ⟨by simp only [this.1, Array.size_push, List.length_cons]; omega, this.2⟩

/-- The forms, in `size` unknowns, of each node and of the w of each kink. `X` has those of x. -/
def forms (g : Graph) (bits size : Nat) (ranges : List (Q × Q)) (X : Nat → Form) : Check (Table Form × Table Form) := do
  let positions := g.kinks.map (·.2)
  let found ← scan (done := #[]) (fun earlier k node => match node.kink g.constant, node with
    | some kink, _ => .ok (kink.forms bits earlier (.unknown (g.first + positions.idxOf k))).1
    | none, .x j => .ok (X j)
    | none, _ => Form.ofNode bits size (parameterRanges ranges) (fun _ => none) earlier node) g.nodes
  return (.ofArray found, .ofList (g.kinks.mapIdx fun r e =>
    (e.1.forms bits (Form.before e.2 (found.getD · default)) (.unknown (g.first + r))).2))

theorem forms_sound {g : Graph} {n : Nat} {ranges : List (Q × Q)} {X : Nat → Form} {found : Table Form × Table Form}
    (h : g.forms bits size ranges X = .ok found) (fits : g.fits n ranges.length = true)
    (room : g.first + g.count ≤ size)
    {t : Nat → K} (allowed : InRanges ranges t) {x : ι → Nat → K} (hx : ∀ j < n, (X j).Has size z (x · j)) :
    (∀ k, (found.1 k).Has size z fun i => g.relaxed t (x i) (z i) k) ∧
      (∀ r, (found.2 r).Has size z fun i => g.w t (x i) (z i) r) ∧ ∀ i, g.Defined t (x i) (z i) := by
  passed [forms] at h; obtain ⟨found, h, rfl⟩ := h
  let v (i : ι) := g.relaxed t (x i) (z i)
  obtain ⟨length, each⟩ := scan_sound h nofun (P := fun k a => a.Has size z (v · k) ∧
      ∀ node, g.nodes[k]? = some node → ∀ i, node.Defined (before k (v i))) fun k node earlier a _ here ih h => by
    replace here : g.nodes[k]? = some node := here
    replace ih := Form.has_before fun j hj => (ih j hj).1
    have fits := List.all_eq_true.mp fits _ (List.mem_of_getElem? here)
    have unfolds (i : ι) : v i k = (node.kink g.constant).elim (node.value (before k (v i)) t (x i))
        (Kink.value (before k (v i)) (z i (g.unknown k))) := by simp only [v]; rw [relaxed, here]; rfl
    simp only [here, Option.some.injEq, forall_eq', unfolds]
    split at h
    next kink isKink =>
      obtain ⟨r, hr, -, unknown⟩ := exists_unknown here isKink
      cases h; rw [isKink]
      exact ⟨(kink.forms_has (j := g.unknown k) ih (by omega)).1, fun _ => (Node.value_of_kink isKink _ t t).2⟩
    next j _ => cases h; exact ⟨hx j (of_decide_eq_true fits), fun _ => trivial⟩
    next node _ _ other plain =>
      have := Form.ofNode_sound (t := t) (fun k e => allowed.has (by simpa [e, Node.fits] using fits))
        (by simp) ih h
      refine ⟨this.1.congr fun i => ?_, this.2⟩
      rw [plain]; cases node <;> first | rfl | exact (other _ rfl).elim
  replace length : found.size = g.nodes.length := length.trans (Nat.zero_add _)
  have has (k : Nat) : (found.getD k default).Has size z (v · k) := by
    by_cases hk : k < found.size
    · exact (each k hk).1
    · rw [Array.getD, dif_neg hk]
      exact Form.has_default.congr fun i => by simp only [v]; rw [relaxed, List.getElem?_eq_none (by omega)]; rfl
  refine ⟨has, fun r => ?_,
    fun i k node here => (each k (length ▸ (List.getElem?_eq_some_iff.mp here).1)).2 node here i⟩
  by_cases hr : r < g.kinks.length <;> simp only [Table.ofList, Table.ofArray, Table.get, w]
  · simpa [hr] using (g.kinks[r].1.forms_has (bits := bits) (j := g.first + r)
      (Form.has_before (k := g.kinks[r].2) fun j _ => has j) (by simp only [count] at room; omega)).2
  · simpa [hr] using Form.has_default

end Graph
end VerifiedLcp
