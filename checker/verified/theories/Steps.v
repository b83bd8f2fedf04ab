(** Checking a step: it is assumed to be wrong, its premises propagate, and its rule finds a
    contradiction. *)

From Linproof Require Export Boolean Farkas Shadows Define IteCases Congruence.

(** A rule that is named after an operator has it for a parameter: [or-elim] is
    [ByDisjunction Or], [and-elim] is [ByConjunction And], and [ite-def] is [ByDefinition Ite]. *)
Inductive rule :=
| ByGiven | ByDisjunction (o : operator) | ByConjunction (o : operator)
| ByNot | ByIff | ByXor | ByIte | ByUnfold | ByResolve
| ByFarkas | ByTrichotomy | ByGomory | ByMir | ByBranch
| ByRealShadow | ByDarkShadow | ByGrayShadow
| ByDefinition (o : operator) | ByIteCases | ByCongruence | ByTransitivity.

(** A step with literals of type [L] and premises of type [P]. *)
Record step (L P : Type) := Step {
  hypotheses : list L;
  conclusions : list L;
  justification : rule;
  arguments : list L;
  numbers : list Q;
  premises : list (P * option Q);
  within : option L
}.
Arguments Step {L P}.
Arguments hypotheses {L P}.
Arguments conclusions {L P}.
Arguments justification {L P}.
Arguments arguments {L P}.
Arguments numbers {L P}.
Arguments premises {L P}.
Arguments within {L P}.

Definition clause := list literal.

Definition clause_of (s : step literal clause) : clause := map negate (hypotheses s) ++ conclusions s.

Inductive outcome := Conflict | Unit (l : literal) | Undecided.

Fixpoint examine (held : literals) (c : clause) : outcome :=
  match c with
  | [] => Conflict
  | l :: rest =>
      if is_false held l then examine held rest
      else if forallb (fun l' => is_false held l' || same_literal l' l) rest then Unit l
      else Undecided
  end.

Definition implied_by (held : literals) (o : outcome) : result literal :=
  match o with
  | Unit l => require negb (is_held held l) else "a premise implies what already holds" in Ok l
  | Conflict => Fail "a premise is false"
  | Undecided => Fail "a premise does not propagate"
  end.

(** What holds, and the implied literals with their multipliers, latest first. *)
Definition propagate (state : literals * list (literal * Q)) (premise : clause * option Q) :=
  let (held, implied) := state in
  let! l := implied_by held (examine held (fst premise)) in
  Ok (insert held l, (l, match snd premise with Some q => q | None => 0 end) :: implied).

Fixpoint by_resolve (held : literals) (premises : list (clause * option Q)) : result unit :=
  let? (c, _) :: rest := premises else "the premises lead to no contradiction" in
  match examine held c, rest with
  | Conflict, [] => Ok tt
  | o, _ => let! l := implied_by held o in by_resolve (insert held l) rest
  end.

Definition multiplied (ls : list literal) (qs : list Q) (implied : list (literal * Q)) :=
  require (length ls =? length qs)%nat else "the number of multipliers is wrong" in
  Ok (combine ls qs ++ implied).

Definition named_after (o : operator) (l : literal) : result term :=
  require same_operator (op (atom l)) o else "the term's operator is not the rule's" in Ok (atom l).

Definition is_and (o : operator) : bool := match o with And => true | _ => false end.

Definition conclude (k : tools) (given held : literals) (assumed : list literal)
    (implied : list (literal * Q)) (s : step literal clause) : result unit :=
  match justification s, arguments s, numbers s with
  | ByGiven, [l], [] => by_given (fuel k) given held l
  | ByDisjunction o, [l], [] =>
      let! t := named_after o l in by_disjunction (fuel k) held (Lit (negb (is_and o)) t)
  | ByConjunction o, [l], path =>
      let! t := named_after o l in by_conjunction (fuel k) held (Lit (is_and o) t) path
  | ByNot, [], [] => ensure existsb (is_false held) assumed else "the step does not clash"
  | ByIff, [l], [] => let! t := named_after Equal l in by_truth_table eqb held t
  | ByXor, [l], [] => let! t := named_after Xor l in by_truth_table xorb held t
  | ByIte, [l], [] => by_ite held (atom l)
  | ByUnfold, [l], [] => by_unfold (intern k) held (atom l)
  | ByFarkas, [], qs => let! ls := multiplied assumed qs implied in by_farkas k held ls (within s)
  | ByTrichotomy, [], [] => by_trichotomy k assumed
  | ByGomory, [], qs => let! ls := multiplied (hypotheses s) qs implied in by_gomory k ls (conclusions s)
  | ByMir, [], qs => let! ls := multiplied (hypotheses s) qs implied in by_mir k ls (conclusions s)
  | ByRealShadow, [], [a; b] =>
      let? [h1; h2] := hypotheses s else "the rule needs two hypotheses" in
      by_real_shadow k h1 h2 a b (conclusions s)
  | ByDarkShadow, [], [a; b] =>
      let? [h1; h2] := hypotheses s else "the rule needs two hypotheses" in
      by_dark_shadow k h1 h2 a b (conclusions s)
  | ByGrayShadow, [], [] =>
      let? [h1; h2] := hypotheses s else "the rule needs two hypotheses" in
      by_gray_shadow k h1 h2 (conclusions s)
  | ByDefinition o, [l], [] => let! t := named_after o l in by_definition k held assumed t
  | ByIteCases, [l], [] => by_ite_cases held (assumed ++ map fst implied) l
  | ByCongruence, (_ :: _) as pairs, [] | ByTransitivity, [] as pairs, [] =>
      by_congruence (fuel k) held (make (intern k) (Truth true) []) (make (intern k) (Truth false) [])
                    (assumed ++ map fst implied) (map atom pairs)
  | _, _, _ => Fail "the rule takes other arguments or numbers"
  end.

Definition well_shaped (s : step literal clause) : bool :=
  let plain := forallb (fun p => match snd p with None => true | Some _ => false end) (premises s) in
  match justification s, within s with
  | ByFarkas, _ | (ByGomory | ByMir), None => true
  | _, None => plain
  | _, Some _ => false
  end.

Definition check_step (k : tools) (given : literals) (s : step literal clause) : result unit :=
  let assumed := hypotheses s ++ map negate (conclusions s) in
  require forallb (fun l => is_bool (atom l)) assumed else "a literal is not Boolean" in
  require well_shaped s else "the rule takes no multipliers on premises, or no box" in
  let held := fold_left insert assumed Empty in
  match justification s with
  | ByResolve =>
      let? ([], []) := (arguments s, numbers s) else "the rule takes no arguments or numbers" in
      match by_resolve held (premises s) with
      | Ok _ => Ok tt
      | Fail cause => ensure existsb (is_false held) assumed else cause
      end
  | ByBranch =>
      let? ([a; b], [], [(p, _); (q, _)]) := (arguments s, numbers s, premises s)
      else "the rule takes two cases and two premises" in
      by_branch k held a b p q
  | _ =>
      let! (held, implied) := fold_result propagate (premises s) (held, []) in
      conclude k given held assumed (rev' implied) s
  end.

Section Soundness.
  Variables (m : model) (k : tools).
  Hypothesis trusty : reliable m k.

  Definition satisfied : clause -> Prop := Exists (true_in m).

  Lemma examine_sound held c : every (true_in m) held -> satisfied c ->
    match examine held c with Conflict => False | Unit l => true_in m l | Undecided => True end.
  Proof.
    intro all; induction 1 as [l rest true_l|l rest later IH]; cbn [examine];
      destruct (is_false held l) eqn:test; trivial.
    - now apply (is_false_sound _ _ all) in test.
    - now destruct forallb.
    - destruct forallb eqn:others; [|easy]; apply Exists_exists in later as (l' & among & true_l').
      apply (proj1 (forallb_forall _ _) others), orb_prop in among as [wrong| <-%same_literal_eq]; [|easy].
      now apply (is_false_sound _ _ all) in wrong.
  Qed.

  Lemma implied_by_sound held c l :
    every (true_in m) held -> satisfied c -> implied_by held (examine held c) = Ok l -> true_in m l.
  Proof.
    intros all sat ok; pose proof (examine_sound _ _ all sat); unfold implied_by in ok; now succeed ok.
  Qed.

  Lemma by_resolve_sound ps : Forall (fun p => satisfied (fst p)) ps ->
    forall held u, every (true_in m) held -> by_resolve held ps = Ok u -> False.
  Proof.
    induction 1 as [|[c q] rest sat _ IH]; intros held u all ok; [easy|]; cbn [by_resolve fst] in *.
    pose proof (examine_sound _ _ all sat) as outcome.
    destruct (examine held c); [easy| |easy]; cbn [implied_by] in ok.
    destruct (is_held held l); [easy|]; exact (IH _ _ (insert_sound _ _ _ all outcome) ok).
  Qed.

  Lemma multiplied_sound ls qs implied all :
    Forall (true_in m) ls -> all_true m implied -> multiplied ls qs implied = Ok all -> all_true m all.
  Proof.
    unfold multiplied; intros first second ok; succeed ok; apply Forall_app; split; [|easy].
    rewrite Forall_forall in *; intros [l q] among%in_combine_l; auto.
  Qed.

  Lemma clash_sound held assumed :
    every (true_in m) held -> Forall (true_in m) assumed -> existsb (is_false held) assumed = true -> False.
  Proof.
    intros all true_assumed (l & among & test)%existsb_exists.
    exact (is_false_sound _ _ all _ test (proj1 (Forall_forall _ _) true_assumed _ among)).
  Qed.

  Lemma named_after_op o l t : named_after o l = Ok t -> op t = o.
  Proof. unfold named_after; intro ok; succeed ok; now apply same_operator_eq. Qed.

  Lemma conclude_sound given held assumed implied s u :
    every (true_in m) given -> every (true_in m) held -> Forall (true_in m) assumed -> all_true m implied ->
    Forall (true_in m) (hypotheses s) -> all_false m (conclusions s) ->
    conclude k given held assumed implied s = Ok u -> False.
  Proof.
    intros asserted all true_assumed true_implied true_hypotheses none ok.
    assert (history : Forall (true_in m) (assumed ++ map fst implied))
      by (apply Forall_app; split; [easy|now apply Forall_map]).
    unfold conclude in ok; destruct (justification s); try discriminate ok; follow ok; invert_Forall.
    - exact (by_given_sound _ _ all _ _ _ _ asserted ok).
    - exact (by_disjunction_sound _ _ all _ _ _ ok).
    - exact (by_conjunction_sound _ _ all _ _ _ _ ok).
    - eapply clash_sound; [exact all|exact true_assumed|assumption].
    - refine (by_truth_table_sound _ _ all _ _ _ _ ok); eauto using named_after_op.
    - refine (by_truth_table_sound _ _ all _ _ _ _ ok); eauto using named_after_op.
    - exact (by_ite_sound _ _ all _ _ ok).
    - exact (by_unfold_sound _ _ all _ _ _ ok).
    - refine (by_farkas_sound _ _ trusty _ _ _ _ _ all ok); eauto using multiplied_sound.
    - exact (by_trichotomy_sound _ _ trusty _ _ true_assumed ok).
    - refine (by_gomory_sound _ _ trusty _ _ _ _ none ok); eauto using multiplied_sound.
    - refine (by_mir_sound _ _ trusty _ _ _ _ none ok); eauto using multiplied_sound.
    - now apply (by_real_shadow_sound _ _ trusty) in ok.
    - now apply (by_dark_shadow_sound _ _ trusty) in ok.
    - now apply (by_gray_shadow_sound _ _ trusty) in ok.
    - exact (by_definition_sound _ _ _ _ trusty all true_assumed _ _ ok).
    - exact (by_ite_cases_sound _ _ all _ _ _ history ok).
    - refine (by_congruence_sound _ _ _ _ _ all _ _ _ _ _ history ok); now rewrite value_make.
    - refine (by_congruence_sound _ _ _ _ _ all _ _ _ _ _ history ok); now rewrite value_make.
  Qed.

  Lemma satisfied_or_refuted c : satisfied c \/ all_false m c.
  Proof.
    induction c as [|l c [later|none]]; [right; constructor|left; now right|].
    destruct (true_or_false m l) as [?|?%negate_spec]; [left; now left|right; now constructor].
  Qed.

  Lemma check_step_sound given s u :
    every (true_in m) given -> Forall (fun p => satisfied (fst p)) (premises s) ->
    check_step k given s = Ok u -> satisfied (clause_of s).
  Proof.
    intros asserted sound ok; destruct (satisfied_or_refuted (clause_of s)) as [|wrong]; [easy|exfalso].
    apply Forall_app in wrong as [denied none]; apply (proj1 (Forall_map negate _ _)) in denied.
    assert (true_hypotheses : Forall (true_in m) (hypotheses s))
      by (revert denied; apply Forall_impl; intro l; now destruct (true_or_false m l)).
    unfold check_step in ok; set (assumed := _ ++ _) in ok.
    assert (true_assumed : Forall (true_in m) assumed).
    { apply Forall_app; split; [easy|]; apply Forall_map; revert none; apply Forall_impl, negate_spec. }
    pose proof (insert_all_sound _ _ Empty true_assumed I) as all; cbv zeta in ok.
    set (held := fold_left insert assumed Empty) in *.
    assert (general : (let! (held, implied) := fold_result propagate (premises s) (held, []) in
                       conclude k given held assumed (rev' implied) s) = Ok u -> False).
    { clear ok; intro ok; follow ok.
      apply (fold_result_keeps (fun p => satisfied (fst p))
               (fun state => every (true_in m) (fst state) /\ all_true m (snd state))) in E as [? ?];
        [| |easy|now split; [|constructor]].
      - apply conclude_sound in ok; trivial; unfold rev'; rewrite <- rev_alt; now apply Forall_rev.
      - unfold propagate; intros [set implied] p next sat [prior ?] step; succeed step.
        apply (implied_by_sound _ _ _ prior sat) in E0; split; [now apply insert_sound|now constructor]. }
    destruct forallb; [|easy]; destruct well_shaped; [|easy].
    destruct (justification s); try exact (general ok); clear general; follow ok.
    - exact (by_resolve_sound _ sound _ _ all E1).
    - exact (clash_sound _ _ all true_assumed E2).
    - invert_Forall; now apply (by_branch_sound _ _ trusty) in ok.
  Qed.
End Soundness.
