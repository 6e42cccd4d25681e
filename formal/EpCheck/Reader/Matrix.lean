import EpCheck.Reader.Values

/-! The grammar of the claims about a matrix. -/

namespace EpCheck

/-- `none` if the claim is not one of the three witnesses. -/
def readWitness (certificate : Object) (claim : Json) (n : Nat) :
    Check (Option (MatrixEvidence n)) := do
  if claim.is "not-p0" then
    certificate.allowEvidence ["dx"]
    return some (.notP0 (← certificate.vector "dx" n))
  if claim.is "not-sufficient" then
    certificate.allowEvidence ["dx", "side"]
    let side ← certificate.get "side"
    unless side.is "column" ∨ side.is "row" do invalid "side is not \"column\" or \"row\""
    return some (.notSufficient (side.is "row") (← certificate.vector "dx" n))
  if claim.is "not-p-star-kappa" then
    certificate.allowEvidence ["dx", "kappa", "kappa_bound"]
    let bound ← certificate.rational "kappa_bound"
    if bound < 0 then invalid "kappa_bound is negative"
    return some (.notPStar bound (← certificate.rational "kappa") (← certificate.vector "dx" n))
  return none

end EpCheck
