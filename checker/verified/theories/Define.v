(** The rules that state the meaning of [ite], [abs], [div], [mod] and [to_int]. *)

From Linproof Require Export Tools.

(** A weighted sum of terms, compared with a number. *)
Definition fact : Type := weights * relation * Q.

Definition equal_to (t a : term) (factor : Q) : fact := ([(t, 1); (a, - factor)], Eq, 0).

Section Facts.
  Variables (k : tools) (held : literals) (assumed : list literal).

  Definition normal_fact (f : fact) : option constraint :=
    let '(ws, r, b) := f in constrain (fuel k) ws r b.

  Definition assumes (f : fact) : bool :=
    match normal_fact f with
    | Some c => existsb (fun l => match normal k l with Ok a => entails a c | Fail _ => false end) assumed
    | None => false
    end.

  (** What is known of [t], which is |[a]|, and [side]·[a]. *)
  Definition abs_facts (t a : term) (side : Q) : list fact :=
    ([(a, side); (t, -1)], Le, 0) :: if assumes ([(a, - side)], Le, 0) then [equal_to t a side] else [].

  Definition facts_of (t : term) : result (list fact) :=
    match op t, args t with
    | Ite, [c; a; b] =>
        require negb (is_bool t) else "the ite is not numeric" in
        if has_value held true c then Ok [equal_to t a 1] else
        require has_value held false c else "the step does not decide the condition" in
        Ok [equal_to t b 1]
    | Abs, [a] => Ok (abs_facts t a 1 ++ abs_facts t a (-1))
    | Div, [a; d] =>
        let? Some n := constant d else "the divisor is not constant" in
        require negb (is_zero n) else "the divisor is 0" in
        Ok [([(t, n); (a, -1)], Le, 0); ([(a, 1); (t, - n)], Lt, Qabs n)]
    | Mod, [a; d] =>
        let? Some n := constant d else "the divisor is not constant" in
        Ok [([(t, 1); (a, -1); (make (intern k) Div [a; d], n)], Eq, 0)]
    | ToInt, [a] => Ok [([(t, 1); (a, -1)], Le, 0); ([(a, 1); (t, -1)], Lt, 1)]
    | _, _ => Fail "the term has no definition"
    end.

  Definition by_definition (t : term) : result unit :=
    let! facts := facts_of t in
    ensure existsb (fun f => match normal_fact f with
                             | Some c => existsb (fun l => entails_literal k c (negate l)) assumed
                             | None => false
                             end) facts
    else "no literal of the clause follows from the definition".

  Variable m : model.
  Hypotheses (trusty : reliable m k) (all : every (true_in m) held).
  Hypothesis all_assumed : Forall (true_in m) assumed.

  Definition is_so (f : fact) : Prop := let '(ws, r, b) := f in relates r (weigh m ws) b.

  Lemma normal_fact_spec f c : normal_fact f = Some c -> met m c <-> is_so f.
  Proof. destruct f as [[ws r] b]; apply constrain_spec. Qed.

  Lemma assumes_sound f : assumes f = true -> is_so f.
  Proof.
    unfold assumes; intro test; follow test; apply (normal_fact_spec _ _ E).
    apply existsb_exists in test as (l & among & test); follow test.
    apply (entails_sound _ _ _ test), (normal_sound _ _ trusty _ _ E0).
    exact (proj1 (Forall_forall _ _) all_assumed _ among).
  Qed.

  Lemma abs_facts_sound t a side :
    value m t == Qabs (value m a) -> side = 1 \/ side = -1 -> Forall is_so (abs_facts t a side).
  Proof.
    intros meaning unit; unfold abs_facts.
    assert (0 <= value m a /\ value m t == value m a \/ value m a <= 0 /\ value m t == - value m a)
      by (rewrite meaning; apply Qabs_case; intro; [now left|now right]).
    destruct assumes eqn:test; [apply assumes_sound in test; cbn in test|];
      repeat constructor; cbn; destruct unit; subst side; lra.
  Qed.

  Lemma facts_of_sound t facts : facts_of t = Ok facts -> Forall is_so facts.
  Proof.
    destruct t as [i o xs]; pose proof (value_operate m i o xs) as meaning.
    unfold facts_of; cbn [op args]; intro ok; follow ok; specialize (meaning eq_refl);
      cbn [operate map] in meaning; apply (f_equal (fun r => match r with Ok x => x | _ => facts end)) in ok;
      cbv beta iota in ok; subst facts.
    - apply (has_value_sound _ _ all) in E0; unfold holds in E0; rewrite E0 in meaning.
      repeat constructor; cbn; lra.
    - apply (has_value_sound _ _ all) in E1; unfold holds in E1; rewrite E1 in meaning.
      repeat constructor; cbn; lra.
    - rewrite (constant_sound _ _ _ E) in meaning; destruct (is_zero_spec q) as [|nonzero]; [easy|].
      apply (remainder_bounds (value m t)) in nonzero; unfold remainder in nonzero.
      repeat constructor; cbn [is_so relates weigh]; rewrite meaning; lra.
    - repeat constructor; cbn [is_so relates weigh]; rewrite meaning, value_make by easy.
      cbn [operate map]; rewrite (constant_sound _ _ _ E); unfold remainder; ring.
    - apply Forall_app; auto using abs_facts_sound.
    - pose proof (floor_bounds (value m t)); repeat constructor; cbn [is_so relates weigh]; lra.
  Qed.

  Lemma by_definition_sound t u : by_definition t = Ok u -> False.
  Proof.
    unfold by_definition; intro ok; follow ok; apply facts_of_sound in E.
    rewrite Forall_forall in E, all_assumed.
    apply existsb_exists in E0 as (f & so%E & test); follow test.
    apply existsb_exists in test as (l & true_l%all_assumed & test).
    apply (negate_spec m l); [|easy].
    now apply (entails_literal_sound _ _ trusty _ _ test), (normal_fact_spec _ _ E0).
  Qed.
End Facts.
