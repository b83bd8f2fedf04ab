(** Evaluating terms under evidence, and the models that the evidence describes. *)

From Linproof Require Export Evidence Rays.

(** Whether every number of [p] in that direction is of sort [s]. *)
Definition stays_in (d : direction) (s : sort) (p : point) : bool :=
  match s, d with
  | Bool, _ => is_zero (snd p) && (is_zero (fst p) || Qeq_bool (fst p) 1)
  | Int, Far => is_whole (fst p) && is_whole (snd p)
  | Int, Near => is_whole (fst p) && is_zero (snd p)
  | _, _ => true
  end.

Section Evaluate.
  (** Unless [moving], every slope is taken to be 0. *)
  Variables (intern : interner) (e : evidence) (d : direction) (moving : bool).

  Definition paced (p : point) : point := if moving then p else still (fst p).

  Definition look_up (f : symbol) (ps : list point) : result point :=
    let? Some p := consult intern e f ps else "a variable or an application has no value" in
    require stays_in d (range f) (paced p) else "an Int has a value or a slope that it cannot take" in
    Ok (paced p).

  Definition evaluate_node (t : term) (results : list (result point)) : result point :=
    match t with
    | Term _ (Symbol f) _ => look_up f []
    | Term _ Apply (Term _ (Symbol f) _ :: _) =>
        let! ps := map_result (fun r => r) (tl results) in look_up f ps
    | Term _ o _ => let! ps := map_result (fun r => r) results in operate_on d o ps
    end.

  (** The point of [t], if all of [constraints] are true. *)
  Definition measure (constraints : list term) (t : term) : result point :=
    let evaluate := fold_term evaluate_node in
    let! ps := map_result evaluate (t :: constraints) in
    let? p :: others := ps else "there is nothing to evaluate" in
    require forallb is_true others else "an assertion or assumption is false" in
    Ok p.

  (** * The model at time [t] *)

  Fixpoint all_rows (t : table (list row)) : list row :=
    match t with Empty => [] | Node _ l r here => here ++ all_rows l ++ all_rows r end.

  Definition matches (t : Q) (xs : list Q) (r : row) : bool :=
    all2 (fun p x => Qeq_bool (at_time t p) x) (inputs r) xs.

  (** The first row that is at [xs] at time [t] tells which points these numbers stand for. *)
  Definition point_at (t : Q) (f : symbol) (xs : list Q) : option point :=
    match xs, find (matches t xs) (all_rows (rows e)) with
    | [], _ => consult intern e f []
    | _, Some r => consult intern e f (inputs r)
    | _, None => option_map still (fetch (function_key intern (name f)) (defaults e))
    end.

  Definition coerce (s : sort) (x : Q) : Q :=
    match s with Bool => of_bool (truth x) | Int => floor x | _ => x end.

  Lemma coerce_inhabits s x : inhabits s (coerce s x).
  Proof. destruct s; try exact I; [apply of_bool_inhabits|apply whole_floor]. Qed.

  Definition model_at (t : Q) : model := {|
    interpret f xs :=
      coerce (range f) match point_at t f xs with Some p => at_time t (paced p) | None => 0 end;
    well_sorted f xs := coerce_inhabits _ _
  |}.

  Lemma stays_in_sound s p :
    stays_in d s p = true -> ultimately d (fun t => coerce s (at_time t p) == at_time t p).
  Proof.
    destruct s; cbn [stays_in coerce]; intro test; try now apply always.
    - apply always; intro t; apply andb_prop in test as [level either]; apply (at_level t) in level.
      unfold truth; revert either; compare_numbers; cbn [of_bool]; lra.
    - destruct d; apply andb_prop in test as [?%is_whole_sound slope].
      + exists 0; intros; apply is_whole_sound in slope.
        apply floor_unique; [unfold at_time; auto with whole|lra].
      + apply always; intro; rewrite (at_level _ _ slope); apply floor_unique; [easy|lra].
  Qed.

  Lemma coincide_reduce p q : coincide p q = true -> reduce p = reduce q.
  Proof.
    unfold coincide, reduce; intro; split_tests; f_equal; now apply Qred_complete, Qeq_bool_iff.
  Qed.

  Lemma coincide_reduced ps : forall qs, all2 coincide ps (map reduce qs) = all2 coincide ps qs.
  Proof.
    induction ps as [|p ps IH]; intros [|q qs]; try easy; cbn [map all2]; rewrite IH.
    unfold coincide, reduce; cbn [fst snd]; now rewrite !Qred_correct.
  Qed.

  Lemma consult_coinciding f ps qs : all2 coincide ps qs = true -> consult intern e f ps = consult intern e f qs.
  Proof.
    intro test; assert (equal : map reduce ps = map reduce qs).
    { revert qs test; induction ps; intros [|q qs] test; try easy; cbn [all2 map] in *; split_tests.
      f_equal; auto using coincide_reduce. }
    unfold consult; rewrite equal; now destruct ps, qs.
  Qed.

  Lemma bucket_rows i r : In r (bucket e i) -> In r (all_rows (rows e)).
  Proof.
    unfold bucket; destruct lookup eqn:found; [|easy].
    refine (every_lookup (fun rs => In r rs -> In r (all_rows (rows e))) _ _ _ _ found); clear.
    induction (rows e) as [|k l IHl t IHt here]; cbn; [easy|]; repeat split;
      [|revert IHl; apply every_weaken|revert IHt; apply every_weaken]; intros; rewrite !in_app_iff; auto.
  Qed.

  Lemma matches_spec r : forall ps,
    ultimately d (fun t => forall xs, trace t xs ps -> matches t xs r = all2 coincide (inputs r) ps).
  Proof.
    unfold matches, trace; induction (inputs r) as [|q qs IH]; intros [|p ps];
      [apply always; intros; now invert_Forall..|].
    apply (ultimately_both _ _ _ _ (mirrors_equal d q p) (IH ps)); intros t head tail xs all.
    invert_Forall; cbn [all2]; apply f_equal2; [now apply head|auto].
  Qed.

  Lemma point_at_spec f ps :
    ultimately d (fun t => forall xs, trace t xs ps -> point_at t f xs = consult intern e f ps).
  Proof.
    assert (search : forall rs, ultimately d (fun t => forall xs, trace t xs ps ->
              find (matches t xs) rs = find (fun r => all2 coincide (inputs r) ps) rs)).
    { induction rs as [|r rs IH]; [now apply always|].
      apply (ultimately_both _ _ _ _ (matches_spec r ps) IH); intros t head tail xs all; cbn [find].
      now rewrite head, tail. }
    apply (ultimately_so _ _ _ (search (all_rows (rows e)))); intros t same_row xs all.
    specialize (same_row _ all); destruct all as [|x p xs ps _ _]; [easy|].
    unfold point_at; rewrite same_row; clear search same_row.
    destruct find eqn:found; [now apply find_some, proj2, (consult_coinciding f) in found|].
    unfold consult; destruct find_row eqn:listed; [|easy].
    apply find_some in listed as [among%bucket_rows [_ test]%andb_prop]; rewrite coincide_reduced in test.
    apply (find_none _ _ found) in among; congruence.
  Qed.

  Lemma look_up_sound f ps p : look_up f ps = Ok p ->
    ultimately d (fun t => forall xs, trace t xs ps -> interpret (model_at t) f xs == at_time t p).
  Proof.
    unfold look_up; intro ok; succeed ok.
    apply (ultimately_both _ _ _ _ (point_at_spec f ps) (stays_in_sound _ _ E0)).
    intros t found kept xs all; cbn [interpret model_at]; now rewrite found, E.
  Qed.

  Definition tracks (x : term) (r : result point) : Prop :=
    forall p, r = Ok p -> ultimately d (fun t => value (model_at t) x == at_time t p).

  Lemma tracks_all xs results : Forall2 tracks xs results ->
    forall ps, map_result (fun r => r) results = Ok ps ->
    ultimately d (fun t => trace t (map (value (model_at t)) xs) ps).
  Proof.
    induction 1 as [|x r xs results head _ IH]; cbn; intros ps ok; succeed ok; [apply always; constructor|].
    apply (ultimately_both _ _ _ _ (head _ eq_refl) (IH _ eq_refl)); now constructor.
  Qed.

  Lemma evaluate_sound x : tracks x (fold_term evaluate_node x).
  Proof.
    apply (fold_term_spec evaluate_node tracks); clear x; intros [i o xs] results all p ok; cbn [args] in all.
    destruct (is_builtin o) eqn:builtin.
    - assert (plain : (let! ps := map_result (fun r => r) results in operate_on d o ps) = Ok p)
        by now destruct o.
      follow plain; apply (ultimately_both _ _ _ _ (tracks_all _ _ all _ E) (operate_on_spec _ _ _ _ plain)).
      intros; rewrite value_operate; auto.
    - destruct o; try discriminate builtin; cbn [evaluate_node operate_on] in ok; follow ok.
      + apply (ultimately_so _ _ _ (look_up_sound _ _ _ ok)); intros t known.
        rewrite value_symbol, Qred_correct; apply known; constructor.
      + inversion all as [|? ? ? ? _ rest]; subst.
        apply (ultimately_both _ _ _ _ (tracks_all _ _ rest _ E) (look_up_sound _ _ _ ok)).
        intros; rewrite value_apply, Qred_correct; auto.
  Qed.

  Lemma measure_sound constraints x p : measure constraints x = Ok p ->
    ultimately d (fun t => satisfies (model_at t) constraints /\ value (model_at t) x == at_time t p).
  Proof.
    unfold measure; intro ok; succeed ok; cbn [map_result] in E; succeed E.
    enough (all : ultimately d (fun t => satisfies (model_at t) constraints))
      by now apply (ultimately_both _ _ _ _ all (evaluate_sound _ _ E1)).
    clear E1; revert a E0 E2; induction constraints as [|c cs IH]; cbn [map_result]; intros ps all ok.
    { apply always; constructor. }
    succeed ok; cbn [forallb] in all; apply andb_prop in all as [head tail].
    assert (first : ultimately d (fun t => holds (model_at t) c = true)).
    { apply (ultimately_both _ _ _ _ (evaluate_sound _ _ E) (is_true_spec d a)).
      intros t equal same_truth; unfold holds; rewrite equal; congruence. }
    apply (ultimately_both _ _ _ _ first (IH _ tail eq_refl)); now constructor.
  Qed.
End Evaluate.
