import VerifiedLcp.Claims.Problems
import VerifiedLcp.Rules.Models.Reduction
import VerifiedLcp.Rules.Trees.SolutionList
/-! # The check of a list of solutions -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {claim : ListClaim}

structure ListWitness where
  /-- For the reduction of a model. -/
  bits : Nat
  secondPoints : List Vec
  tree : List Step

def ListClaim.checkLcp (claim : ListClaim) (p : LcpData) (w : ListWitness) : Check Unit := do
  SolutionList.check p claim.points claim.pieces w.secondPoints
  if claim.complete then SolutionList.checkComplete p claim.points claim.pieces w.tree else .ok ()

/-- Points for R are points for P, if the solutions of P are the first entries of those of R, one to one. -/
private theorem ListClaim.Holds.shorten {P R : Problem K} (h : claim.Holds R) (none : claim.pieces = [])
    (size : P.n ≤ R.n) (solves : ∀ z, R.Solves z → P.Solves z) (onto : ∀ x, P.Solves x → ∃ z, R.Solves z ∧ Same P.n z x)
    (same : ∀ z z', R.Solves z → R.Solves z' → Same P.n z z' → Same R.n z z') : claim.Holds P := by
  simp only [Holds, none, List.map_nil] at h ⊢
  obtain ⟨⟨solve, differ, -⟩, complete⟩ := h
  refine ⟨⟨fun x hx => ⟨solves x (solve x hx).1, nofun⟩,
    differ.imp_of_mem fun hx hy => mt (same _ _ (solve _ hx).1 (solve _ hy).1), nofun⟩, fun yes x hx => .inl ?_⟩
  obtain ⟨z, hz, first⟩ := onto x hx
  obtain ⟨y, listed, same⟩ := (complete yes z hz).resolve_right nofun
  exact ⟨y, listed, fun i hi => (first i hi).symm.trans (same i (by omega))⟩

private theorem ListClaim.Holds.congr {P R : Problem K} (h : claim.Holds R) (n : R.n = P.n)
    (same : ∀ x, ∀ i < P.n, R.lower x i = P.lower x i ∧ R.upper x i = P.upper x i ∧ R.w x i = P.w x i) :
    claim.Holds P := by
  have solves : R.Solves = P.Solves := by funext _; simp +contextual only [Problem.Solves, n, same]
  have inPiece : R.InPiece = P.InPiece := by funext _ _; simp +contextual only [Problem.InPiece, n, same]
  obtain ⟨⟨solve, differ, pieces⟩, complete⟩ := h
  simp only [Problem.NoOther, solves, inPiece, n] at solve differ pieces complete
  exact ⟨⟨solve, differ, pieces⟩, complete⟩

theorem ListClaim.lcp_sound {p : LcpData} {w : ListWitness} (h : claim.checkLcp p w = .ok ()) {L : Lcp K}
    (covers : p.Covers L) : claim.Holds L.problem := by
  passed [checkLcp] at h
  refine Holds.congr ⟨SolutionList.sound K h.1,
    fun yes => SolutionList.complete K h.1 (by simpa only [yes, if_true] using h.2)⟩ covers.n.symm fun x i hi => ?_
  replace hi : i < p.n := covers.n ▸ hi
  exact ⟨(covers.lower i hi).symm, (covers.upper i hi).symm, (covers.w_exact (SolutionList.exact h.1) _ hi).symm⟩

def ListClaim.check (claim : ListClaim) (d : ProblemData) (w : ListWitness) : Check Unit :=
  match d with
  | .lcp p => claim.checkLcp p w
  | .contact _ => .error "status-suits-problem"
  | .model p m => do
    let r ← m.reduceOn p m.ranges w.bits
    require (r.isLeading p.n) "solutions-rational"
    require (claim.pieces.isEmpty ∨ r.lcp.n = p.n) "pieces-kinks"
    claim.checkLcp r.lcp w

variable (K) in
theorem ListClaim.sound {d : ProblemData} {w : ListWitness} (h : claim.check d w = .ok ()) :
    d.Each fun (_ : Nat → K) P => claim.Holds P := by
  cases d with
  | lcp p => exact fun _ _ => lcp_sound h
  | contact => contradiction
  | model p m =>
    passed [check, List.isEmpty_iff] at h; obtain ⟨r, reduced, leads, pieces, h⟩ := h
    refine fun t allowed => ⟨Model.defined_of_reduceOn reduced allowed, fun N covers => ?_⟩
    obtain ⟨L, describes⟩ := Model.reduceOn_sound reduced allowed covers
    rw [← covers.n] at leads pieces
    have holds := lcp_sound h describes.covers
    have stays (z : Nat → K) (i) (hi : i < N.n) := (describes.leading leads hi).2.2 (z i)
    have extension := describes.matches.extends describes.fits.choose_spec
    rcases pieces with none | size
    · refine holds.shorten none extension.size (fun z hz => ((extension.solves_iff z z (stays z)).mp hz).1)
        (fun x hx => ?_) fun _ _ => extension.same
      obtain ⟨z, hz, same⟩ := extension.reduces.onto x hx
      exact ⟨z, hz, fun i hi => (stays z i hi).symm.trans (same i hi)⟩
    · have size := describes.covers.n.trans size
      exact holds.congr size fun x i hi => ⟨(describes.leading leads hi).1, (describes.leading leads hi).2.1,
        describes.matches.w_eq describes.fits.choose_spec (stays x) (fun _ _ _ => by omega) hi⟩

end VerifiedLcp
