(** A question that waits for its claims, one for each objective. *)

From Linproof Require Export Claims.

Record inquiry := {
  constraints : context;
  remaining : list objective;
  ranking : priority;
  claimed : list claim; (* latest first *)
  shown : evidence
}.

Definition inquire (c : context) (assumptions : list term) (os : list objective) (p : priority) :=
  {| constraints := fold_right assume c assumptions; remaining := os; ranking := p;
     claimed := []; shown := no_evidence |}.

Definition show (intern : interner) (i : inquiry) (x : exhibit) : result inquiry :=
  let! e := exhibit_to intern (shown i) x in
  Ok {| constraints := constraints i; remaining := remaining i; ranking := ranking i;
        claimed := claimed i; shown := e |}.

Inductive progress := Waiting (i : inquiry) | Settled (cs : list claim).

Definition may_follow (earlier : list claim) (c : claim) : bool :=
  match earlier, c with _ :: _, (Sat | Unsat | Infeasible) => false | _, _ => true end.

Definition judge (intern : interner) (i : inquiry) (c : claim) (proof : option (list literal))
  : result progress :=
  require may_follow (claimed i) c else "sat and unsat can only be a question's first claim" in
  let! _ := check_claim intern (constraints i) (shown i) proof (hd_error (remaining i)) c in
  Ok match remaining i, goes_on (ranking i) c with
     | o :: (_ :: _) as others, true =>
         Waiting {| constraints := match ranking i, c with
                                   | Lexicographic, Optimal v => assume (cutoff intern o true v) (constraints i)
                                   | _, _ => constraints i
                                   end;
                    remaining := others; ranking := ranking i; claimed := c :: claimed i;
                    shown := no_evidence |}
     | _, _ => Settled (rev (c :: claimed i))
     end.

(** Whatever settles what is left of [i] completes an answer to [q]. *)
Definition pursues (i : inquiry) (q : question) : Prop :=
  coherent (constraints i) /\
  exists feasible,
    (forall m, feasible m <-> satisfies m (asserted (constraints i))) /\
    (forall m, feasible m -> satisfies m (in_force q)) /\
    forall later, settles (ranking i) feasible (remaining i) later -> answers q (rev (claimed i) ++ later).

Lemma inquire_pursues c assumptions os p : coherent c ->
  pursues (inquire c assumptions os p) {| in_force := assumptions ++ asserted c; objectives := os; order := p |}.
Proof.
  intro prior; split; [induction assumptions; cbn in *; auto using assume_coherent|].
  exists (fun m => satisfies m (assumptions ++ asserted c)); split; [|now split].
  enough (e : asserted (fold_right assume c assumptions) = assumptions ++ asserted c) by (cbn; now rewrite e).
  induction assumptions; cbn; congruence.
Qed.

Lemma show_pursues intern i x i' q : show intern i x = Ok i' -> pursues i q -> pursues i' q.
Proof. unfold show; intro ok; now succeed ok. Qed.

Lemma judge_sound intern i c proof next q :
  pursues i q ->
  (forall m clause, satisfies m (in_force q) -> proof = Some clause -> Exists (true_in m) clause) ->
  judge intern i c proof = Ok next ->
  match next with Waiting i' => pursues i' q | Settled cs => answers q cs end.
Proof.
  unfold judge; intros (in_step & feasible & feasible_spec & narrower & completes) proved ok.
  follow ok; injection ok as <-; apply (check_claim_sound _ _ _ _ feasible) in E0; eauto.
  assert (extend := fun later => completes (c :: later)); cbn [settles] in extend; clear completes.
  destruct (remaining i) as [|o [|o' os]]; [now apply extend..|].
  destruct (goes_on (ranking i) c); [|now apply extend].
  split; cbn [constraints remaining ranking claimed].
  { destruct (ranking i), c; auto using assume_coherent. }
  exists (narrow (ranking i) o c feasible); split; [|split].
  - intro m; destruct (ranking i), c; try apply feasible_spec; cbn [narrow assume asserted].
    unfold satisfies; rewrite Forall_cons_iff, cutoff_spec, feasible_spec; unfold satisfies; tauto.
  - intros m model; apply narrower; destruct (ranking i), c; apply model.
  - intros later rest; cbn [rev]; rewrite <- app_assoc; now apply extend.
Qed.
