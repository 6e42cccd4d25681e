import EpCheck.Check.Farkas
import EpCheck.Check.Program
import EpCheck.Check.Witness
import EpCheck.Reader.Frame

/-! The function that the executable runs on each file. -/

namespace EpCheck

def Certificate.check : Certificate → Check Unit
  | lcp L (.solution x) => do let _ ← checkSolution L x
  | lcp L (.partition x parts tangent) => checkPartition L x parts tangent
  | lcp L (.nearSolution x distance) => checkNearSolution L x distance
  | lcp L (.infeasible z) => checkLeaf L L.M.transpose {} z
  | lcp L (.noSolution tree) => checkTree L L.M.transpose 0 [{}] tree
  | matrix M (.notP0 dx) => checkNotP0 M dx
  | matrix M (.notSufficient row dx) => checkNotColumnSufficient (if row then M.transpose else M) dx
  | matrix M (.notPStar bound kappa dx) => checkNotPStar M bound kappa dx
  | program Q (.optimal x objective u hints) => Q.checkOptimal x objective u hints
  | program Q (.nearOptimal x objective δ u hints) => Q.checkNearOptimal x objective δ u hints
  | program Q (.infeasible u) => Q.checkInfeasible u
  | program Q (.unbounded x ray) => Q.checkUnbounded x ray
  | program Q (.notConvex x) => Q.checkNotConvex x

/-- How far the problem that a claim solves may be from the given one. `none` for an exact claim. -/
def Claim.distance : Claim → Option Rat
  | lcp _ (.nearSolution _ δ) | program _ (.nearOptimal _ _ δ) => some δ
  | _ => none

/-- A short number as itself, and a long one by the name of its field. -/
def shown (value : Rat) (name : String) : String :=
  if bits value ≤ 200 then toString value else s!"the stated {name}"

def checkTolerance : (distance tolerance : Option Rat) → Check Unit
  | none, _ => pure ()
  | some δ, none =>
    invalid s!"the claim holds only to within {shown δ "distance"}, so it needs --tolerance"
  | some δ, some tolerance =>
    if δ ≤ tolerance then pure () else invalid s!"{shown δ "distance"} is beyond --tolerance"

def judge (tolerance : Option Rat) (data : ByteArray) : Check Claim := do
  let certificate ← readCertificate data
  certificate.check
  checkTolerance certificate.claim.distance tolerance
  return certificate.claim

end EpCheck
