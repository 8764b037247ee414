import VerifiedLcp.Rules.Friction.Equations
import VerifiedLcp.Rules.Friction.Reduction
/-! # The states rule: once each unknown is put on a bound or between them, linear equations are left -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n i : Nat} {x : Nat → K}

/-- The function row'x + constant. -/
structure Condition where
  row : Row
  constant : Q
  deriving Inhabited

namespace Condition

def value (g : Condition) (n : Nat) (x : Nat → K) : K := g.row.apply n x + g.constant.to K

def neg (g : Condition) : Condition := ⟨g.row.scale (-1), -g.constant⟩

private theorem value_neg (g : Condition) : g.neg.value n x = -g.value n x := by
  simp only [value, neg, Row.apply_scale, Q.to_neg, Q.to_one]; grind only

end Condition

namespace ContactData
variable (c : ContactData)

/-- x i minus the bound that has this coefficient. -/
def excess (i : Nat) (coefficient : Q) : Condition :=
  match c.normal i with
  | none => ⟨[(i, 1)], -coefficient⟩
  | some j => ⟨[(i, 1), (j, -coefficient)], 0⟩

/-- In this state the first condition is 0, and the others are at least 0. -/
def law (i : Nat) (w : Condition) (state : Side) : Option (Condition × List Condition) :=
  let above := (c.lower i).map (c.excess i)
  let below := (c.upper i).map fun u => (c.excess i u).neg
  match state with
  | .between => some (w, above.toList ++ below.toList)
  | .lower => above.map (·, [w])
  | .upper => below.map (·, [w.neg])
  | .fixed => above.bind fun a => below.map (a, [·.neg])

variable {c}

private theorem value_excess (normals : c.checkNormals = .ok ()) (hi : i < c.n) (a : Q) :
    (c.excess i a).value c.n x = x i - a.to K * (c.to K).load x i := by
  unfold excess; split <;> rename_i e
  · simp [Condition.value, Contact.load, e, hi]; grind only
  · simp [Condition.value, Contact.load, e, hi, (of_checkNormals (K := K) normals hi e).1]; grind only

private theorem law_sound (normals : c.checkNormals = .ok ()) (hi : i < c.n) {w : Condition} {state : Side} {law}
    (h : c.law i w state = some law) (zero : law.1.value c.n x = 0) (signs : ∀ g ∈ law.2, 0 ≤ g.value c.n x)
    (ordered : Ordered ((c.problem K).lower x i) ((c.problem K).upper x i)) :
    Complementary ((c.problem K).lower x i) ((c.problem K).upper x i) (x i) (w.value c.n x) := by
  simp only [ContactData.law, Bounds.to] at h ordered ⊢
  generalize c.lower i = l at h ordered; generalize c.upper i = u at h ordered
  cases state <;> cases l <;> cases u <;> cases h <;>
    simp [Condition.value_neg, value_excess normals hi, Ordered, Complementary, Between] at zero signs ordered ⊢ <;>
    grind only

/-- The bounds without friction are in order. So the normal forces are not negative, and all bounds are in order. -/
private theorem solves_of_ordered (normals : c.checkNormals = .ok ())
    (listed : ∀ i < c.n, Ordered (c.lower.to K i) (c.upper.to K i))
    (h : ∀ i < c.n, Ordered ((c.problem K).lower x i) ((c.problem K).upper x i) →
      Complementary ((c.problem K).lower x i) ((c.problem K).upper x i) (x i) ((c.to K).w x i)) :
    (c.problem K).Solves x := fun i hi => by
  refine h i hi (ordered_bounds normals hi (listed i hi) fun j hj e => ?_)
  have := h j hj
  rw [(bounds_plain e x).1, (bounds_plain e x).2] at this; exact (this (listed j hj)).1

end ContactData

namespace States

/-- Unknowns whose conditions involve no others. Of these `k` may move, and `rows` names as many equations. -/
structure Part where
  k : Nat
  radius : Vec
  rows : Table Nat
  zero : ZeroRule

instance : Inhabited Part := ⟨0, default, default, .preconditioned default⟩

/-- The equations N y + e = 0 of a part, for the move y from the centre. -/
structure System where
  N : Mat
  e : Vec

end States

/-- The witness. Unknown i is `centre i` plus the product of `direction i` with the move of the part `owner i`. -/
structure States where
  state : Table Side
  centre : Vec
  direction : Mat
  owner : Table Nat
  parts : Array States.Part
  /-- For the equation of each unknown and then its inequalities, the combination of its part's rows to subtract. -/
  combinations : Table (List Row)

namespace States
variable (s : States) (n : Nat)

abbrev part (p : Nat) : Part := s.parts.getD p default

def slope (g : Condition) : Row := g.row.times n s.direction

def atCentre (g : Condition) : Q := g.row.dot n s.centre + g.constant

def system (equation : Nat → Condition) (part : Part) : System :=
  ⟨table part.k fun r => s.slope n (equation (part.rows r)),
    table part.k fun r => s.atCentre n (equation (part.rows r))⟩

/-- The range of a condition where the part's equations hold. -/
def range (part : Part) (system : System) (g : Condition) (Y : Row) : Interval :=
  .around (s.atCentre n g - Y.dot part.k system.e)
    (((s.slope n g).sub (Y.times part.k system.N)).spread part.k part.radius)

def check (c : ContactData) : Check BoxData := do
  c.checkBounds
  let M := c.product fun j => [(j, 1)]
  let w (i : Nat) : Condition := ⟨M i, c.q i⟩
  let laws := table c.n fun i => c.law i (w i) (s.state i)
  requireAll c.n (fun i => (laws i).isSome) "state-bound-finite"
  let law (i : Nat) := (laws i).getD default
  requireAll c.n (fun i => s.owner i < s.parts.size) "parts-partition"
  requireAll c.n (name := "part-closed") fun i =>
    ∀ g ∈ (w i :: (law i).1 :: (law i).2 : List Condition), ∀ e ∈ g.row, s.owner e.1 = s.owner i
  let systems := table s.parts.size fun p => s.system c.n (fun i => (law i).1) (s.part p)
  requireEach (List.range s.parts.size) fun p =>
    (s.part p).zero.check (s.part p).k (systems p).N (systems p).e (s.part p).radius
  requireEach (List.range c.n) fun i => do
    let range (g : Condition) (place : Nat) :=
      s.range c.n (s.part (s.owner i)) (systems (s.owner i)) g ((s.combinations i).getD place [])
    require ((range (law i).1 0).Inside ⟨0, 0⟩) "part-conditions"
    require (∀ g ∈ (law i).2.zipIdx 1, 0 ≤ (range g.1 g.2).lo) "part-conditions"
  return table c.n fun i =>
    .around (s.centre i) ((s.direction i).spread (s.part (s.owner i)).k (s.part (s.owner i)).radius)

variable {s n}

private theorem range_has {part : Part} {system : System} {y : Nat → K} {g : Condition}
    (solves : ∀ r < part.k, (system.N r).apply part.k y + (system.e r).to K = 0)
    (small : ∀ j < part.k, abs (y j) ≤ (part.radius j).to K)
    (moved : ∀ e ∈ g.row, x e.1 = (s.centre e.1).to K + (s.direction e.1).apply part.k y) (Y : Row) :
    (s.range n part system g Y).Has (g.value n x) := by
  refine (congrArg _ ?_).mp ((s.slope n g).combined_has solves small (s.atCentre n g) Y)
  rw [Condition.value, g.row.apply_congr_listed
    (y := fun j => (s.centre j).to K + (s.direction j).apply part.k y) moved]
  simp only [Row.apply_sum, slope, Row.apply_times, atCentre, Q.to_add, Row.dot_eq]
  clear solves small moved; grind only

variable (K) in
theorem sound {c : ContactData} {X : BoxData} (h : s.check c = .ok X) : (c.problem K).SolutionIn (X.to K) := by
  passed [check, ContactData.checkBounds, List.mem_range] at h
  obtain ⟨⟨normals, ordered⟩, finite, owned, closed, zeros, ranges, rfl⟩ := h
  obtain ⟨y, moves⟩ := choose_each (fun _ => 0) fun p hp => ZeroRule.sound K (zeros p hp)
  let x (i : Nat) := (s.centre i).to K + (s.direction i).apply (s.part (s.owner i)).k (y (s.owner i))
  refine ⟨x, ContactData.solves_of_ordered normals (fun i hi => ordered_of_check (ordered i hi)) fun i hi order => ?_,
    fun i hi => ?_⟩
  · obtain ⟨law, e⟩ := Option.isSome_iff_exists.mp (finite i hi)
    replace closed := closed i hi; replace ranges := ranges i hi
    simp only [e, Option.getD_some, List.forall_mem_cons] at closed ranges
    have has (g : Condition) (inside : ∀ e ∈ g.row, s.owner e.1 = s.owner i) :=
      range_has (s := s) (n := c.n) (x := x) (g := g) (moves _ (owned i hi)).1 (moves _ (owned i hi)).2
        fun e member => by simp only [x, inside e member]
    have w : Condition.value ⟨c.product (fun j => [(j, 1)]) i, c.q i⟩ c.n x = (c.to K).w x i := by
      rw [Condition.value, ContactData.apply_product, mulVec_congr (y := x) fun j hj => by simp [hj, one_mul, add_zero]]
      rfl
    refine w ▸ ContactData.law_sound normals hi e ?_ (fun g member => ?_) order
    · have := (has _ closed.2.1 _).of_inside ranges.1
      exact Q.to_zero K ▸ Std.le_antisymm this.2 this.1
    · obtain ⟨⟨_, place⟩, listed, rfl⟩ := List.mem_map.mp ((List.zipIdx_map_fst 1 law.2).symm ▸ member)
      exact Std.le_trans (Q.to_zero K ▸ (Q.le_iff K _ _).mp (ranges.2 _ listed)) (has _ (closed.2.2 _ member) _).1
  · simp only [table_get]
    refine Interval.has_around.mpr ?_
    rw [add_sub_cancel_left]; exact Row.abs_le_spread _ _ (moves _ (owned i hi)).2

end States
end VerifiedLcp
