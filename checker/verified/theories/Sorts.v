(** Which terms are well formed, their sorts, and the values of constants. *)

From Linproof Require Export Terms.

Inductive kind := Malformed | Varying (s : sort) | Constant (s : sort) (q : Q).

Definition kind_sort (k : kind) : option sort :=
  match k with Malformed => None | Varying s | Constant s _ => Some s end.

Definition boolean (k : kind) := match k with Varying Bool | Constant Bool _ => true | _ => false end.
Definition integer (k : kind) := match k with Varying Int | Constant Int _ => true | _ => false end.
Definition element (k : kind) := match k with Varying Element => true | _ => false end.
Definition numeric (k : kind) :=
  match k with Varying (Int | Real) | Constant (Int | Real) _ => true | _ => false end.
Definition formed (k : kind) := match k with Malformed => false | _ => true end.
Definition varying (k : kind) := match k with Varying _ => true | _ => false end.
Definition divisor (k : kind) := match k with Constant _ q => negb (is_zero q) | _ => false end.

Definition is_number (t : term) : bool := match op t with Number _ _ => true | _ => false end.

Fixpoint weighted (xs : list term) : bool :=
  match xs with
  | [] => true
  | c :: _ :: rest => is_number c && weighted rest
  | _ => false
  end.

Definition provided (c : bool) (s : option sort) : option sort := if c then s else None.

Definition arithmetic (ks : list kind) : option sort :=
  if forallb integer ks then Some Int else provided (forallb numeric ks) (Some Real).

Definition common_sort (ks : list kind) : option sort :=
  if forallb boolean ks then Some Bool else if forallb element ks then Some Element
  else arithmetic ks.

Definition result_sort (t : term) (ks : list kind) : option sort :=
  match op t, ks with
  | Symbol f, [] => Some (range f)
  | Number Int q, [] => provided (is_whole q) (Some Int)
  | Number Real _, [] => Some Real
  | Truth _, [] => Some Bool
  | Apply, _ :: _ :: _ =>
      match args t with
      | Term _ (Symbol f) _ :: _ => provided (forallb formed ks) (Some (range f))
      | _ => None
      end
  | Not, [_] | (And | Or), _ | (Implies | Xor), _ :: _ :: _ =>
      provided (forallb boolean ks) (Some Bool)
  | (Equal | Distinct), _ :: _ :: _ => if common_sort ks then Some Bool else None
  | Ite, [c; a; b] => provided (boolean c) (common_sort [a; b])
  | (AtMost | Less | AtLeast | Greater), _ :: _ :: _ | IsInt, [_] =>
      provided (forallb numeric ks) (Some Bool)
  | (Add | Sub), _ :: _ | Abs, [_] => arithmetic ks
  | Mul, _ :: _ => provided (length (filter varying ks) <=? 1)%nat (arithmetic ks)
  | Divide, _ :: (_ :: _) as divisors =>
      provided (forallb numeric ks && forallb divisor divisors) (Some Real)
  | (Div | Mod), [_; k] => provided (divisor k) (provided (forallb integer ks) (Some Int))
  | Divisible, [Constant Int n; a] =>
      provided (weighted (args t) && less 0 n && integer a) (Some Bool)
  | ToReal, [a] => provided (numeric a) (Some Real)
  | ToInt, [a] => provided (numeric a) (Some Int)
  | Sum, _ => provided (weighted (args t)) (arithmetic ks)
  | _, _ => None
  end.

Fixpoint constants (ks : list kind) : option (list Q) :=
  match ks with
  | [] => Some []
  | Constant _ q :: rest => option_map (cons q) (constants rest)
  | _ => None
  end.

Definition is_arithmetic (o : operator) : bool :=
  match o with
  | Number _ _ | Add | Sub | Mul | Divide | Div | Mod | Abs | ToReal | ToInt | Sum => true
  | _ => false
  end.

Definition classify (t : term) (ks : list kind) : kind :=
  match result_sort t ks, (if is_arithmetic (op t) then constants ks else None) with
  | None, _ => Malformed
  | Some s, Some qs => Constant s (Qred (operate (op t) qs))
  | Some s, None => Varying s
  end.

Definition kind_of : term -> kind := fold_term classify.

Definition is_bool (t : term) : bool := boolean (kind_of t).
Definition is_int (t : term) : bool := integer (kind_of t).
Definition is_numeric (t : term) : bool := numeric (kind_of t).
Definition constant (t : term) : option Q :=
  match kind_of t with Constant _ q => Some q | _ => None end.

Section Soundness.
  Variable m : model.

  Definition describes (t : term) (k : kind) : Prop :=
    match k with
    | Malformed => True
    | Varying s => inhabits s (value m t)
    | Constant s q => inhabits s (value m t) /\ value m t = q
    end.

  Lemma all_of_sort (test : kind -> bool) s xs ks :
    (forall k, test k = true -> kind_sort k = Some s) ->
    Forall2 describes xs ks -> forallb test ks = true -> Forall (inhabits s) (map (value m) xs).
  Proof.
    intros means; induction 1 as [|x k xs ks head]; cbn; intro all; split_tests; constructor; auto.
    specialize (means k ltac:(easy)); destruct k; inversion means; subst; apply head.
  Qed.

  Lemma integer_sort k : integer k = true -> kind_sort k = Some Int.
  Proof. now destruct k as [|[]|[]]. Qed.

  Lemma boolean_sort k : boolean k = true -> kind_sort k = Some Bool.
  Proof. now destruct k as [|[]|[]]. Qed.

  Lemma operate_whole o xs : Forall whole xs ->
    match o with Add | Sub | Mul | Div | Mod | Abs | Sum => whole (operate o xs) | _ => True end.
  Proof.
    assert (sums : forall xs, Forall whole xs -> whole (total xs))
      by (induction 1; cbn; auto with whole).
    intro all; destruct o; trivial; cbn [operate].
    - auto.
    - destruct all as [|? [|]]; auto with whole.
    - induction all; cbn; auto with whole.
    - destruct xs as [|? [|? []]]; auto with whole.
    - destruct xs as [|? [|? []]]; invert_Forall; unfold remainder; auto with whole.
    - destruct xs as [|? []]; invert_Forall; auto with whole.
      apply Qabs_case; auto with whole.
    - revert xs all; fix recur 1; intros [|c [|x xs]] all; cbn; [apply whole_0..|].
      invert_Forall; apply whole_plus; [now apply whole_mult|now apply recur].
  Qed.

  Lemma arithmetic_sound xs ks s (x : Q) :
    Forall2 describes xs ks -> arithmetic ks = Some s ->
    (Forall whole (map (value m) xs) -> whole x) -> inhabits s x.
  Proof.
    unfold arithmetic, provided; intros all sorted closed; succeed sorted; [|easy].
    apply closed, (all_of_sort _ Int _ _ integer_sort all E).
  Qed.

  Lemma of_bool_inhabits b : inhabits Bool (of_bool b).
  Proof. destruct b; [now right|now left]. Qed.

  Lemma result_sort_sound t ks s :
    Forall2 describes (args t) ks -> result_sort t ks = Some s -> inhabits s (value m t).
  Proof.
    destruct t as [i o xs]; unfold result_sort, provided; cbn [op args]; intros all sorted.
    pose proof (operate_whole o (map (value m) xs)) as closed.
    destruct o; try rewrite value_operate by easy; succeed sorted;
      try apply of_bool_inhabits; try exact I; try exact (arithmetic_sound _ _ _ _ all sorted closed);
      try exact (closed (all_of_sort _ Int _ _ integer_sort all E0)).
    - rewrite value_symbol, Qred_correct; apply well_sorted.
    - now apply is_whole_sound.
    - rewrite value_apply, Qred_correct; apply well_sorted.
    - invert_Forall; apply of_bool_inhabits.
    - inversion all as [|c ? branches ? _ both]; subst; unfold common_sort in sorted.
      assert (either : forall s, Forall (inhabits s) (map (value m) branches) ->
                                 inhabits s (operate Ite (map (value m) (c :: branches)))).
      { intros s' each; invert_Forall; cbn in *; invert_Forall; now destruct truth. }
      succeed sorted; [|easy|].
      + apply either, (all_of_sort _ _ _ _ boolean_sort both E0).
      + apply (arithmetic_sound _ _ _ _ both sorted), (either Int).
    - invert_Forall; apply of_bool_inhabits.
    - invert_Forall; apply whole_floor.
    - invert_Forall; apply of_bool_inhabits.
  Qed.

  Lemma constants_sound xs ks : Forall2 describes xs ks ->
    forall qs, constants ks = Some qs -> map (value m) xs = qs.
  Proof.
    induction 1 as [|x k xs ks head]; cbn; unfold option_map; intros qs found; succeed found; [easy|].
    f_equal; [apply head|auto].
  Qed.

  Lemma kind_of_sound t : describes t (kind_of t).
  Proof.
    apply (fold_term_spec classify describes); clear t; intros t ks all; unfold classify.
    destruct (result_sort t ks) eqn:sorted; [|easy]; apply (result_sort_sound _ _ _ all) in sorted.
    destruct (is_arithmetic (op t)) eqn:folds; [|easy].
    destruct (constants ks) eqn:found; [|easy]; split; [easy|].
    rewrite <- (constants_sound _ _ all _ found); destruct t as [i o xs].
    apply value_builtin; now destruct o.
  Qed.

  Lemma constant_sound t q : constant t = Some q -> value m t = q.
  Proof.
    unfold constant; pose proof (kind_of_sound t) as known; intro found; succeed found; apply known.
  Qed.

  Lemma is_int_sound t : is_int t = true -> whole (value m t).
  Proof.
    unfold is_int; pose proof (kind_of_sound t) as known.
    destruct (kind_of t) as [|[]|[]]; try discriminate; intros _; apply known.
  Qed.

  Lemma is_bool_sound t : is_bool t = true -> value m t == of_bool (holds m t).
  Proof.
    unfold is_bool, holds; pose proof (kind_of_sound t) as known; intro test.
    assert (inhabits Bool (value m t)) as [e|e]
      by (destruct (kind_of t) as [|[]|[]]; try discriminate; apply known);
      rewrite (truth_proper _ _ e); exact e.
  Qed.
End Soundness.

Global Opaque kind_of.
