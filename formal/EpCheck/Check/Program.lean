import EpCheck.Check.Convexity
import EpCheck.Check.Solution

/-! The conditions of the claims about linear and quadratic programs. -/

namespace EpCheck.SparseProgram

variable {n m p : Nat} (Q : SparseProgram n m p)

def sign : Rat := if Q.maximise then -1 else 1
def hessian : Sparse n n := Q.P.symmetrised (Q.sign / 2)

/-- Return Gx. -/
def checkFeasible (x : Vec Rat n) : Check (Vec Rat m) := do
  checkBox Q.toBox x
  let Gx ← Q.G.times x
  requireEach "Gx <= h" fun i => Gx i ≤ Q.h i
  let Ax ← Q.A.times x
  requireEach "Ax = b" fun i => Ax i = Q.b i
  return Gx

/-- Return G'z + A'y - z_lb + z_ub. -/
def checkMultipliers (u : Multipliers Rat n m p) : Check (Vec Rat n) := do
  requireEach "z >= 0" fun i => 0 ≤ u.z i
  requireEach "z_lb >= 0" fun j => 0 ≤ u.zLb j
  requireEach "z_ub >= 0" fun j => 0 ≤ u.zUb j
  let Gz ← Q.G.transpose.times u.z
  let Ay ← Q.A.transpose.times u.y
  return fun j => Gz j + Ay j - u.zLb j + u.zUb j

/-- What `optimal` and `near-optimal` share. Return Hx + g + G'z + A'y - z_lb + z_ub. -/
def checkCandidate (x : Vec Rat n) (objective : Rat) (u : Multipliers Rat n m p)
    (hints : Convexity n) : Check (Vec Rat n) := do
  let r ← Q.checkMultipliers u
  requireEach "z_lb = 0 where x has slack" fun j => u.zLb j ≠ 0 → Q.lb j = some (x j)
  requireEach "z_ub = 0 where x has slack" fun j => u.zUb j ≠ 0 → Q.ub j = some (x j)
  let Px ← Q.P.times x
  require "objective = f(x)" (dot x Px / 2 + dot Q.c x + Q.constant = objective)
  let H := Q.hessian
  checkConvexity H hints (strict := false)
  let Hx ← H.times x
  return fun j => Hx j + Q.sign * Q.c j + r j

def checkOptimal (x : Vec Rat n) (objective : Rat) (u : Multipliers Rat n m p)
    (hints : Convexity n) : Check Unit := do
  let Gx ← Q.checkFeasible x
  requireEach "z = 0 where x has slack" fun i => u.z i ≠ 0 → Gx i = Q.h i
  let residual ← Q.checkCandidate x objective u hints
  requireEach "Hx + g + G'z + A'y - z_lb + z_ub = 0" fun j => residual j = 0

/-- The nearest right-hand side that a row with this value and multiplier allows. -/
def nearestSide (value side multiplier : Rat) : Rat :=
  if multiplier = 0 ∧ value ≤ side then side else value

def checkNearOptimal (x : Vec Rat n) (objective distance : Rat) (u : Multipliers Rat n m p)
    (hints : Convexity n) : Check Unit := do
  checkBox Q.toBox x
  let Gx ← Q.G.times x
  let Ax ← Q.A.times x
  let residual ← Q.checkCandidate x objective u hints
  require "distance = the largest violation" <| distance = max
    (largest fun i => (nearestSide (Gx i) (Q.h i) (u.z i) - Q.h i).abs)
    (max (largest fun i => (Ax i - Q.b i).abs) (largest fun j => (residual j).abs))

def checkInfeasible (u : Multipliers Rat n m p) : Check Unit := do
  let r ← Q.checkMultipliers u
  requireEach "z_lb = 0 without a bound" fun j => u.zLb j ≠ 0 → Q.lb j ≠ none
  requireEach "z_ub = 0 without a bound" fun j => u.zUb j ≠ 0 → Q.ub j ≠ none
  requireEach "G'z + A'y - z_lb + z_ub = 0" fun j => r j = 0
  require "h'z + b'y - lb'z_lb + ub'z_ub < 0" <| dot u.z Q.h + dot u.y Q.b
    - dot u.zLb (fun j => (Q.lb j).getD 0) + dot u.zUb (fun j => (Q.ub j).getD 0) < 0

def checkUnbounded (x ray : Vec Rat n) : Check Unit := do
  let _ ← Q.checkFeasible x
  requireEach "ray: x >= lb" fun j => Q.lb j ≠ none → 0 ≤ ray j
  requireEach "ray: x <= ub" fun j => Q.ub j ≠ none → ray j ≤ 0
  let Gray ← Q.G.times ray
  requireEach "ray: Gx <= h" fun i => Gray i ≤ 0
  let Aray ← Q.A.times ray
  requireEach "ray: Ax = b" fun i => Aray i = 0
  let Hray ← Q.hessian.times ray
  requireEach "H ray = 0" fun j => Hray j = 0
  require "g'ray < 0" (Q.sign * dot Q.c ray < 0)

def checkNotConvex (x : Vec Rat n) : Check Unit := do
  let Hx ← Q.hessian.times x
  require "x'Hx < 0" (dot x Hx < 0)

end EpCheck.SparseProgram
