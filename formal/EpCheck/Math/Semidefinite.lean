import EpCheck.Math.Sums

/-! Why the hints of `convexity` show that a symmetric matrix is positive semidefinite. -/

namespace EpCheck
open Classical

variable {F : Type} [OrderedField F] {n : Nat}

def IsSymmetric (H : Mat F n n) := ∀ i j, H i j = H j i
def IsSemidefinite (H : Mat F n n) := ∀ u, 0 ≤ dot u (H *ᵥ u)
def IsDefinite (H : Mat F n n) := ∀ u : Vec F n, (∃ i, u i ≠ 0) → 0 < dot u (H *ᵥ u)

theorem IsSymmetric.swap {H : Mat F n n} (h : IsSymmetric H) (u v : Vec F n) :
    dot u (H *ᵥ v) = dot v (H *ᵥ u) := by
  rw [dot_mulVec, dot_comm, show Hᵀ = H from funext fun i => funext fun j => h j i]

theorem quadratic_form (H : Mat F n n) (u : Vec F n) :
    dot u (H *ᵥ u) = sum fun i => sum fun j => H i j * (u i * u j) := by
  simp only [dot, mulVec, ← sum_mul]
  exact sum_congr fun i => sum_congr (by grind)

private theorem pair_nonneg {r b c : F} (hb : -b ≤ r ∧ r ≤ b) (hc : -c ≤ r ∧ r ≤ c) (u v : F) :
    0 ≤ 2 * (r * (u * v)) + u * u * b + v * v * c := by
  obtain ⟨a, _, _, _, _⟩ : ∃ a, 0 ≤ a - r ∧ 0 ≤ a + r ∧ a ≤ b ∧ a ≤ c := by
    by_cases 0 ≤ r
    · exact ⟨r, by grind⟩
    · exact ⟨-r, by grind⟩
  have := mul_nonneg ‹0 ≤ a - r› (mul_self_nonneg (u - v))
  have := mul_nonneg ‹0 ≤ a + r› (mul_self_nonneg (u + v))
  have := mul_le_mul_left (mul_self_nonneg u) ‹a ≤ b›
  have := mul_le_mul_left (mul_self_nonneg v) ‹a ≤ c›
  grind

/-- Gershgorin's theorem. B bounds the absolute values of R, its diagonal included. -/
private theorem margins_le {R B : Mat F n n} (symmetric : IsSymmetric R)
    (bound : ∀ i j, -B i j ≤ R i j ∧ R i j ≤ B i j) (u : Vec F n) :
    (sum fun i => u i * u i * (R i i + R i i - sum (B i))) ≤ dot u (R *ᵥ u) := by
  have pairs := sum_le fun i => sum_le
    (f := fun j => if j = i then 2 * (u i * u i * (R i i + R i i)) else 0)
    (g := fun j => 2 * (R i j * (u i * u j)) + u i * u i * B i j + u j * u j * B j i) fun j => by
      split
      · subst j
        have := mul_le_mul_left (mul_self_nonneg (u i)) (bound i i).2
        clear bound
        grind only
      · exact pair_nonneg (bound i j) (symmetric i j ▸ bound j i) (u i) (u j)
  simp only [sum_ite, sum_add] at pairs
  rw [sum_comm fun i j => u j * u j * B j i] at pairs
  simp only [sum_mul] at pairs
  rw [quadratic_form, sum_linear (f := fun i => u i * u i * (R i i + R i i))
    (g := fun i => u i * u i * sum fun j => B i j) 1 (-1) fun i => by
      change _ * (_ - sum fun j => B i j) = _
      clear pairs
      grind only]
  grind only

/-- With D = diag(scale), the matrix DHD - FF'. -/
def remainder (H factor : Mat F n n) (scale : Vec F n) : Mat F n n :=
  fun i j => scale i * (scale j * H i j) - dot (factor i) (factor j)

theorem IsSymmetric.remainder {H : Mat F n n} (h : IsSymmetric H) (factor : Mat F n n)
    (scale : Vec F n) : IsSymmetric (remainder H factor scale) := fun i j => by
  simp only [EpCheck.remainder, h i j, dot_comm (factor i)]
  grind

private theorem remainder_le {H factor : Mat F n n} {scale u : Vec F n}
    (zeros : ∀ i, scale i = 0 → u i = 0) : ∃ t : Vec F n, (∀ i, u i = scale i * t i) ∧
      dot t (remainder H factor scale *ᵥ t) ≤ dot u (H *ᵥ u) := by
  obtain ⟨t, ht⟩ : ∃ t : Vec F n, ∀ i, u i = scale i * t i :=
    ⟨fun i => u i / scale i, fun i => by have := zeros i; grind only⟩
  refine ⟨t, ht, ?_⟩
  have squares : 0 ≤ dot t (factor *ᵥ factorᵀ *ᵥ t) := by
    rw [dot_mulVec]
    exact sum_nonneg fun _ => mul_self_nonneg _
  have split : dot u (H *ᵥ u) =
      dot t (remainder H factor scale *ᵥ t) + dot t (factor *ᵥ factorᵀ *ᵥ t) := by
    have gram : factor *ᵥ factorᵀ *ᵥ t = (fun i j => dot (factor i) (factor j)) *ᵥ t :=
      funext fun i => (dot_mulVec _ _ _).trans <|
        sum_congr fun j => congrArg (· * t j) (dot_comm _ _)
    simp only [gram, quadratic_form, ← sum_add, remainder, ht]
    exact sum_congr fun i => sum_congr fun j => by grind only
  grind only

section Dominance
variable {H factor B : Mat F n n} {scale : Vec F n} (symmetric : IsSymmetric H)
  (bound : ∀ i j, -B i j ≤ remainder H factor scale i j ∧ remainder H factor scale i j ≤ B i j)
include symmetric bound

theorem nonneg_of_dominant
    (dominant : ∀ i, 0 ≤ remainder H factor scale i i + remainder H factor scale i i - sum (B i))
    (u : Vec F n) (zeros : ∀ i, scale i = 0 → u i = 0) : 0 ≤ dot u (H *ᵥ u) :=
  have ⟨t, _, below⟩ := remainder_le zeros
  Std.le_trans (sum_nonneg fun i => mul_nonneg (mul_self_nonneg (t i)) (dominant i)) <|
    Std.le_trans (margins_le (symmetric.remainder _ _) bound t) below

theorem definite_of_dominant
    (dominant : ∀ i, 0 < remainder H factor scale i i + remainder H factor scale i i - sum (B i)) :
    IsDefinite H := by
  intro u ⟨j, nonzero⟩
  have ⟨t, ht, below⟩ := remainder_le (H := H) (factor := factor) (scale := scale) (u := u)
    fun i zero => by
      have : 0 ≤ sum (B i) := sum_nonneg fun j => by have := bound i j; grind only
      have : 0 ≤ dot (factor i) (factor i) := sum_nonneg fun _ => mul_self_nonneg _
      have row := dominant i
      simp only [remainder, zero, Lean.Grind.Semiring.zero_mul] at row
      clear bound dominant
      grind only
  have terms := le_sum (fun i => mul_nonneg (mul_self_nonneg (t i)) (Std.le_of_lt (dominant i))) j
  exact Std.lt_of_lt_of_le (mul_pos (mul_self_pos (by have := ht j; grind only)) (dominant j)) <|
    Std.le_trans terms (Std.le_trans (margins_le (symmetric.remainder _ _) bound t) below)

end Dominance

/-- Rows of the kernel clear u at the zeros of the scale, and leave u'Hu as it is. -/
theorem semidefinite_of_kernel {H kernel : Mat F n n} {scale : Vec F n} (symmetric : IsSymmetric H)
    (own : ∀ i, scale i = 0 → kernel i i ≠ 0)
    (others : ∀ i j, scale j = 0 → j ≠ i → kernel i j = 0) (null : ∀ i j, dot (kernel i) (H j) = 0)
    (h : ∀ u : Vec F n, (∀ i, scale i = 0 → u i = 0) → 0 ≤ dot u (H *ᵥ u)) : IsSemidefinite H := by
  intro u
  let v := kernelᵀ *ᵥ fun i => u i / kernel i i
  have cleared := h (fun i => u i - v i) fun j hj => by
    have := own j hj
    simp only [v, mulVec, dot, transpose]
    rw [sum_single j fun i hi => by rw [others i j hj hi.symm]; grind only]
    grind only
  have same : (H *ᵥ fun i => u i - v i) = H *ᵥ u := funext fun j => by
    have : (H *ᵥ v) j = 0 := (dot_mulVec _ _ _).trans ((dot_comm _ _).trans (dot_zero _ (null · j)))
    rw [mulVec_linear H (u := u) (v := v) 1 (-1) (by grind only), this]
    grind only
  rwa [same, symmetric.swap, same] at cleared

end EpCheck
