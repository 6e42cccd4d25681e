import EpCheck.Check.Convexity
import EpCheck.Check.Witness

/-! The conditions of `sufficient`, and of a solution's `sufficiency`, for proofs by scaling. -/

namespace EpCheck

variable {n : Nat}

/-- DM + M'D -/
def Sparse.scaled (M : Sparse n n) (d : Vec Rat n) : Sparse n n :=
  (Sparse.ofRows fun i => (M.row i).weighted fun _ => d i).symmetrised 1

def checkScaling (M : Sparse n n) (proof : Scaling n) : Check Unit := do
  requireEach "scaling: d > 0" fun i => 0 < proof.d i
  checkConvexity (M.scaled proof.d) proof.hints proof.strict

def Scaling.supports (proof : Scaling n) (kappa : Rat) : Bool :=
  let top := largest proof.d
  (List.finRange n).all fun i => top ≤ (1 + 4 * kappa) * proof.d i

def checkLowerBound (M : Sparse n n) (lower : Rat × Vec Rat n) : Check Unit := do
  let kappa ← kappaOf M lower.2
  require "handicap_at_least <= kappa(dx)" (lower.1 ≤ kappa)

def checkNotP (M : Sparse n n) (u : Vec Rat n) : Check Unit := do
  let y ← M.times u
  require "not_p_matrix != 0" <| (List.finRange n).any (u · ≠ 0)
  requireEach "not_p_matrix: p_i = 0" fun i => u i * y i = 0

def checkSufficiency (M : Sparse n n) (evidence : SufficiencyEvidence n) : Check Unit := do
  require "there is a proof of sufficiency" (0 < evidence.proofs.length)
  evidence.proofs.forM (checkScaling M)
  require "a proof supports handicap_at_most" <|
    ∀ kappa ∈ evidence.atMost, evidence.proofs.any (·.supports kappa)
  require "p_matrix has a strict proof" (evidence.pMatrix → evidence.proofs.any (·.strict))
  evidence.lower.toList.forM (checkLowerBound M)
  evidence.notP.toList.forM (checkNotP M)

end EpCheck
