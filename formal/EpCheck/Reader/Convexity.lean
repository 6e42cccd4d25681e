import EpCheck.Reader.Values

/-! The grammar of the hints for the test of convexity. -/

namespace EpCheck

def Sparse.zero {m n : Nat} : Sparse m n := ⟨.replicate m []⟩

def readConvexity (owner : Object) (n : Nat) : Check (Convexity n) := do
  let some json := owner.find "convexity" | return ⟨fun _ => 1, .zero, .zero⟩
  let hints ← json.objectOf "convexity" ["scale", "factor", "kernel"]
  let scale ← hints.vector "scale" n
  let zeros := (List.finRange n).filter (scale · = 0)
  let listed ← hints.matrix "kernel" zeros.length n
  let kernel := (zeros.zip listed.rows.toList).foldl (fun rows (j, row) => rows.set j row)
    (Vector.replicate n [])
  return ⟨scale, ← hints.matrix "factor" n n, ⟨kernel⟩⟩

end EpCheck
