(** Normal forms of comparisons, entailment between them, and their combinations. *)

From Linproof Require Export Forms Literals.

Inductive relation := Le | Lt | Eq | Ne.

Record constraint := Constraint { lhs : form; rel : relation; bound : Q }.

Definition is_inequality (c : constraint) : bool := match rel c with Le | Lt => true | _ => false end.
Definition is_equality (c : constraint) : bool := match rel c with Eq => true | _ => false end.
Definition is_strict (c : constraint) : bool := match rel c with Lt => true | _ => false end.

Definition tighten (c : constraint) : constraint :=
  match rel c with
  | Le => if (Qden (bound c) =? 1)%positive || negb (integral (lhs c)) then c
          else Constraint (lhs c) Le (floor (bound c))
  | Lt => if integral (lhs c) then Constraint (lhs c) Le (- floor (- bound c) - 1) else c
  | _ => c
  end.

Definition normalise (c : constraint) : constraint :=
  let g := content 0 (lhs c) in
  tighten (if (1 <? g)%Z then Constraint (divide g (lhs c)) (rel c) (Qred (bound c / inject_Z g))
           else Constraint (lhs c) (rel c) (Qred (bound c))).

(** The normal form of [ws] [r] [b]. *)
Definition constrain (fuel : nat) (ws : weights) (r : relation) (b : Q) : option constraint :=
  match linearize fuel ws with
  | Some (leaves, offset) =>
      let d := denominator leaves in
      Some (normalise (Constraint (cleared d leaves) r (inject_Z (Zpos d) * (b - offset))))
  | None => None
  end.

(** A literal that compares two numbers, with the smaller side first. *)
Definition comparison_of (l : literal) : option (term * relation * term) :=
  match atom l with
  | Term _ o [a; b] =>
      match o, sign l with
      | AtMost, true | Greater, false => Some (a, Le, b)
      | Less, true | AtLeast, false => Some (a, Lt, b)
      | AtLeast, true | Less, false => Some (b, Le, a)
      | Greater, true | AtMost, false => Some (b, Lt, a)
      | Equal, s => if is_bool a then None else Some (a, if s then Eq else Ne, b)
      | _, _ => None
      end
  | _ => None
  end.

Definition normal_form (fuel : nat) (l : literal) : option constraint :=
  match comparison_of l with
  | Some (a, r, b) => constrain fuel [(a, 1); (b, -1)] r 0
  | None => None
  end.

Definition mirror (c : constraint) (r : relation) : constraint :=
  Constraint (scale (-1) (lhs c)) r (- bound c).

Definition first_half (c : constraint) : constraint := tighten (Constraint (lhs c) Le (bound c)).
Definition second_half (c : constraint) : constraint := tighten (mirror c Le).

(** The inequalities that [c] stands for. *)
Definition inequalities (c : constraint) : list constraint :=
  match rel c with Le | Lt => [c] | Eq => [first_half c; second_half c] | Ne => [] end.

Definition decides (r : relation) (x y : Q) : bool :=
  match r with
  | Le => Qle_bool x y | Lt => less x y | Eq => Qeq_bool x y | Ne => negb (Qeq_bool x y)
  end.

Definition absurd (c : constraint) : bool :=
  match lhs c with [] => negb (decides (rel c) 0 (bound c)) | _ => false end.

Definition evident (c : constraint) : bool :=
  match lhs c with [] => decides (rel c) 0 (bound c) | _ => false end.

(** Of two inequalities on one form. *)
Definition as_tight (a b : constraint) : bool :=
  if is_strict b && negb (is_strict a) then less (bound a) (bound b) else Qle_bool (bound a) (bound b).

Definition same_sides (a b : constraint) : bool :=
  Qeq_bool (bound a) (bound b) && same_form (lhs a) (lhs b).

Definition entails (a b : constraint) : bool :=
  absurd a || evident b ||
  if is_inequality b then existsb (fun h => as_tight h b && same_form (lhs h) (lhs b)) (inequalities a)
  else is_equality a && is_equality b && (same_sides a b || same_sides (mirror a Eq) b).

(** * Combinations *)

Definition parts := list (constraint * Q).

Fixpoint sum_parts (d : positive) (ps : parts) (digits : list (option form)) (b : Q) : form * Q :=
  match ps with
  | [] => (settle [] digits, b)
  | (c, q) :: rest =>
      let k := numerator_over d q in
      sum_parts d rest (carry (scale k (lhs c)) digits) (plus b (inject_Z k * bound c))
  end.

(** The sum of the parts' two sides, times [denominator ps] to keep the coefficients whole. *)
Definition weighted_sum (ps : parts) (r : relation) : constraint :=
  let (f, b) := sum_parts (denominator ps) ps [] 0 in Constraint f r b.

Definition orient (p : constraint * Q) : result (constraint * Q) :=
  let (c, q) := p in
  match rel c, less 0 q with
  | (Le | Lt), true => Ok p
  | (Le | Lt), false => Fail "an inequality needs a positive multiplier"
  | Eq, true => Ok (first_half c, q)
  | Eq, false => require less q 0 else "a multiplier is 0" in Ok (second_half c, - q)
  | Ne, _ => Fail "a disequality cannot be added"
  end.

Definition combination (ps : parts) : result constraint :=
  let! ps := map_result orient ps in
  Ok (weighted_sum ps (if existsb (fun p => is_strict (fst p)) ps then Lt else Le)).

Definition relates (r : relation) (x y : Q) : Prop :=
  match r with Le => x <= y | Lt => x < y | Eq => x == y | Ne => ~ x == y end.

Lemma decides_spec r x y : reflect (relates r x y) (decides r x y).
Proof. destruct r; cbn; compare_numbers; constructor; tauto. Qed.

Lemma relates_scaled r k x y x' y' :
  0 < k -> y' - x' == k * (y - x) -> relates r x' y' <-> relates r x y.
Proof.
  intros; destruct (Q_dec x y) as [[]|];
    [assert (x' < y') by nra|assert (y' < x') by nra|assert (x' == y') by nra]; destruct r; cbn; lra.
Qed.

Section Soundness.
  Variable m : model.

  Definition met (c : constraint) : Prop := relates (rel c) (eval m (lhs c)) (bound c).
  Definition slack (c : constraint) : Q := bound c - eval m (lhs c).

  Lemma tighten_spec c : met (tighten c) <-> met c.
  Proof.
    destruct c as [f [] b]; unfold tighten; cbn [lhs rel bound]; try easy;
      destruct (integral f) eqn:whole_f; rewrite ?orb_true_r; try easy;
      apply (integral_sound m) in whole_f.
    - destruct (_ || _); [easy|]; unfold met; cbn [lhs rel bound relates].
      pose proof (floor_bounds b); pose proof (whole_gap _ _ whole_f (whole_floor b)); lra.
    - unfold met; cbn [lhs rel bound relates]; pose proof (floor_bounds (- b)).
      pose proof (whole_gap _ _ (whole_opp _ whole_f) (whole_floor (- b))); lra.
  Qed.

  Lemma normalise_spec c : met (normalise c) <-> met c.
  Proof.
    unfold normalise; rewrite tighten_spec; set (g := content 0 (lhs c)).
    destruct (Z.ltb_spec 1 g); unfold met; cbn [lhs rel bound].
    - assert (0 < inject_Z g) by (unfold Qlt; cbn; lia).
      symmetry; apply (relates_scaled _ (inject_Z g)); [easy|].
      rewrite Qred_correct, <- (divide_spec m g (lhs c)) by (easy || lia); field; lra.
    - apply (relates_scaled _ 1); [easy|]; rewrite Qred_correct; ring.
  Qed.

  Lemma constrain_spec fuel ws r b c :
    constrain fuel ws r b = Some c -> met c <-> relates r (weigh m ws) b.
  Proof.
    unfold constrain; intro found; succeed found; rewrite normalise_spec.
    apply (relates_scaled _ _ _ _ _ _ (positive_is_positive (denominator w))); cbn [lhs bound].
    rewrite cleared_spec, <- (linearize_sound m _ _ _ _ E); ring.
  Qed.

  Lemma comparison_of_spec l a r b :
    comparison_of l = Some (a, r, b) -> true_in m l <-> relates r (value m a) (value m b).
  Proof.
    destruct l as [[] t]; unfold comparison_of, true_in; cbn [atom sign]; intro found; succeed found;
      rewrite holds_operate by easy; cbn; rewrite truth_of_bool;
      compare_numbers; split; (discriminate || reflexivity || lra).
  Qed.

  Lemma normal_form_spec fuel l c : normal_form fuel l = Some c -> met c <-> true_in m l.
  Proof.
    unfold normal_form; intro found; follow found.
    rewrite (constrain_spec _ _ _ _ _ found), (comparison_of_spec _ _ _ _ E).
    apply (relates_scaled _ 1); [easy|]; cbn; ring.
  Qed.

  Lemma eval_mirror f : eval m (scale (-1) f) == - eval m f.
  Proof. rewrite scale_spec; ring. Qed.

  Lemma first_half_spec c : met (first_half c) <-> 0 <= slack c.
  Proof. unfold first_half; rewrite tighten_spec; unfold met, slack; cbn; lra. Qed.

  Lemma second_half_spec c : met (second_half c) <-> slack c <= 0.
  Proof.
    unfold second_half; rewrite tighten_spec; unfold met, slack; cbn [mirror lhs rel bound relates].
    rewrite eval_mirror; lra.
  Qed.

  Lemma equality_spec c : is_equality c = true -> met c <-> slack c == 0.
  Proof. unfold is_equality, met, slack; destruct (rel c); try easy; cbn; lra. Qed.

  (** What is known of an inequality that is met. *)
  Definition bounding (c : constraint) : Prop := if is_strict c then 0 < slack c else 0 <= slack c.

  Lemma inequality_spec c : is_inequality c = true -> met c <-> bounding c.
  Proof. unfold is_inequality, bounding, is_strict, met, slack; destruct (rel c); try easy; cbn; lra. Qed.

  Lemma bounding_slack c : bounding c -> 0 <= slack c.
  Proof. unfold bounding; destruct is_strict; lra. Qed.

  Lemma halves_bounding c : is_equality c = true -> met c ->
    bounding (first_half c) /\ bounding (second_half c).
  Proof.
    assert (weak : forall f b, is_inequality (tighten (Constraint f Le b)) = true)
      by (intros; unfold tighten; cbn; now destruct (_ || _)).
    intros equal; rewrite equality_spec, <- !inequality_spec by (easy || apply weak).
    rewrite first_half_spec, second_half_spec; lra.
  Qed.

  Lemma inequalities_sound c : met c -> Forall bounding (inequalities c).
  Proof.
    intro met_c; generalize (inequality_spec c) (halves_bounding c).
    unfold inequalities, is_inequality, is_equality; destruct (rel c); repeat constructor; tauto.
  Qed.

  Lemma inequalities_met c : met c -> Forall met (inequalities c).
  Proof.
    intro met_c; generalize (equality_spec c); unfold inequalities, is_equality.
    destruct (rel c); intro equal; repeat constructor; trivial; apply equal in met_c; trivial;
      [apply first_half_spec|apply second_half_spec]; lra.
  Qed.

  Lemma absurd_sound c : absurd c = true -> ~ met c.
  Proof.
    unfold absurd, met; destruct (lhs c); [|easy]; now destruct (decides_spec (rel c) 0 (bound c)).
  Qed.

  Lemma entails_sound a b : entails a b = true -> met a -> met b.
  Proof.
    unfold entails; intros test met_a; split_tests.
    - now apply absurd_sound in H.
    - unfold evident, met in *; destruct (lhs b); [|easy].
      now destruct (decides_spec (rel b) 0 (bound b)).
    - destruct (is_inequality b) eqn:kind.
      + apply existsb_exists in H as (h & among & [tight sides%same_form_eq]%andb_prop).
        apply inequalities_sound in met_a; rewrite Forall_forall in met_a; apply met_a in among.
        apply inequality_spec; [easy|]; unfold as_tight, bounding, slack in *; rewrite <- sides.
        destruct (is_strict b), (is_strict h); cbn in tight; compare_numbers; lra.
      + unfold same_sides in H; split_tests; rewrite equality_spec in * by easy; unfold slack in *;
          match goal with H : same_form _ _ = _ |- _ => apply same_form_eq in H as <- end;
          cbn [mirror lhs bound] in *; rewrite ?eval_mirror; compare_numbers; lra.
  Qed.

  Fixpoint total_slack (ps : parts) : Q :=
    match ps with [] => 0 | (c, q) :: rest => q * slack c + total_slack rest end.

  Lemma weighted_sum_rel ps r : rel (weighted_sum ps r) = r.
  Proof. unfold weighted_sum; now destruct sum_parts. Qed.

  Lemma weighted_sum_slack ps r :
    slack (weighted_sum ps r) == inject_Z (Zpos (denominator ps)) * total_slack ps.
  Proof.
    unfold weighted_sum; generalize (denominator_divides ps); generalize (denominator ps); intros d all.
    enough (general : forall digits b, let (f, b') := sum_parts d ps digits b in
              b' - eval m f == inject_Z (Zpos d) * total_slack ps + b - tally m digits).
    { specialize (general [] 0); destruct sum_parts; unfold slack; cbn in *; lra. }
    induction all as [|[c q] ps divides _ IH]; intros digits b; cbn [sum_parts total_slack].
    - rewrite settle_spec; cbn; ring.
    - match goal with |- context [sum_parts d ps ?x ?y] => specialize (IH x y) end.
      destruct sum_parts; rewrite IH, carry_spec, plus_spec, scale_spec, numerator_over_spec by easy.
      unfold slack; ring.
  Qed.

  Lemma weighted_sum_spec ps r : met (weighted_sum ps r) <-> relates r 0 (total_slack ps).
  Proof.
    unfold met; rewrite weighted_sum_rel.
    apply (relates_scaled _ _ _ _ _ _ (positive_is_positive (denominator ps))).
    etransitivity; [apply weighted_sum_slack|ring].
  Qed.

  Definition all_met (ps : parts) : Prop := Forall (fun p => met (fst p)) ps.

  Lemma orient_sound p p' : met (fst p) -> orient p = Ok p' -> bounding (fst p') /\ 0 < snd p'.
  Proof.
    destruct p as [c q]; generalize (inequality_spec c) (halves_bounding c).
    unfold orient, is_inequality, is_equality; cbn [fst]; intros weak halves met_c ok.
    succeed ok; cbn [fst snd]; (split; [tauto|compare_numbers; lra]).
  Qed.

  Lemma combination_sound ps c : all_met ps -> combination ps = Ok c -> met c.
  Proof.
    unfold combination; intros all ok; succeed ok; apply weighted_sum_spec.
    apply (map_result_Forall _ _ _ orient_sound _ _ all) in E.
    induction E as [|[c q] rest [bounds positive] _ IH]; cbn in *; [lra|].
    unfold bounding in bounds; destruct (is_strict c), (existsb _ rest); cbn in *; nra.
  Qed.
End Soundness.
