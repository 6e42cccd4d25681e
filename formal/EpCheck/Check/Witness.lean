import EpCheck.Check.Conditions
import EpCheck.Check.Product

/-! The conditions of the three witnesses against a matrix. -/

namespace EpCheck

variable {n : Nat}

def checkNotP0 (M : Sparse n n) (dx : Vec Rat n) : Check Unit := do
  let y ← M.times dx
  require "dx != 0" <| (List.finRange n).any (dx · ≠ 0)
  requireEach "p_i < 0 where dx_i != 0" fun i => dx i ≠ 0 → dx i * y i < 0

def checkNotColumnSufficient (M : Sparse n n) (dx : Vec Rat n) : Check Unit := do
  let y ← M.times dx
  requireEach "p_i <= 0" fun i => dx i * y i ≤ 0
  require "some p_i < 0" <| (List.finRange n).any fun i => dx i * y i < 0

def kappaOf (M : Sparse n n) (dx : Vec Rat n) : Check Rat := do
  let y ← M.times dx
  let positive := sum fun i => max (dx i * y i) 0
  require "P+ > 0" (0 < positive)
  return -dot dx y / (4 * positive)

def checkNotPStar (M : Sparse n n) (bound kappa : Rat) (dx : Vec Rat n) : Check Unit := do
  let actual ← kappaOf M dx
  require "kappa = kappa(dx)" (kappa = actual)
  require "kappa > kappa_bound" (bound < kappa)

end EpCheck
