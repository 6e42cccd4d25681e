import EpCheck.Check.Conditions
import EpCheck.Check.Product
import Std.Data.TreeSet.Basic

/-! The conditions of `infeasible` and `no-solution`. -/

namespace EpCheck

variable {n : Nat}

/-- What the branches above a node have settled. -/
structure Path (n : Nat) where
  (atLower atUpper zero : Std.TreeSet (Fin n) := ∅)

/-- The bound at which w_j x_j is largest. -/
def extreme (box : Box Rat n) (path : Path n) (w : Vec Rat n) (j : Fin n) : Option Rat :=
  if 0 < w j then (if j ∈ path.atLower then box.lb j else box.ub j)
  else if w j < 0 then (if j ∈ path.atUpper then box.ub j else box.lb j)
  else some 0

def checkLeaf (L : SparseLcp n) (Mt : Sparse n n) (path : Path n) (z : Vec Rat n) :
    Check Unit := do
  requireEach "z_i > 0 only where s_i >= 0" fun i =>
    0 < z i → L.ub i = none ∨ i ∈ path.zero ∨ i ∈ path.atLower
  requireEach "z_i < 0 only where s_i <= 0" fun i =>
    z i < 0 → L.lb i = none ∨ i ∈ path.zero ∨ i ∈ path.atUpper
  let w ← Mt.times z
  requireEach "(M'z)_j x_j has an upper bound" fun j => extreme L.toBox path w j ≠ none
  require "q'z + the largest (M'z)'x < 0" <|
    dot z L.q + dot w (fun j => (extreme L.toBox path w j).getD 0) < 0

def children (box : Box Rat n) (path : Path n) (i : Fin n) : List (Path n) :=
  (if box.lb i = none then [] else [{ path with atLower := path.atLower.insert i }]) ++
  [{ path with zero := path.zero.insert i }] ++
  (if box.ub i = none then [] else [{ path with atUpper := path.atUpper.insert i }])

/-- Walk the nodes from number k on. `waiting` holds the path of each subtree still to come. -/
def checkTree (L : SparseLcp n) (Mt : Sparse n n) (k : Nat) (waiting : List (Path n)) :
    List (Node n) → Check Unit
  | [] => require "every branch has all its subtrees" (waiting.length = 0)
  | node :: nodes => match waiting, node with
    | [], _ => throw (.invalid s!"tree[{k}] comes after the end of the tree")
    | path :: rest, .branch i => checkTree L Mt (k + 1) (children L.toBox path i ++ rest) nodes
    | path :: rest, .leaf z => do
      inside s!"tree[{k}]" (checkLeaf L Mt path z)
      checkTree L Mt (k + 1) rest nodes

end EpCheck
