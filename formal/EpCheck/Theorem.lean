import EpCheck.Judge
import EpCheck.Sound.Farkas
import EpCheck.Sound.Program
import EpCheck.Sound.Witness

/-! If `judge` accepts a file, the claim that the file makes holds over every ordered field. -/

namespace EpCheck

theorem Certificate.check_sound (F : Type) [OrderedField F] :
    ∀ certificate : Certificate, Ensures certificate.check fun _ => certificate.claim.Holds F
  | lcp L (.solution x) =>
    (ensures_bind ..).mpr <| (checkSolution_sound F L x).mono fun _ h => (ensures_pure ..).mpr h.2
  | lcp L (.partition x parts tangent) => checkPartition_sound F L x tangent parts
  | lcp L (.nearSolution x distance) => checkNearSolution_sound F L x distance
  | lcp L (.infeasible z) => (checkLeaf_sound L {} z).mono fun _ h x =>
    have none feasible := h x feasible (follows_root _ x)
    ⟨none, fun solution => none solution.isFeasible⟩
  | lcp L (.noSolution tree) => fun _ ok x solution =>
    checkTree_sound L solution 0 [{}] tree _ ok {} List.mem_cons_self (follows_root _ x)
  | matrix M (.notP0 dx) => (checkNotP0_sound F M dx).mono fun _ h =>
    ⟨h, fun sufficient => h sufficient.1.isP0, fun _ pStar => h pStar.isColumnSufficient.isP0⟩
  | matrix M (.notSufficient false dx) => (checkNotColumnSufficient_sound F M dx).mono fun _ h =>
    ⟨h, fun _ pStar => h pStar.isColumnSufficient⟩
  | matrix M (.notSufficient true dx) =>
    (checkNotColumnSufficient_sound F M.transpose dx).mono fun _ h => by
      rw [Sparse.entry_transpose] at h
      exact ⟨h, fun _ pStar => h pStar.isRowSufficient⟩
  | matrix M (.notPStar bound kappa dx) => checkNotPStar_sound F M bound kappa dx
  | program Q (.optimal x objective u hints) => Q.checkOptimal_sound F x objective u hints
  | program Q (.nearOptimal x objective δ u hints) => Q.checkNearOptimal_sound F x objective δ u hints
  | program Q (.infeasible u) => Q.checkInfeasible_sound F u
  | program Q (.unbounded x ray) => Q.checkUnbounded_sound F x ray
  | program Q (.notConvex x) => Q.checkNotConvex_sound F x

private theorem checkTolerance_sound (distance tolerance : Option Rat) :
    Ensures (checkTolerance distance tolerance) fun _ => ∀ δ ∈ distance, ∃ t ∈ tolerance, δ ≤ t := by
  fun_cases checkTolerance distance tolerance <;> simp [*, invalid, ensures_pure, ensures_throw]

theorem judge_sound {tolerance : Option Rat} {data : ByteArray} {claim : Claim}
    (accepted : judge tolerance data = .ok claim) :
    (readCertificate data).map Certificate.claim = .ok claim ∧
    (∀ δ ∈ claim.distance, ∃ t ∈ tolerance, δ ≤ t) ∧
    ∀ (F : Type) [OrderedField F], claim.Holds F := by
  revert claim
  change Ensures _ _
  read_conditions judge
  intro certificate read _ checked
  exact (checkTolerance_sound _ _).mono fun _ near =>
    ⟨by rw [read]; rfl, near, fun F _ => certificate.check_sound F _ checked⟩

/-- info: 'EpCheck.judge_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in
#print axioms judge_sound

end EpCheck
