import EpCheck.Certificate
import EpCheck.Math.Semidefinite

/-! Multipliers, rays and curvature of a quadratic program. -/

namespace EpCheck

variable {F : Type} [OrderedField F] {n m p : Nat}

namespace Program
variable (Q : Program F n m p)

def sign : F := if Q.maximise then -1 else 1
def hessian : Mat F n n := fun i j => Q.sign / 2 * (Q.P i j + Q.P j i)
def gradient (x : Vec F n) : Vec F n := fun j => (Q.hessian *ᵥ x) j + Q.sign * Q.c j

/-- G'z + A'y - z_lb + z_ub -/
def combination (u : Multipliers F n m p) : Vec F n :=
  fun j => (Q.Gᵀ *ᵥ u.z) j + (Q.Aᵀ *ᵥ u.y) j - u.zLb j + u.zUb j

theorem hessian_symmetric : IsSymmetric Q.hessian := fun i j => by grind [hessian]

private theorem dot_hessian (u v : Vec F n) :
    dot u (Q.hessian *ᵥ v) = Q.sign / 2 * dot u (Q.P *ᵥ v) + Q.sign / 2 * dot v (Q.P *ᵥ u) := by
  rw [dot_mulVec v, dot_comm _ u]
  exact dot_linear u _ _ fun i => linear_dot v _ _ fun j => by grind [hessian, transpose]

theorem cost_along (x d y : Vec F n) (t : F) (e : ∀ i, y i = x i + t * d i) : Q.cost y =
    Q.cost x + t * dot (Q.gradient x) d + t * t * dot d (Q.hessian *ᵥ d) / 2 := by
  have e (i) : y i = 1 * x i + t * d i := by rw [e]; grind only
  have signed (v) : Q.cost v = Q.sign * Q.objective v := by unfold cost sign; split <;> grind only
  rw [linear_dot d (x := Q.gradient x) (u := Q.hessian *ᵥ x) (v := Q.c) 1 Q.sign
    (by grind [gradient]), dot_comm _ d]
  simp only [signed, objective, dot_hessian, dot_linear Q.c 1 t e, linear_dot _ 1 t e,
    dot_linear _ 1 t (mulVec_linear Q.P 1 t e)]
  grind only

theorem dot_combination (u : Multipliers F n m p) (v : Vec F n) : dot (Q.combination u) v =
    dot u.z (Q.G *ᵥ v) + dot u.y (Q.A *ᵥ v) - dot u.zLb v + dot u.zUb v := by
  have : dot (Q.combination u) v + dot u.zLb v =
      dot (Q.Gᵀ *ᵥ u.z) v + dot (Q.Aᵀ *ᵥ u.y) v + dot u.zUb v := by
    simp only [dot, ← sum_add, combination]
    exact sum_congr (by grind only)
  rw [dot_mulVec, dot_mulVec]
  grind only

variable {Q}

/-- The constraints, added up. `lower` and `upper` are the bounds wherever those have a weight. -/
theorem IsFeasible.weighted {v lower upper : Vec F n} {u : Multipliers F n m p}
    (feasible : Q.IsFeasible v) (hz : ∀ i, 0 ≤ u.z i)
    (hl : ∀ j, 0 ≤ u.zLb j ∧ (u.zLb j ≠ 0 → Q.lb j = some (lower j)))
    (hu : ∀ j, 0 ≤ u.zUb j ∧ (u.zUb j ≠ 0 → Q.ub j = some (upper j))) :
    dot (Q.combination u) v ≤ dot u.z Q.h + dot u.y Q.b - dot u.zLb lower + dot u.zUb upper := by
  obtain ⟨box, rows, equations⟩ := feasible
  have weigh {w a b : F} (nonneg : 0 ≤ w) (h : w ≠ 0 → a ≤ b) : w * a ≤ w * b := by
    by_cases zero : w = 0
    · subst zero; grind only
    · exact mul_le_mul_left nonneg (h zero)
  have : dot u.z (Q.G *ᵥ v) ≤ dot u.z Q.h := sum_le fun i => mul_le_mul_left (hz i) (rows i)
  have : dot u.zLb lower ≤ dot u.zLb v :=
    sum_le fun j => weigh (hl j).1 fun h => (box j).1 _ ((hl j).2 h)
  have : dot u.zUb v ≤ dot u.zUb upper :=
    sum_le fun j => weigh (hu j).1 fun h => (box j).2 _ ((hu j).2 h)
  rw [dot_combination, funext equations]
  grind only

/-- The conditions of Karush, Kuhn and Tucker suffice for a convex program. -/
theorem IsFeasible.isOptimal {x : Vec F n} (u : Multipliers F n m p) (feasible : Q.IsFeasible x)
    (convex : IsSemidefinite Q.hessian)
    (hz : ∀ i, 0 ≤ u.z i ∧ (u.z i ≠ 0 → (Q.G *ᵥ x) i = Q.h i))
    (hl : ∀ j, 0 ≤ u.zLb j ∧ (u.zLb j ≠ 0 → Q.lb j = some (x j)))
    (hu : ∀ j, 0 ≤ u.zUb j ∧ (u.zUb j ≠ 0 → Q.ub j = some (x j)))
    (stationary : ∀ j, Q.gradient x j + Q.combination u j = 0) : Q.IsOptimal x := by
  refine ⟨feasible, fun v hv => ?_⟩
  have bound := hv.weighted (fun i => (hz i).1) hl hu
  have tight : dot u.z Q.h = dot u.z (Q.G *ᵥ x) := sum_congr fun i => by have := hz i; grind only
  rw [tight, ← funext feasible.2.2, ← dot_combination] at bound
  have := convex fun i => v i - x i
  rw [Q.cost_along x (fun i => v i - x i) v 1 (by grind only),
    linear_dot _ (x := Q.gradient x) (u := Q.combination u) (v := x) (-1) 0 (by grind only),
    dot_linear (Q.combination u) (u := v) (v := x) 1 (-1) (by grind only)]
  clear stationary hz hl hu
  grind only

theorem IsFeasible.isUnboundedAlong {x ray : Vec F n} (feasible : Q.IsFeasible x)
    (hl : ∀ j, Q.lb j ≠ none → 0 ≤ ray j) (hu : ∀ j, Q.ub j ≠ none → ray j ≤ 0)
    (hG : ∀ i, (Q.G *ᵥ ray) i ≤ 0) (hA : ∀ i, (Q.A *ᵥ ray) i = 0)
    (flat : ∀ j, (Q.hessian *ᵥ ray) j = 0) (falling : Q.sign * dot Q.c ray < 0) :
    Q.IsUnboundedAlong x ray := by
  obtain ⟨box, rows, equations⟩ := feasible
  have moved {k} (C : Mat F k n) (t i) := mulVec_linear C (x := fun i => x i + t * ray i)
    (u := x) (v := ray) 1 t (by grind only) i
  refine ⟨fun t ht => ⟨fun j => ?_, fun i => ?_, fun i => ?_⟩, fun level => ?_⟩
  · have := fun h => mul_le_mul_left ht (hl j h)
    have := fun h => mul_le_mul_left ht (hu j h)
    have := box j
    grind only
  · have := mul_le_mul_left ht (hG i)
    have := rows i
    rw [moved]
    grind only
  · rw [moved, hA, equations]
    grind only
  have slope : dot (Q.gradient x) ray = Q.sign * dot Q.c ray := by
    rw [linear_dot ray (u := Q.hessian *ᵥ x) (v := Q.c) 1 Q.sign (by grind [gradient]),
      dot_comm _ ray, Q.hessian_symmetric.swap, dot_zero x flat]
    grind only
  have cost (t) := Q.cost_along x ray _ t fun _ => rfl
  simp only [cost, slope, dot_zero ray flat]
  generalize Q.sign * dot Q.c ray = s at falling
  clear cost slope moved flat hA hG hl hu box rows equations
  by_cases below : Q.cost x < level
  · exact ⟨0, by grind only⟩
  · have inverse : s * (-s)⁻¹ = -1 := by have : s ≠ 0 := (by grind only); grind only
    refine ⟨(Q.cost x - level + 1) * (-s)⁻¹,
      Std.le_of_lt (mul_pos (by grind only) (inv_pos (by grind only))), ?_⟩
    rw [Lean.Grind.Semiring.mul_assoc, Lean.Grind.CommSemiring.mul_comm _ s, inverse]
    grind only

theorem IsConvex.semidefinite (convex : Q.IsConvex) : IsSemidefinite Q.hessian := by
  intro d
  have midpoint := convex d (fun _ => 0) (1 / 2) (by grind only) (by grind only)
  rw [Q.cost_along (fun _ => 0) d d 1 (by grind only),
    Q.cost_along (fun _ => 0) d (fun i => 1 / 2 * d i + (1 - 1 / 2) * 0) (1 / 2) (by grind only)]
    at midpoint
  grind only

end Program
end EpCheck
