import EpCheck.Check.Program
import EpCheck.Math.Programs
import EpCheck.Sound.Convexity
import EpCheck.Sound.Solution

/-! The conditions of each claim about a program imply that claim. -/

namespace EpCheck.SparseProgram

variable (F : Type) [OrderedField F] {n m p : Nat} (Q : SparseProgram n m p)

abbrev over : Program F n m p := Q.toProgram.over F

private def lift (u : Multipliers Rat n m p) : Multipliers F n m p :=
  ⟨ofVec u.z, ofVec u.y, ofVec u.zLb, ofVec u.zUb⟩

@[local simp] private theorem over_data :
    (Q.over F).toBox = Q.toBox.over F ∧ (Q.over F).P = ofMat Q.P.entry ∧ (Q.over F).c = ofVec Q.c ∧
    (Q.over F).G = ofMat Q.G.entry ∧ (Q.over F).h = ofVec Q.h ∧ (Q.over F).A = ofMat Q.A.entry ∧
    (Q.over F).b = ofVec Q.b ∧ (Q.over F).constant = ofRat Q.constant :=
  ⟨rfl, rfl, rfl, rfl, rfl, rfl, rfl, rfl⟩

@[local simp] private theorem over_sign : (Q.over F).sign = ofRat Q.sign := by
  change (if Q.maximise then -1 else 1) = ofRat (if Q.maximise then -1 else 1)
  split <;> simp only [ofRat_neg, ofRat_ofNat 1]

@[local simp] private theorem over_hessian : (Q.over F).hessian = ofMat Q.hessian.entry := by
  funext i j
  simp [Program.hessian, hessian, Sparse.entry_symmetrised]

private theorem checkFeasible_sound (x : Vec Rat n) : Ensures (Q.checkFeasible x) fun Gx =>
    Gx = Q.G.entry *ᵥ x ∧ (Q.over F).IsFeasible (ofVec x) := by
  read_conditions checkFeasible
  exact (checkBox_sound F _ x).mono fun _ box _ rows _ equations =>
    ⟨trivial, box, by simpa using rows, by simpa using equations⟩

private theorem checkMultipliers_sound (u : Multipliers Rat n m p) :
    Ensures (Q.checkMultipliers u) fun r => (Q.over F).combination (lift F u) = ofVec r ∧
      (∀ i, 0 ≤ u.z i) ∧ (∀ j, 0 ≤ u.zLb j) ∧ ∀ j, 0 ≤ u.zUb j := by
  read_conditions checkMultipliers
  exact fun z zLb zUb _ _ => ⟨funext fun j => by simp [Program.combination, lift], z, zLb, zUb⟩

/-- x is optimal once c absorbs the residual, for any h and b that x and z fit. -/
private theorem checkCandidate_sound (x : Vec Rat n) (objective : Rat) (u : Multipliers Rat n m p)
    (hints : Convexity n) : Ensures (Q.checkCandidate x objective u hints) fun residual =>
      (Q.over F).objective (ofVec x) = ofRat objective ∧ ∀ (c : Vec Rat n) (h : Vec Rat m) b,
        let near := { Q.over F with c := ofVec c, h := ofVec h, b }
        (∀ j, c j = Q.c j - Q.sign * residual j) → (∀ i, u.z i ≠ 0 → (Q.G.entry *ᵥ x) i = h i) →
        near.IsFeasible (ofVec x) → near.IsOptimal (ofVec x) := by
  read_conditions checkCandidate
  refine (checkMultipliers_sound F Q u).mono fun r ⟨combination, z, zLb, zUb⟩ lower upper _ value =>
    (checkConvexity_sound F Q.hessian hints false ?_).mono fun _ ⟨convex, _⟩ _ =>
      ⟨by simpa [Program.objective] using value, fun c h b moved tight feasible => ?_⟩
  · simp [hessian, Sparse.entry_symmetrised, Rat.add_comm]
  rw [← over_hessian] at convex
  refine feasible.isOptimal (lift F u) convex (fun i => ?_) (fun j => ?_) (fun j => ?_) fun j => ?_
  · simpa [lift] using And.intro (z i) (tight i)
  · simpa [lift] using And.intro (zLb j) (lower j)
  · simpa [lift] using And.intro (zUb j) (upper j)
  · change ((Q.over F).hessian *ᵥ _) j + (Q.over F).sign * _ + (Q.over F).combination _ j = 0
    have : Q.sign * Q.sign = 1 := by grind [sign]
    simp [combination, moved j]
    clear moved tight lower upper value
    grind only

theorem checkOptimal_sound (x : Vec Rat n) (objective : Rat) (u : Multipliers Rat n m p)
    (hints : Convexity n) : Ensures (Q.checkOptimal x objective u hints) fun _ =>
      (ProgramClaim.optimal x objective).Holds (Q.over F) := by
  read_conditions checkOptimal
  refine (checkFeasible_sound F Q x).mono ?_
  rintro _ ⟨rfl, feasible⟩ tight
  refine (checkCandidate_sound F Q x objective u hints).mono fun _ ⟨value, optimal⟩ stationary => ?_
  exact ⟨value, optimal Q.c Q.h _ (fun j => by rw [stationary j]; grind only) tight feasible⟩

theorem checkNearOptimal_sound (x : Vec Rat n) (objective distance : Rat)
    (u : Multipliers Rat n m p) (hints : Convexity n) :
    Ensures (Q.checkNearOptimal x objective distance u hints) fun _ =>
      (ProgramClaim.nearOptimal x objective distance).Holds (Q.over F) := by
  read_conditions checkNearOptimal
  refine (checkBox_sound F _ x).mono fun _ box _ _ => ?_
  refine (checkCandidate_sound F Q x objective u hints).mono
    fun residual ⟨value, optimal⟩ stated => ?_
  have all {a b c : Rat} (h : distance = max a (max b c)) :
      a ≤ distance ∧ b ≤ distance ∧ c ≤ distance := by clear stated optimal; grind
  have ⟨rows, equations, costs⟩ := all stated
  refine ⟨value, ofVec fun j => Q.c j - Q.sign * residual j,
    ofVec fun i => nearestSide ((Q.G.entry *ᵥ x) i) (Q.h i) (u.z i), ofVec (Q.A.entry *ᵥ x),
    within_of_largest (v := Q.c) costs ?_, within_of_largest (v := Q.h) rows fun _ => .inl rfl,
    within_of_largest (v := Q.b) equations fun _ => .inl rfl,
    optimal _ _ _ (fun _ => rfl) ?_ ⟨box, fun i => ?_, by simp⟩⟩
  all_goals clear stated optimal all rows equations costs
  · grind [sign]
  · grind [nearestSide]
  · simp
    grind [nearestSide]

theorem checkInfeasible_sound (u : Multipliers Rat n m p) :
    Ensures (Q.checkInfeasible u) fun _ => ∀ x, ¬(Q.over F).IsFeasible x := by
  read_conditions checkInfeasible
  refine (checkMultipliers_sound F Q u).mono
    fun r ⟨combination, z, zLb, zUb⟩ lower upper cancels negative x feasible => ?_
  have bound := feasible.weighted (u := lift F u) (lower := ofVec fun j => (Q.lb j).getD 0)
    (upper := ofVec fun j => (Q.ub j).getD 0) (by simpa [lift] using z)
    (fun j => by have := lower j; have := zLb j; cases h : Q.lb j <;> simp_all [lift])
    (fun j => by have := upper j; have := zUb j; cases h : Q.ub j <;> simp_all [lift])
  rw [combination, dot_comm _ x, dot_zero x (by simpa using cancels)] at bound
  exact Rat.not_le.mpr negative (by simpa [lift] using bound)

theorem checkUnbounded_sound (x ray : Vec Rat n) :
    Ensures (Q.checkUnbounded x ray) fun _ =>
      (Q.over F).IsUnboundedAlong (ofVec x) (ofVec ray) := by
  read_conditions checkUnbounded
  exact (checkFeasible_sound F Q x).mono
    fun _ ⟨_, feasible⟩ lower upper _ rows _ equations _ flat falling =>
      feasible.isUnboundedAlong (by simpa using lower) (by simpa using upper) (by simpa using rows)
        (by simpa using equations) (by simpa using flat) (by simpa using falling)

theorem checkNotConvex_sound (x : Vec Rat n) :
    Ensures (Q.checkNotConvex x) fun _ => ¬(Q.over F).IsConvex := by
  read_conditions checkNotConvex
  exact fun _ negative convex =>
    Rat.not_le.mpr negative (by simpa using convex.semidefinite (ofVec x))

end EpCheck.SparseProgram
