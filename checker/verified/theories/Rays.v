(** Arithmetic on points agrees, in the end, with arithmetic on the numbers along their ray. *)

From Linproof Require Export Points.

Definition at_time (t : Q) (p : point) : Q := fst p + t * snd p.

Definition ultimately (d : direction) (P : Q -> Prop) : Prop :=
  match d with
  | Far => exists b, forall t, whole t -> b <= t -> P t
  | Near => exists e, 0 < e /\ forall t, 0 < t <= e -> P t
  end.

Lemma always d (P : Q -> Prop) : (forall t, P t) -> ultimately d P.
Proof. destruct d; [exists 0|exists 1; split]; now auto. Qed.

Lemma ultimately_both d (P R S : Q -> Prop) :
  ultimately d P -> ultimately d R -> (forall t, P t -> R t -> S t) -> ultimately d S.
Proof.
  destruct d; intros [a first] [b second] join; destruct (Qlt_le_dec a b).
  1: exists b. 2: exists a. 3: exists a. 4: exists b.
  1, 2: intros; apply join; [apply first|apply second]; (assumption || lra).
  all: split; [tauto|]; intros; apply join; [apply first|apply second]; lra.
Qed.

Lemma ultimately_so d (P R : Q -> Prop) : ultimately d P -> (forall t, P t -> R t) -> ultimately d R.
Proof. intros first; intros; apply (ultimately_both _ _ _ _ first first); auto. Qed.

Lemma ultimately_once d P : ultimately d P -> exists t, P t.
Proof.
  destruct d; intros [b later].
  - exists (floor b + 1); pose proof (floor_bounds b); apply later; [auto with whole|lra].
  - exists b; apply later; lra.
Qed.

Lemma far_positive v s : 0 < s -> ultimately Far (fun t => 0 < v + t * s).
Proof.
  exists (1 - v / s); intros t _ large; assert (v == v / s * s) by (field; lra); nra.
Qed.

Lemma near_positive v s : 0 < v -> ultimately Near (fun t => 0 < v + t * s).
Proof.
  intro; destruct (Qlt_le_dec s 0); [|exists 1; split; [easy|intros; nra]].
  assert (v == - (2) * s * (v / (- (2) * s))) by (field; lra).
  exists (v / (- (2) * s)); split; intros; nra.
Qed.

Lemma precedes_spec d p q : ultimately d (fun t => less (at_time t p) (at_time t q) = precedes d p q).
Proof.
  destruct p as [v s], q as [w r]; unfold at_time, precedes; cbn [fst snd]; destruct d.
  - destruct (Q_dec s r) as [[]|];
      [apply (ultimately_so _ _ _ (far_positive (w - v) (r - s) ltac:(lra)))
      |apply (ultimately_so _ _ _ (far_positive (v - w) (s - r) ltac:(lra)))|apply always];
      intros; compare_numbers; nra.
  - destruct (Q_dec v w) as [[]|];
      [apply (ultimately_so _ _ _ (near_positive (w - v) (r - s) ltac:(lra)))
      |apply (ultimately_so _ _ _ (near_positive (v - w) (s - r) ltac:(lra)))|exists 1; split; [easy|]];
      intros; compare_numbers; nra.
Qed.

Lemma coincide_spec d p q : ultimately d (fun t => Qeq_bool (at_time t p) (at_time t q) = coincide p q).
Proof.
  apply (ultimately_both _ _ _ _ (precedes_spec d p q) (precedes_spec d q p)); intros t.
  assert (split : forall x y, Qeq_bool x y = negb (less x y) && negb (less y x))
    by (intros; compare_numbers; lra).
  intros forward backward; rewrite split, forward, backward; clear.
  unfold precedes, coincide; destruct d; compare_numbers; lra.
Qed.

Lemma at_still t q : at_time t (still q) == q.
Proof. unfold at_time; cbn; ring. Qed.

Lemma at_sum t p q : at_time t (sum p q) == at_time t p + at_time t q.
Proof. unfold at_time; cbn [sum fst snd]; rewrite !plus_spec; ring. Qed.

Lemma at_stretch t k p : at_time t (stretch k p) == k * at_time t p.
Proof. unfold at_time; cbn [stretch fst snd]; destruct (is_zero_spec (snd p)) as [->|]; ring. Qed.

Lemma at_opposite t p : at_time t (opposite p) == - at_time t p.
Proof. unfold opposite; rewrite at_stretch; ring. Qed.

Lemma at_level t p : is_zero (snd p) = true -> at_time t p == fst p.
Proof. unfold at_time; destruct (is_zero_spec (snd p)) as [->|]; [intro; ring|easy]. Qed.

Lemma is_true_spec d p : ultimately d (fun t => truth (at_time t p) = is_true p).
Proof.
  apply (ultimately_so _ _ _ (coincide_spec d p (still 0))); intros t e.
  unfold truth, is_true; now rewrite <- e, at_still.
Qed.

Lemma round_down_spec d p q :
  round_down d p = Ok q -> ultimately d (fun t => floor (at_time t p) == at_time t q).
Proof.
  destruct p as [v s]; unfold round_down; intro ok; pose proof (floor_bounds v); succeed ok.
  - exists 0; intros t whole_t _; apply is_whole_sound in E; unfold at_time; cbn [fst snd].
    apply floor_unique; [auto with whole|lra].
  - pose proof (floor_bounds (- v)); destruct (less_spec s 0).
    + destruct (near_positive (v + floor (- v) + 1) s) as (e & ? & small); [lra|].
      exists e; split; [easy|]; intros t near; specialize (small t near); rewrite at_still.
      apply floor_unique; [auto with whole|unfold at_time; cbn [fst snd]; nra].
    + destruct (near_positive (floor v + 1 - v) (- s)) as (e & ? & small); [lra|].
      exists e; split; [easy|]; intros t near; specialize (small t near); rewrite at_still.
      apply floor_unique; [auto with whole|unfold at_time; cbn [fst snd]; nra].
Qed.

Lemma point_quotient_spec d x k q : point_quotient d x k = Ok q ->
  ultimately d (fun t => at_time t k == fst k /\ quotient (at_time t x) (at_time t k) == at_time t q).
Proof.
  unfold point_quotient; intro ok; follow ok.
  - apply (ultimately_so _ _ _ (round_down_spec _ _ _ ok)); intros t <-.
    rewrite (at_level _ _ E), at_stretch; unfold quotient; now rewrite E0, Qmult_comm.
  - injection ok as <-; apply (ultimately_so _ _ _ (round_down_spec _ _ _ E1)); intros t e.
    rewrite at_opposite, <- e, (at_level _ _ E), at_stretch; unfold quotient; now rewrite E0, Qmult_comm.
Qed.

Lemma point_remainder_spec d x k r : point_remainder d x k = Ok r ->
  ultimately d (fun t => remainder (at_time t x) (at_time t k) == at_time t r).
Proof.
  unfold point_remainder; intro ok; succeed ok.
  apply (ultimately_so _ _ _ (point_quotient_spec _ _ _ _ E)); intros t [level e].
  unfold remainder; rewrite e, level, at_sum, at_stretch; ring.
Qed.

Section Lists.
  Variable t : Q.

  (** The numbers [xs] are those of the points [ps] at time [t]. *)
  Definition trace : list Q -> list point -> Prop := Forall2 (fun x p => x == at_time t p).

  Lemma times_spec p q r : times p q = Ok r -> at_time t p * at_time t q == at_time t r.
  Proof.
    unfold times; intro ok; succeed ok; rewrite at_stretch;
      [rewrite (at_level _ _ E)|rewrite (at_level _ _ E0)]; ring.
  Qed.

  Lemma sum_all_spec xs ps : trace xs ps -> total xs == at_time t (sum_all ps).
  Proof. induction 1; cbn [total sum_all fold_right]; [now rewrite at_still|rewrite at_sum; now f_equiv]. Qed.

  Lemma multiply_all_spec xs ps : trace xs ps -> forall r, multiply_all ps = Ok r -> product xs == at_time t r.
  Proof.
    induction 1 as [|x p xs ps e _ IH]; cbn [multiply_all]; intros r ok; succeed ok; [now rewrite at_still|].
    now rewrite <- (times_spec _ _ _ ok), <- (IH _ eq_refl), <- e.
  Qed.

  Lemma sum_pairs_spec : forall ps xs r, trace xs ps -> sum_pairs ps = Ok r -> sum_of_products xs == at_time t r.
  Proof.
    fix recur 1; unfold trace; intros [|c [|x ps]] xs r all ok; cbn [sum_pairs] in ok; succeed ok;
      invert_Forall; cbn [sum_of_products]; [now rewrite at_still..|].
    rewrite at_sum, <- (times_spec _ _ _ E), <- (recur ps _ _ ltac:(eassumption) E0).
    now repeat f_equiv.
  Qed.
End Lists.

Section Direction.
  Variable d : direction.

  Lemma truths_spec ps : ultimately d (fun t => forall xs, trace t xs ps -> map truth xs = map is_true ps).
  Proof.
    unfold trace; induction ps as [|p ps IH]; [apply always; intros; now invert_Forall|].
    apply (ultimately_both _ _ _ _ (is_true_spec d p) IH); intros t head tail xs all; invert_Forall.
    cbn [map]; f_equal; [rewrite <- head; now apply truth_proper|auto].
  Qed.

  Definition mirrors (R : Q -> Q -> bool) (r : point -> point -> bool) : Prop :=
    forall p q, ultimately d (fun t => forall x y, x == at_time t p -> y == at_time t q -> R x y = r p q).

  Lemma mirrors_less : mirrors less (precedes d).
  Proof. intros p q; apply (ultimately_so _ _ _ (precedes_spec d p q)); now intros t e x y -> ->. Qed.

  Lemma mirrors_equal : mirrors Qeq_bool coincide.
  Proof. intros p q; apply (ultimately_so _ _ _ (coincide_spec d p q)); now intros t e x y -> ->. Qed.

  Lemma mirrors_flip R r : mirrors R r -> mirrors (fun x y => R y x) (fun p q => r q p).
  Proof. intros agree p q; apply (ultimately_so _ _ _ (agree q p)); auto. Qed.

  Lemma mirrors_at_most : mirrors Qle_bool (fun p q => negb (precedes d q p)).
  Proof.
    intros p q; apply (ultimately_so _ _ _ (mirrors_less q p)); intros t e x y ? ?.
    rewrite <- (e y x) by easy; symmetry; apply negb_involutive.
  Qed.

  Lemma chain_spec R r ps : mirrors R r ->
    ultimately d (fun t => forall xs, trace t xs ps -> chain R xs = chain r ps).
  Proof.
    unfold trace; intro agree; induction ps as [|p [|q ps] IH]; [apply always; intros; now invert_Forall..|].
    apply (ultimately_both _ _ _ _ (agree p q) IH); intros t head tail xs all; invert_Forall.
    apply (f_equal2 andb); [auto|apply (tail (_ :: _)); now constructor].
  Qed.

  Lemma distinct_spec ps : ultimately d (fun t => forall xs, trace t xs ps ->
    pairwise (fun x y => negb (Qeq_bool x y)) xs = pairwise (fun p q => negb (coincide p q)) ps).
  Proof.
    unfold trace; induction ps as [|p ps IH]; [apply always; intros; now invert_Forall|].
    assert (first : ultimately d (fun t => forall x xs, x == at_time t p -> trace t xs ps ->
              forallb (fun y => negb (Qeq_bool x y)) xs = forallb (fun q => negb (coincide p q)) ps)).
    { clear IH; unfold trace; induction ps as [|q ps IH]; [apply always; intros; now invert_Forall|].
      apply (ultimately_both _ _ _ _ (mirrors_equal p q) IH); intros; invert_Forall; cbn.
      apply f_equal2; [apply f_equal|]; auto. }
    apply (ultimately_both _ _ _ _ first IH); intros; invert_Forall; cbn; apply f_equal2; auto.
  Qed.

  Lemma forallb_mapped {A} (f : A -> bool) xs : forallb f xs = forallb (fun b => b) (map f xs).
  Proof. induction xs; cbn; congruence. Qed.

  Lemma existsb_mapped {A} (f : A -> bool) xs : existsb f xs = existsb (fun b => b) (map f xs).
  Proof. induction xs; cbn; congruence. Qed.

  Lemma operate_on_spec o ps r : operate_on d o ps = Ok r ->
    ultimately d (fun t => forall xs, trace t xs ps -> operate o xs == at_time t r).
  Proof.
    Local Ltac using_fact fact :=
      apply (ultimately_so _ _ _ fact); intros t known xs all; cbn [operate].
    Local Ltac one_by_one all := unfold trace in all; invert_Forall; cbn [operate].
    Local Ltac numbers :=
      repeat match goal with H : ?x == at_time _ _ |- _ => is_var x; rewrite H; clear H end.
    Local Ltac plainly := apply always; intros t xs all; cbn [operate].
    destruct o; cbn [operate_on]; unfold verdict; intro ok; try discriminate ok; follow ok;
      try (apply (f_equal (fun x => match x with Ok p => p | Fail _ => r end)) in ok; cbv beta iota in ok; subst r).
    - plainly; now rewrite at_still.
    - plainly; now rewrite at_still.
    - using_fact (is_true_spec d p); one_by_one all; rewrite at_still, <- known.
      now erewrite truth_proper by eassumption.
    - using_fact (truths_spec ps); now rewrite at_still, forallb_mapped, known, <- forallb_mapped.
    - using_fact (truths_spec ps); now rewrite at_still, existsb_mapped, known, <- existsb_mapped.
    - using_fact (truths_spec ps); now rewrite at_still, known.
    - using_fact (truths_spec ps); now rewrite at_still, known.
    - using_fact (chain_spec _ _ ps mirrors_equal); now rewrite at_still, known.
    - using_fact (distinct_spec ps); now rewrite at_still, known.
    - using_fact (is_true_spec d p); one_by_one all; erewrite truth_proper, known by eassumption.
      now destruct (is_true p).
    - using_fact (chain_spec _ _ ps mirrors_at_most); now rewrite at_still, known.
    - using_fact (chain_spec _ _ ps mirrors_less); now rewrite at_still, known.
    - using_fact (chain_spec _ _ ps (mirrors_flip _ _ mirrors_at_most)); now rewrite at_still, known.
    - using_fact (chain_spec _ _ ps (mirrors_flip _ _ mirrors_less)); now rewrite at_still, known.
    - plainly; now apply sum_all_spec.
    - plainly; one_by_one all; numbers; now rewrite at_opposite.
    - plainly; inversion all as [|x ? rest ? head tail]; subst.
      rewrite at_sum, at_opposite, <- (sum_all_spec _ _ _ tail), <- head; now inversion tail.
    - plainly; exact (multiply_all_spec _ _ _ all _ ok).
    - plainly; inversion all as [|x ? rest ? head tail]; subst.
      rewrite at_stretch, (multiply_all_spec _ _ _ tail _ E), (at_level _ _ E0), head; apply Qmult_comm.
    - using_fact (point_quotient_spec _ _ _ _ ok); one_by_one all; now numbers.
    - using_fact (point_remainder_spec _ _ _ _ ok); one_by_one all; unfold remainder in *; now numbers.
    - using_fact (precedes_spec d p (still 0)); one_by_one all; numbers; rewrite <- known.
      pose proof (at_still t 0); compare_numbers; rewrite ?at_opposite; [apply Qabs_neg|apply Qabs_pos]; lra.
    - apply (ultimately_both _ _ _ _ (point_remainder_spec _ _ _ _ E) (mirrors_equal a (still 0))).
      intros t known tested xs all; one_by_one all; rewrite at_still, tested; [easy| |now rewrite at_still].
      unfold remainder in *; now numbers.
    - plainly; now one_by_one all.
    - using_fact (round_down_spec _ _ _ ok); one_by_one all; now numbers.
    - apply (ultimately_both _ _ _ _ (round_down_spec _ _ _ E) (mirrors_equal p a)).
      intros t known tested xs all; one_by_one all; rewrite at_still, tested; [easy..|now numbers].
    - plainly; exact (sum_pairs_spec _ _ _ _ all ok).
  Qed.
End Direction.
