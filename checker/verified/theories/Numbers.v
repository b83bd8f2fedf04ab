(** Rational arithmetic that keeps denominators small, and facts about rounding. *)

From Linproof Require Export Base.

Definition common_multiple (a b : positive) : positive :=
  if (a =? b)%positive || (b =? 1)%positive then a else (a * snd (snd (Pos.ggcd a b)))%positive.

Lemma common_multiple_divides a b :
  (Zpos a | Zpos (common_multiple a b))%Z /\ (Zpos b | Zpos (common_multiple a b))%Z.
Proof.
  unfold common_multiple.
  destruct (Pos.eqb_spec a b) as [->|_]; [split; reflexivity|].
  destruct (Pos.eqb_spec b 1) as [->|_]; [split; [reflexivity|apply Z.divide_1_l]|].
  pose proof (Pos.ggcd_correct_divisors a b) as divisors.
  destruct (Pos.ggcd a b) as (g & x & y), divisors as [-> ->]; cbn [orb snd].
  split; [exists (Zpos y)|exists (Zpos x)]; lia.
Qed.

(** The numerator of [q] over [d], a multiple of its denominator. *)
Definition numerator_over (d : positive) (q : Q) : Z :=
  if (d =? Qden q)%positive then Qnum q else (Qnum q * (Zpos d / Zpos (Qden q)))%Z.

Lemma numerator_over_spec d q :
  (Zpos (Qden q) | Zpos d)%Z -> inject_Z (numerator_over d q) == inject_Z (Zpos d) * q.
Proof.
  intros [k multiple]; unfold numerator_over, Qeq, Qmult, inject_Z; cbn [Qnum Qden].
  destruct (Pos.eqb_spec d (Qden q)) as [->|_]; [lia|].
  rewrite multiple, Z.div_mul by easy; lia.
Qed.

Lemma positive_is_positive d : 0 < inject_Z (Zpos d).
Proof. reflexivity. Qed.

Definition is_zero (q : Q) : bool := (Qnum q =? 0)%Z.

Lemma is_zero_spec q : reflect (q == 0) (is_zero q).
Proof. apply iff_reflect; unfold is_zero, Qeq; cbn; lia. Qed.

Definition plus (x y : Q) : Q :=
  if is_zero x then y else if is_zero y then x else
  let d := common_multiple (Qden x) (Qden y) in numerator_over d x + numerator_over d y # d.

Lemma plus_spec x y : plus x y == x + y.
Proof.
  unfold plus; destruct (is_zero_spec x); [lra|]; destruct (is_zero_spec y); [lra|].
  destruct (common_multiple_divides (Qden x) (Qden y)).
  rewrite Qmake_Qdiv, inject_Z_plus, !numerator_over_spec by easy; now field.
Qed.

Lemma at_most_spec x y : reflect (x <= y) (Qle_bool x y).
Proof. apply iff_reflect; symmetry; apply Qle_bool_iff. Qed.

Lemma equal_spec x y : reflect (x == y) (Qeq_bool x y).
Proof. apply iff_reflect; symmetry; apply Qeq_bool_iff. Qed.

Lemma less_spec x y : reflect (x < y) (less x y).
Proof. unfold less; destruct (at_most_spec y x); constructor; lra. Qed.

(** Turns the Boolean comparisons in the hypotheses and the goal into propositions. *)
Ltac compare_numbers :=
  repeat match goal with
         | H : less _ _ = _ |- _ => revert H
         | H : Qle_bool _ _ = _ |- _ => revert H
         | H : Qeq_bool _ _ = _ |- _ => revert H
         | H : is_zero _ = _ |- _ => revert H
         end;
  repeat match goal with
         | |- context [less ?x ?y] => destruct (less_spec x y)
         | |- context [Qle_bool ?x ?y] => destruct (at_most_spec x y)
         | |- context [Qeq_bool ?x ?y] => destruct (equal_spec x y)
         | |- context [is_zero ?x] => destruct (is_zero_spec x)
         end;
  cbn [negb andb orb]; intros; try discriminate; try reflexivity.

#[export] Instance less_proper : Proper (Qeq ==> Qeq ==> eq) less.
Proof. intros ? ? ? ? ? ?; compare_numbers; lra. Qed.

#[export] Instance truth_proper : Proper (Qeq ==> eq) truth.
Proof. intros ? ? e; unfold truth; now rewrite e. Qed.

#[export] Instance floor_proper : Proper (Qeq ==> Qeq) floor.
Proof. intros ? ? e; unfold floor; now rewrite e. Qed.

#[export] Instance whole_proper : Proper (Qeq ==> iff) whole.
Proof. intros ? ? e; unfold whole; now setoid_rewrite e. Qed.

#[export] Instance inhabits_proper s : Proper (Qeq ==> iff) (inhabits s).
Proof. intros ? ? e; destruct s; cbn; now rewrite ?e. Qed.

#[export] Instance quotient_proper : Proper (Qeq ==> Qeq ==> Qeq) quotient.
Proof.
  intros x y e k l f; unfold quotient; rewrite (less_proper 0 0 (Qeq_refl 0) k l f).
  destruct (less 0 l); now rewrite e, f.
Qed.

Lemma truth_of_bool b : truth (of_bool b) = b.
Proof. now destruct b. Qed.

Lemma whole_Z z : whole (inject_Z z).
Proof. now exists z. Qed.

Lemma whole_0 : whole 0.
Proof. apply (whole_Z 0). Qed.

Lemma whole_1 : whole 1.
Proof. apply (whole_Z 1). Qed.

Lemma whole_plus x y : whole x -> whole y -> whole (x + y).
Proof. intros [a ->] [b ->]; rewrite <- inject_Z_plus; apply whole_Z. Qed.

Lemma whole_mult x y : whole x -> whole y -> whole (x * y).
Proof. intros [a ->] [b ->]; rewrite <- inject_Z_mult; apply whole_Z. Qed.

Lemma whole_opp x : whole x -> whole (- x).
Proof. intros [a ->]; rewrite <- inject_Z_opp; apply whole_Z. Qed.

Lemma whole_minus x y : whole x -> whole y -> whole (x - y).
Proof. intros; now apply whole_plus, whole_opp. Qed.

Lemma whole_floor x : whole (floor x).
Proof. apply whole_Z. Qed.

Lemma whole_quotient x k : whole (quotient x k).
Proof. unfold quotient; destruct (less 0 k); auto using whole_opp, whole_floor. Qed.

#[export] Hint Resolve whole_Z whole_0 whole_1 whole_plus whole_mult whole_opp whole_minus
  whole_floor whole_quotient : whole.

(** All that the integer rules know of whole numbers. *)
Lemma whole_gap x y : whole x -> whole y -> x <= y \/ y + 1 <= x.
Proof. intros [a ->] [b ->]; unfold Qle; cbn; lia. Qed.

Lemma floor_bounds x : floor x <= x < floor x + 1.
Proof.
  split; [apply Qfloor_le|].
  pose proof (Qlt_floor x) as above; now rewrite inject_Z_plus in above.
Qed.

Lemma floor_unique x n : whole n -> n <= x < n + 1 -> floor x == n.
Proof.
  intros w between; pose proof (floor_bounds x).
  pose proof (whole_gap _ _ w (whole_floor x)); pose proof (whole_gap _ _ (whole_floor x) w); lra.
Qed.

Definition is_whole (q : Q) : bool := (Qden q =? 1)%positive || Qeq_bool q (floor q).

Lemma is_whole_sound q : is_whole q = true -> whole q.
Proof.
  unfold is_whole; intro test; split_tests.
  - destruct q as [n d]; apply Pos.eqb_eq in H; cbn in H; subst; apply (whole_Z n).
  - apply Qeq_bool_iff in H; rewrite H; apply whole_floor.
Qed.

Lemma remainder_bounds x k : ~ k == 0 -> 0 <= remainder x k < Qabs k.
Proof.
  intro nonzero; unfold remainder, quotient; destruct (less_spec 0 k).
  - rewrite Qabs_pos by lra; pose proof (floor_bounds (x / k)).
    assert (x == k * (x / k)) by now field. nra.
  - rewrite Qabs_neg by lra; pose proof (floor_bounds (x / - k)).
    assert (x == - k * (x / - k)) by now field. assert (k < 0) by lra. nra.
Qed.
