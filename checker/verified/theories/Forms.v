(** Sums of leaves with whole coefficients, by rising tag. *)

From Linproof Require Export Linearize.

Definition form := list (term * Z).

Definition scale (k : Z) (f : form) : form :=
  if (k =? 1)%Z then f else if (k =? 0)%Z then [] else map (fun '(t, c) => (t, k * c)%Z) f.

Definition divide (k : Z) (f : form) : form := map (fun '(t, c) => (t, c / k)%Z) f.

(** The greatest common divisor of [g] and the coefficients. *)
Fixpoint content (g : Z) (f : form) : Z :=
  match f with
  | (_, c) :: rest => if (g =? 1)%Z then g else content (Z.gcd g c) rest
  | [] => g
  end.

Fixpoint add (f g : form) : form :=
  match f with
  | [] => g
  | ((t, a) as x) :: f' =>
      (fix add_f g :=
         match g with
         | [] => f
         | ((u, b) as y) :: g' =>
             if (tag t <? tag u)%nat then x :: add f' g
             else if same t u then
               let c := (a + b)%Z in if (c =? 0)%Z then add f' g' else (t, c) :: add f' g'
             else y :: add_f g'
         end) g
  end.

(** A balanced sum, kept like a binary counter. *)
Fixpoint carry (f : form) (digits : list (option form)) : list (option form) :=
  match digits with
  | [] => [Some f]
  | None :: rest => Some f :: rest
  | Some g :: rest => None :: carry (add f g) rest
  end.

Fixpoint settle (f : form) (digits : list (option form)) : form :=
  match digits with
  | [] => f
  | None :: rest => settle f rest
  | Some g :: rest => settle (add f g) rest
  end.

Definition same_form : form -> form -> bool :=
  all2 (fun '(t, a) '(u, b) => (a =? b)%Z && same t u).

Definition integral (f : form) : bool := forallb (fun '(t, _) => is_int t) f.

Definition denominator {A} (ws : list (A * Q)) : positive :=
  fold_right (fun w d => common_multiple d (Qden (snd w))) 1%positive ws.

Definition cleared (d : positive) (ws : weights) : form :=
  map (fun '(t, q) => (t, numerator_over d q)) ws.

Lemma denominator_divides {A} (ws : list (A * Q)) :
  Forall (fun w => (Zpos (Qden (snd w)) | Zpos (denominator ws))%Z) ws.
Proof.
  induction ws as [|w ws IH]; constructor; [apply common_multiple_divides|].
  revert IH; apply Forall_impl; intros v divides.
  etransitivity; [exact divides|apply common_multiple_divides].
Qed.

Lemma same_form_eq f : forall g, same_form f g = true -> f = g.
Proof.
  induction f as [|[t a] f IH]; intros [|[u b] g] test; try easy; cbn in test; split_tests.
  repeat f_equal; [now apply same_eq|now apply Z.eqb_eq|auto].
Qed.

Lemma content_divides f : forall g,
  (content g f | g)%Z /\ Forall (fun x => (content g f | snd x)%Z) f.
Proof.
  induction f as [|[t c] f IH]; intro g; cbn [content]; [now split|].
  destruct (Z.eqb_spec g 1) as [->|_].
  - split; [easy|]; apply Forall_forall; intros; apply Z.divide_1_l.
  - destruct (IH (Z.gcd g c)) as [[? ?]%Z.gcd_divide_iff ?]; auto.
Qed.

Section Soundness.
  Variable m : model.

  Fixpoint eval (f : form) : Q :=
    match f with [] => 0 | (t, c) :: rest => inject_Z c * value m t + eval rest end.

  Lemma scale_spec k f : eval (scale k f) == inject_Z k * eval f.
  Proof.
    unfold scale; destruct (Z.eqb_spec k 1) as [->|_]; [ring|].
    destruct (Z.eqb_spec k 0) as [->|_]; [cbn [eval]; ring|].
    induction f as [|[t c] f IH]; cbn [map eval]; rewrite ?IH, ?inject_Z_mult; ring.
  Qed.

  Lemma divide_spec k f :
    k <> 0%Z -> (k | content 0 f)%Z -> inject_Z k * eval (divide k f) == eval f.
  Proof.
    intros nonzero common; destruct (content_divides f 0) as [_ all].
    revert common all; generalize (content 0 f); intros g common.
    induction 1 as [|[t c] f divides _ IH]; cbn [divide map eval]; [ring|].
    destruct (Z.divide_trans _ _ _ common divides) as [n e]; cbn in e; subst c.
    rewrite <- IH, Z.div_mul, inject_Z_mult by easy; unfold divide; ring.
  Qed.

  Lemma add_spec f : forall g, eval (add f g) == eval f + eval g.
  Proof.
    induction f as [|[t a] f IHf]; [intro; cbn; ring|].
    induction g as [|[u b] g IHg]; [cbn; ring|]; cbn [add] in *.
    destruct (tag t <? tag u)%nat; [cbn [eval]; rewrite IHf; cbn [eval]; ring|].
    destruct (same t u) eqn:equal; [|cbn [eval] in *; rewrite IHg; ring].
    apply same_eq in equal as ->; destruct (Z.eqb_spec (a + b) 0); cbn [eval]; rewrite IHf.
    - replace a with (- b)%Z by lia; rewrite inject_Z_opp; ring.
    - rewrite inject_Z_plus; ring.
  Qed.

  Fixpoint tally (digits : list (option form)) : Q :=
    match digits with [] => 0 | None :: rest => tally rest | Some f :: rest => eval f + tally rest end.

  Lemma carry_spec digits : forall f, tally (carry f digits) == eval f + tally digits.
  Proof. induction digits as [|[g|] rest IH]; intro f; cbn; rewrite ?IH, ?add_spec; ring. Qed.

  Lemma settle_spec digits : forall f, eval (settle f digits) == eval f + tally digits.
  Proof. induction digits as [|[g|] rest IH]; intro f; cbn; rewrite ?IH, ?add_spec; ring. Qed.

  Lemma integral_sound f : integral f = true -> whole (eval f).
  Proof.
    induction f as [|[t c] f IH]; cbn; intro test; split_tests; auto using is_int_sound with whole.
  Qed.

  Lemma cleared_spec ws :
    eval (cleared (denominator ws) ws) == inject_Z (Zpos (denominator ws)) * weigh m ws.
  Proof.
    generalize (denominator_divides ws); generalize (denominator ws); intro d; unfold cleared.
    induction 1 as [|[t q] ws divides _ IH]; cbn [map eval weigh]; [ring|].
    rewrite IH, numerator_over_spec by easy; ring.
  Qed.
End Soundness.
