import EpCheck.Reader.Matrix

/-! The grammar of an LCP and of its claims. -/

namespace EpCheck

variable {n : Nat}

private def readParts (json : Json) (n : Nat) : Check (Vec Part n) := do
  let partition ← json.objectOf "partition" ["B", "N", "T"]
  let mut listed : Vector (List Part) n := .replicate n []
  for (key, part) in [("B", Part.B), ("N", .N), ("T", .T)] do
    let members ← (← (← partition.get key).array s!"partition.{key}").mapM
      (·.index (fun _ => s!"an entry of partition.{key}") n)
    if (members.zip (members.extract 1)).any fun (i, next) => next ≤ i then
      invalid s!"partition.{key} is not strictly ascending"
    for i in members do listed := listed.set i (part :: listed[i])
  let parts ← listed.mapIdxM fun
    | _, [part] => pure part
    | i, _ => invalid s!"partition does not list the index {i} exactly once"
  return fun i => parts[i]

private def readSolution (certificate : Object) (n : Nat) : Check (LcpEvidence n) := do
  certificate.allowEvidence ["x", "partition", "tangent", "sufficiency"]
  let x ← certificate.vector "x" n
  let some partition := certificate.find "partition"
    | if certificate.has "tangent" then invalid "a tangent needs a partition"
      else return .solution x
  let parts ← readParts partition n
  if (List.ofFn parts).contains .T then return .partition x parts (← certificate.vector "tangent" n)
  if certificate.has "tangent" then invalid "a tangent needs a non-empty T"
  return .partition x parts fun _ => 0

private def readNode (box : Box Rat n) (k : Nat) (json : Json) : Check (Node n) := do
  let node ← json.anyObject s!"tree[{k}]"
  if let some branch := node.find "branch" then
    node.allowOnly ["branch"]
    let i ← branch.index (fun _ => s!"{node.name}.branch") n
    if box.lb i ≠ none ∧ box.lb i = box.ub i then
      invalid s!"{node.name} branches on a fixed variable"
    return .branch i
  node.allowOnly ["z"]
  return .leaf (← (← node.get "z").vector s!"{node.name}.z" n)

private def readEvidence (certificate : Object) (claim : Json) (box : Box Rat n) :
    Check (LcpEvidence n) := do
  if claim.is "solution" then return ← readSolution certificate n
  if claim.is "near-solution" then
    certificate.allowEvidence ["x", "distance"]
    return .nearSolution (← certificate.vector "x" n) (← certificate.rational "distance")
  if claim.is "infeasible" then
    certificate.allowEvidence ["z"]
    return .infeasible (← certificate.vector "z" n)
  if claim.is "no-solution" then
    certificate.allowEvidence ["tree"]
    return .noSolution (← (← (← certificate.get "tree").array "tree").mapIdxM (readNode box)).toList
  if claim.is "enclosure" then throw (.notCovered "the claim 'enclosure'")
  invalid "the claim is unknown for an LCP"

def readLcp (certificate problem : Object) (claim : Json) : Check Certificate := do
  problem.allowOnly ["M", "q", "lb", "ub", "name"]
  let n ← problem.order "q"
  let L : SparseLcp n := {
    M := ← problem.matrix "M" n n, q := ← problem.vector "q" n
    lb := ← problem.bounds "lb" n (some 0), ub := ← problem.bounds "ub" n none }
  for i in List.finRange n do
    if let (some lower, some upper) := (L.lb i, L.ub i) then
      if upper < lower then invalid s!"lb <= ub fails at index {i}"
  if let some witness ← readWitness certificate claim n then return .matrix L.M witness
  let evidence ← readEvidence certificate claim L.toBox
  let sufficiency ← (certificate.find "sufficiency").mapM fun json => do
    readSufficiency (← json.objectOf "sufficiency" sufficiencyKeys) n
  return .lcp L evidence sufficiency

end EpCheck
