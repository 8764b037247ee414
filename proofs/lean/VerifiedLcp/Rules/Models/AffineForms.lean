import VerifiedLcp.Exact.Evaluation
import VerifiedLcp.Exact.Intervals
/-! # The values of formulas, and the coefficients of those that are affine in x -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {ι : Type} {bits : Nat}

/-- An interval for the coefficient of each unknown that occurs. The last one comes first, so that a long sum
shares its list with the sum before it. -/
abbrev Coefficients := List (Nat × Interval)

namespace Coefficients

def Has : Coefficients → (Nat → K) → Prop
  | [], c => ∀ k, c k = 0
  | (j, I) :: rest, c => ∃ a others, I.Has a ∧ Has rest others ∧ ∀ k, c k = (if j = k then a else 0) + others k

variable {r s : Coefficients} {c d : Nat → K}

theorem Has.congr (h : r.Has c) (same : ∀ k, d k = c k) : r.Has d := (funext same : d = c) ▸ h

theorem Has.append (hc : r.Has c) (hd : s.Has d) : Has (r ++ s) fun k => c k + d k := by
  induction r generalizing c with
  | nil => exact hd.congr fun k => by rw [hc k, zero_add]
  | cons _ _ ih => obtain ⟨a, _, ha, rest, e⟩ := hc; exact ⟨a, _, ha, ih rest, by grind⟩

def merge (bits : Nat) : Nat → Coefficients → Coefficients → Coefficients
  | fuel + 1, (i, I) :: r, (j, J) :: s =>
    if j < i then (i, I) :: merge bits fuel r ((j, J) :: s)
    else if i < j then (j, J) :: merge bits fuel s ((i, I) :: r)
    else (i, I.add bits J) :: merge bits fuel r s
  | _, r, [] => r
  | _, r, s => r ++ s

theorem Has.merge (hc : r.Has c) (hd : s.Has d) (fuel : Nat) : (merge bits fuel r s).Has fun k => c k + d k := by
  fun_induction Coefficients.merge bits fuel r s generalizing c d with
  | case1 _ _ _ _ _ _ _ _ ih => obtain ⟨a, _, ha, rest, e⟩ := hc; exact ⟨a, _, ha, ih rest hd, by grind⟩
  | case2 _ _ _ _ _ _ _ _ _ ih => obtain ⟨a, _, ha, rest, e⟩ := hd; exact ⟨a, _, ha, ih rest hc, by grind⟩
  | case3 _ _ _ _ _ _ _ _ _ ih =>
    obtain ⟨a, _, ha, first, e⟩ := hc; obtain ⟨b, _, hb, second, f⟩ := hd
    exact ⟨a + b, _, ha.add hb, ih first second, by grind⟩
  | case4 => exact hc.congr fun k => by rw [hd k, add_zero]
  | case5 => exact hc.append hd

def each (f : Interval → Interval) (r : Coefficients) : Coefficients := r.map fun e => (e.1, f e.2)

theorem Has.each {f : Interval → Interval} {b : K} (hc : r.Has c) (scales : ∀ I a, I.Has a → (f I).Has (a * b)) :
    (r.each f).Has fun k => c k * b := by
  induction r generalizing c with
  | nil => exact fun k => by show c k * b = 0; rw [hc k, zero_mul]
  | cons _ _ ih => obtain ⟨a, _, ha, rest, e⟩ := hc; exact ⟨_, _, scales _ _ ha, ih rest, by grind⟩

def mid (r : Coefficients) : Row := r.map fun e => (e.1, e.2.mid)

def radius (r : Coefficients) : Row := r.map fun e => (e.1, e.2.radius)

theorem Has.near_mid (hc : r.Has c) (k : Nat) : abs (c k - r.mid.to K k) ≤ r.radius.to K k := by
  induction r generalizing c with
  | nil => have := hc k; simp only [mid, radius, List.map_nil, Row.to, abs_le]; grind
  | cons _ _ ih =>
    obtain ⟨a, _, ha, rest, e⟩ := hc
    have near := ha.near_mid; have others := ih rest
    simp only [mid, radius, List.map_cons, Row.to, abs_le, e] at near others ⊢; clear ih; grind

end Coefficients

structure Form where
  constant : Interval
  coefficients : Coefficients := []
  deriving Inhabited

/-- One choice of the coefficients gives the value `f i` at every point `x i` of a family. -/
def Form.Has (form : Form) (n : Nat) (x : ι → Nat → K) (f : ι → K) : Prop :=
  ∃ d c, form.constant.Has d ∧ form.coefficients.Has c ∧ ∀ i, f i = (sum n fun j => c j * x i j) + d

namespace Form
variable {n : Nat} {x : ι → Nat → K} {f g : ι → K} {a b r : Form}

def isConstant (a : Form) : Bool := a.coefficients.isEmpty

theorem has_constant {I : Interval} {d : K} (h : I.Has d) (same : ∀ i, f i = d) : Has { constant := I } n x f :=
  ⟨d, fun _ => 0, h, fun _ => rfl, fun i => by rw [sum_zero fun _ _ => zero_mul _, zero_add, same]⟩

theorem Has.value (h : a.Has n x f) (constant : a.isConstant = true) : ∃ d, a.constant.Has d ∧ ∀ i, f i = d := by
  obtain ⟨d, c, hd, hc, e⟩ := h
  rw [List.isEmpty_iff.mp constant] at hc
  exact ⟨d, hd, fun i => by rw [e, sum_zero fun j _ => by rw [hc j, zero_mul], zero_add]⟩

def add (bits : Nat) (a b : Form) : Form :=
  ⟨a.constant.add bits b.constant, a.coefficients.merge bits 1000000000 b.coefficients⟩

theorem Has.add (ha : a.Has n x f) (hb : b.Has n x g) : (a.add bits b).Has n x fun i => f i + g i := by
  obtain ⟨d, c, hd, hc, e⟩ := ha; obtain ⟨d', c', hd', hc', e'⟩ := hb
  exact ⟨_, _, hd.add hd', hc.merge hc' _, fun i => by simp only [e, e', right_distrib, ← sum_add]; grind only⟩

def each (scale : Interval → Interval) (a : Form) : Form := ⟨scale a.constant, a.coefficients.each scale⟩

theorem Has.each {scale : Interval → Interval} {factor : K} (ha : a.Has n x f)
    (scales : ∀ I a, I.Has a → (scale I).Has (a * factor)) (same : ∀ i, g i = f i * factor) :
    (a.each scale).Has n x g := by
  obtain ⟨d, c, hd, hc, e⟩ := ha
  refine ⟨_, _, scales _ _ hd, hc.each scales, fun i => ?_⟩
  rw [same, e, right_distrib, sum_mul]; congr 1; exact sum_congr (by grind)

theorem Has.congr (h : a.Has n x f) (same : ∀ i, g i = f i) : a.Has n x g := (funext same : g = f) ▸ h

theorem has_default : (default : Form).Has n x fun _ => 0 := has_constant Interval.has_zero fun _ => rfl

/-- c z_j + d. -/
def linear (j : Nat) (c d : Q) : Form := ⟨.point d, [(j, .point c)]⟩

theorem has_linear {j : Nat} (hj : j < n) (c d : Q) : (linear j c d).Has n x fun i => c.to K * x i j + d.to K :=
  ⟨_, _, Interval.has_point d, ⟨_, fun _ => 0, Interval.has_point c, fun _ => rfl, fun _ => rfl⟩, fun i => by
    rw [sum_single hj (by grind)]; grind⟩

def unknown (j : Nat) : Form := linear j 1 0

theorem has_unknown {j : Nat} (hj : j < n) : (unknown j).Has n x fun i => x i j :=
  (has_linear hj 1 0).congr fun _ => by rw [Q.to_one, Q.to_zero]; grind

def sub (bits : Nat) (a b : Form) : Form := a.add bits (b.each .neg)

theorem Has.sub (ha : a.Has n x f) (hb : b.Has n x g) : (a.sub bits b).Has n x fun i => f i - g i :=
  (ha.add (hb.each (factor := -1) (fun _ a h => (by grind : -a = a * -1) ▸ h.neg) fun _ => rfl)).congr (by grind)

def constantOf (a : Form) : Check Interval := do require a.isConstant "model-affine"; return a.constant

theorem Has.constantOf {I : Interval} (ha : a.Has n x f) (h : a.constantOf = .ok I) : ∃ d, I.Has d ∧ ∀ i, f i = d := by
  passed [Form.constantOf] at h; exact h.2 ▸ ha.value h.1

/-- `known` gives an interval for each unknown that counts as a constant. -/
def ofNode (bits n : Nat) (ranges : Nat → Interval) (known : Nat → Option Interval) (v : Nat → Form) : Node → Check Form
  | .x j => do
    require (j < n) "index-range"
    return (known j).elim (unknown j) fun I => { constant := I }
  | .parameter k => return { constant := ranges k }
  | .constant c => return { constant := .point c }
  | .add a b => return (v a).add bits (v b)
  | .sub a b => return (v a).sub bits (v b)
  | .mul a b =>
    if (v a).isConstant then return (v b).each (·.mul bits (v a).constant)
    else do let I ← (v b).constantOf; return (v a).each (·.mul bits I)
  | .div a b => do let I ← (← (v b).constantOf).inverse; return (v a).each (·.mul bits I)
  | .pow a k =>
    if k = 1 ∧ !(v a).isConstant then return v a else return { constant := ← (← (v a).constantOf).pow bits k }
  | .abs a => return { constant := (← (v a).constantOf).abs }
  | .max a b => return { constant := (← (v a).constantOf).max (← (v b).constantOf) }
  | .min a b => return { constant := (← (v a).constantOf).min (← (v b).constantOf) }

theorem ofNode_sound {ranges : Nat → Interval} {known : Nat → Option Interval} {t : Nat → K} {earlier : Nat → Form}
    {v : ι → Nat → K} {node : Node} (allowed : ∀ k, node = .parameter k → (ranges k).Has (t k))
    (held : ∀ j < n, ∀ I, known j = some I → ∃ a, I.Has a ∧ ∀ i, x i j = a)
    (has : ∀ j, (earlier j).Has n x fun i => v i j) (h : ofNode bits n ranges known earlier node = .ok r) :
    (r.Has n x fun i => node.value (v i) t (x i)) ∧ ∀ i, node.Defined (v i) := by
  cases node <;> simp only [Node.value, Node.Defined, implies_true, and_true] <;> passed [ofNode] at h
  case x j =>
    obtain ⟨hj, rfl⟩ := h
    cases given : known j with
    | some I => obtain ⟨_, ha, e⟩ := held j hj I given; exact has_constant ha e
    | none => exact has_unknown hj
  case parameter k => exact h ▸ has_constant (allowed k rfl) fun _ => rfl
  case constant c => exact h ▸ has_constant (Interval.has_point c) fun _ => rfl
  case add a b => exact h ▸ (has a).add (has b)
  case sub a b => exact h ▸ (has a).sub (has b)
  case mul a b =>
    split at h <;> passed [] at h
    next constant =>
      obtain ⟨_, hd, e⟩ := (has a).value constant
      exact h ▸ (has b).each (fun _ _ h => h.mul hd) fun i => by rw [e, mul_comm]
    obtain ⟨_, constant, rfl⟩ := h; obtain ⟨_, hd, e⟩ := (has b).constantOf constant
    exact (has a).each (fun _ _ h => h.mul hd) fun i => by rw [e]
  case div a b =>
    obtain ⟨_, constant, _, inverse, rfl⟩ := h; obtain ⟨_, hd, e⟩ := (has b).constantOf constant
    obtain ⟨hd, nonzero⟩ := hd.inverse inverse
    exact ⟨(has a).each (fun _ _ h => h.mul hd) fun i => by rw [e, Lean.Grind.Field.div_eq_mul_inv],
      by simp [e, nonzero]⟩
  case pow a k =>
    split at h <;> passed [] at h
    next one => simpa [one.1, ← h, Lean.Grind.Field.zpow_one] using has a
    obtain ⟨_, constant, _, power, rfl⟩ := h; obtain ⟨_, hd, e⟩ := (has a).constantOf constant
    exact ⟨has_constant (hd.pow power).1 fun i => by rw [e], fun i => e i ▸ (hd.pow power).2⟩
  case abs a =>
    obtain ⟨_, constant, rfl⟩ := h; obtain ⟨_, hd, e⟩ := (has a).constantOf constant
    exact has_constant hd.abs fun i => by rw [e]
  all_goals
    obtain ⟨_, first, _, second, rfl⟩ := h
    obtain ⟨_, ha, e⟩ := (has _).constantOf first; obtain ⟨_, hb, f⟩ := (has _).constantOf second
    simp only [e, f]
  · exact has_constant (ha.max hb) fun _ => rfl
  · exact has_constant (ha.min hb) fun _ => rfl

end Form

/-- The interval of each parameter. One that the problem does not have is refused when it is read. -/
def parameterRanges (ranges : List (Q × Q)) (k : Nat) : Interval := ranges[k]?.elim default fun r => ⟨r.1, r.2⟩

theorem InRanges.has {ranges : List (Q × Q)} {t : Nat → K} (allowed : InRanges ranges t) {k : Nat}
    (hk : k < ranges.length) : (parameterRanges ranges k).Has (t k) := by
  simpa [parameterRanges, hk, Interval.Has] using allowed k _ (List.getElem?_eq_getElem hk)

/-- Prove every node defined and affine in x, and enclose its coefficients. -/
def Formulas.forms (F : Formulas) (bits n : Nat) (ranges : List (Q × Q)) (known : Nat → Option Interval) :
    Check (Table Form) := do
  require (F.all fun | .parameter k => k < ranges.length | _ => true) "quantity-parameters"
  F.evaluate (Form.ofNode bits n (parameterRanges ranges) known)

theorem Formulas.forms_sound {F : Formulas} {n : Nat} {ranges : List (Q × Q)} {known : Nat → Option Interval}
    {found : Table Form} (h : F.forms bits n ranges known = .ok found) {t : Nat → K} (allowed : InRanges ranges t)
    (x : ι → Nat → K) (held : ∀ j < n, ∀ I, known j = some I → ∃ a, I.Has a ∧ ∀ i, x i j = a) :
    (∀ k, (found k).Has n x fun i => F.value t (x i) k) ∧ ∀ i, F.Defined t (x i) := by
  passed [forms] at h
  refine evaluate_sound h.2 (fun _ => t) x (·.Has n x) Form.has_default
    fun node member _ _ _ => Form.ofNode_sound (fun k e => ?_) held
  exact allowed.has (by simpa [e] using List.all_eq_true.mp h.1 node member)

/-- Enclose every node, for every x in the box. -/
def Formulas.values (F : Formulas) (bits n : Nat) (ranges : List (Q × Q)) (X : BoxData) : Check BoxData := do
  let forms ← F.forms bits n ranges fun j => some (X j)
  requireAll F.length (fun k => (forms k).isConstant) "model-affine"
  return table F.length fun k => if k < F.length then (forms k).constant else default

theorem Formulas.values_sound {F : Formulas} {n : Nat} {ranges : List (Q × Q)} {X found : BoxData}
    (h : F.values bits n ranges X = .ok found) {t x : Nat → K} (allowed : InRanges ranges t) (hx : (X.to K).Has n x) :
    (∀ k, (found k).Has (F.value t x k)) ∧ F.Defined t x := by
  passed [values] at h; obtain ⟨forms, h, constant, rfl⟩ := h
  obtain ⟨has, defined⟩ := forms_sound h allowed (fun _ : Unit => x) fun j hj I e => by
    cases e; exact ⟨x j, hx j hj, fun _ => rfl⟩
  refine ⟨fun k => ?_, defined ()⟩
  simp only [table_get]; split
  next hk => obtain ⟨_, hd, e⟩ := (has k).value (constant k hk); exact e () ▸ hd
  next hk => rw [value, List.getElem?_eq_none (Nat.not_lt.mp hk)]; exact Interval.has_zero

end VerifiedLcp
