(** The conditions of each claim. *)

From Linproof Require Export Evaluate Literals.

(** What is in force, as terms and as a set of literals. *)
Record context := { asserted : list term; asserted_set : literals }.

Definition empty_context : context := {| asserted := []; asserted_set := Empty |}.

Definition assume (t : term) (c : context) : context :=
  {| asserted := t :: asserted c; asserted_set := insert (asserted_set c) (literal_of true t) |}.

Definition coherent (c : context) : Prop :=
  forall m, satisfies m (asserted c) -> every (true_in m) (asserted_set c).

Lemma assume_coherent t c : coherent c -> coherent (assume t c).
Proof.
  intros prior m [head tail]%Forall_cons_iff; apply insert_sound; [auto|now apply literal_of_spec].
Qed.

(** The objective is better than [v], or with [or_equal] at least as good. *)
Definition cutoff (intern : interner) (o : objective) (or_equal : bool) (v : Q) : term :=
  make intern (if maximize o then if or_equal then AtLeast else Greater
               else if or_equal then AtMost else Less)
       [goal o; number intern v].

Lemma cutoff_spec m intern o or_equal v :
  holds m (cutoff intern o or_equal v) = true <->
  if or_equal then ~ better o v (value m (goal o)) else better o (value m (goal o)) v.
Proof.
  pose proof (value_number m intern v); unfold cutoff, better.
  destruct (maximize o), or_equal; rewrite holds_make by easy; cbn [operate map chain];
    rewrite truth_of_bool; compare_numbers; split; (discriminate || reflexivity || lra).
Qed.

Section Claims.
  (** [proof] is the clause of the step that the claim names, if that is live. *)
  Variables (intern : interner) (c : context) (e : evidence) (proof : option (list literal)).

  Definition refutes (c : context) : result unit :=
    let? Some clause := proof else "the claim needs a live step" in
    ensure forallb (fun l => member (asserted_set c) (negate l)) clause
    else "the step depends on a literal that is not in force".

  Definition excludes (o : objective) (or_equal : bool) (v : Q) : result unit :=
    refutes (assume (cutoff intern o or_equal v) c).

  Definition at_values (t : term) : result point := measure intern e Near false (asserted c) t.

  Definition attains (o : objective) (v : Q) : result unit :=
    let! p := at_values (goal o) in
    ensure coincide p (still v) else "the objective has another value".

  Definition tends_to (o : objective) (v : Q) : result unit :=
    let! p := measure intern e Near true (asserted c) (goal o) in
    require Qeq_bool (fst p) v else "the objective tends to another value" in
    excludes o true v.

  Definition when_finite (bound : option Q) (test : Q -> result unit) : result unit :=
    match bound with Some v => test v | None => Ok tt end.

  Definition check_claim (o : option objective) (claimed : claim) : result unit :=
    match claimed, o with
    | Unknown, _ => Ok tt
    | Sat, _ => let! _ := at_values (number intern 0) in Ok tt
    | (Unsat | Infeasible), _ => refutes c
    | _, None => Fail "the question has no objective"
    | Optimal v, Some o => let! _ := attains o v in excludes o false v
    | Unbounded, Some o =>
        let! _ := at_values (goal o) in
        let! p := measure intern e Far true (asserted c) (goal o) in
        ensure (if maximize o then less 0 (snd p) else less (snd p) 0)
        else "the ray does not improve the objective"
    | Infimum v, Some o => require negb (maximize o) else "a maximum has no infimum" in tends_to o v
    | Supremum v, Some o => require maximize o else "a minimum has no supremum" in tends_to o v
    | Bounds lower upper, Some o =>
        let! _ := when_finite (if maximize o then lower else upper) (attains o) in
        when_finite (if maximize o then upper else lower) (excludes o false)
    end.

  Variable feasible : model -> Prop.
  Hypothesis feasible_spec : forall m, feasible m <-> satisfies m (asserted c).
  Hypothesis in_step : coherent c.
  Hypothesis proved : forall m clause, feasible m -> proof = Some clause -> Exists (true_in m) clause.

  Lemma refutes_sound c' u m :
    refutes c' = Ok u -> feasible m -> every (true_in m) (asserted_set c') -> False.
  Proof.
    unfold refutes; intros ok model all; destruct proof as [clause|]; [|easy]; follow ok.
    destruct (proj1 (Exists_exists _ _) (proved m _ model eq_refl)) as (l & among & true_l).
    now apply (proj1 (forallb_forall _ _) E), (member_sound _ _ _ all), negate_spec in among.
  Qed.

  Lemma excludes_sound o or_equal v u m : excludes o or_equal v = Ok u -> feasible m ->
    ~ if or_equal then ~ better o v (value m (goal o)) else better o (value m (goal o)) v.
  Proof.
    intros ok model good; apply (refutes_sound _ _ _ ok model), (assume_coherent _ _ in_step).
    constructor; [now apply cutoff_spec|now apply feasible_spec].
  Qed.

  Lemma unbeaten o v u : excludes o false v = Ok u -> ~ beats feasible o v.
  Proof. intros ok (m & model & good); exact (excludes_sound _ _ _ _ _ ok model good). Qed.

  Lemma attains_sound o v u : attains o v = Ok u -> reaches feasible o v.
  Proof.
    unfold attains; intro ok; follow ok.
    apply measure_sound, ultimately_once in E as (t & model%feasible_spec & equal).
    eexists; split; [exact model|]; rewrite equal; revert E0; unfold coincide, at_time; cbn [still fst snd].
    compare_numbers; nra.
  Qed.

  Lemma ray_beats d o p w :
    measure intern e d true (asserted c) (goal o) = Ok p ->
    (if maximize o then precedes d (still w) p else precedes d p (still w)) = true -> beats feasible o w.
  Proof.
    intros along%measure_sound ahead.
    assert (good : ultimately d (fun t => better o (at_time t p) w)).
    { unfold better; destruct (maximize o); (eapply ultimately_so; [apply precedes_spec|]);
        cbv beta; intros t test; rewrite ahead, at_still in test; now compare_numbers. }
    destruct (ultimately_once _ _ (ultimately_both _ _ _ _ along good (fun t => @conj _ _)))
      as (t & [model%feasible_spec equal] & wins).
    eexists; split; [exact model|]; unfold better in *; destruct (maximize o); lra.
  Qed.

  Lemma tends_to_sound o v u : tends_to o v = Ok u -> approaches feasible o v.
  Proof.
    unfold tends_to; intro ok; follow ok; apply Qeq_bool_iff in E0; repeat split.
    1, 2: intros (m & model & good); apply (excludes_sound _ _ _ _ _ ok model);
      unfold better in *; destruct (maximize o); lra.
    intros w worse; apply (ray_beats _ _ _ _ E); unfold better in worse; cbn [precedes still fst snd].
    destruct (maximize o); compare_numbers; lra.
  Qed.

  Lemma check_claim_sound o claimed u : check_claim o claimed = Ok u -> asserts feasible o claimed.
  Proof.
    assert (none : refutes c = Ok u -> forall m, ~ feasible m)
      by (intros ok m model; now apply (refutes_sound _ _ _ ok model), in_step, feasible_spec).
    destruct claimed; cbn [check_claim asserts]; trivial; intro ok; follow ok.
    - apply measure_sound, ultimately_once in E as (t & model%feasible_spec & _); eauto.
    - eauto using attains_sound, unbeaten.
    - intro w; apply (ray_beats _ _ _ _ E0); cbn [precedes still fst snd].
      destruct (maximize o); compare_numbers; lra.
    - split_tests; eauto using tends_to_sound.
    - eauto using tends_to_sound.
    - destruct (maximize o), lower, upper; cbn in *; eauto using attains_sound, unbeaten.
  Qed.
End Claims.
