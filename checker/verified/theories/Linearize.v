(** Multiplying a term out into a sum of leaves.

    The weights flow from the top down, latest term first. A term's tag is above those of its
    arguments, so a shared subterm is opened once, with all its weight. Soundness does not depend
    on that order. *)

From Linproof Require Export Sorts.

Definition weights := list (term * Q).

Fixpoint pair_up (xs : list term) : option weights :=
  match xs with
  | c :: x :: rest =>
      match constant c, pair_up rest with
      | Some q, Some ws => Some ((x, q) :: ws)
      | _, _ => None
      end
  | _ => Some []
  end.

(** The product of the constant factors, and the others. *)
Fixpoint factors (xs : list term) : Q * list term :=
  match xs with
  | [] => (1, [])
  | x :: rest =>
      let (q, others) := factors rest in
      match constant x with Some c => (c * q, others) | None => (q, x :: others) end
  end.

Definition all_times (q : Q) (xs : list term) : weights := map (fun x => (x, q)) xs.

(** A term as a weighted sum of its arguments, unless it is a leaf. *)
Definition expand (t : term) : option weights :=
  match op t, args t with
  | Add, xs => Some (all_times 1 xs)
  | Sub, [x] => Some [(x, -1)]
  | Sub, x :: rest => Some ((x, 1) :: all_times (-1) rest)
  | Mul, xs => match factors xs with (q, [x]) => Some [(x, q)] | _ => None end
  | Divide, x :: rest => match factors rest with (q, []) => Some [(x, / q)] | _ => None end
  | ToReal, [x] => Some [(x, 1)]
  | Sum, xs => pair_up xs
  | _, _ => None
  end.

(** A skew heap, with the highest tag on top. *)
Inductive heap := Nothing | Top (t : term) (q : Q) (l r : heap).

Fixpoint meld (a : heap) : heap -> heap :=
  fix meld_a b :=
    match a, b with
    | Nothing, _ => b
    | _, Nothing => a
    | Top t p l r, Top u q l' r' =>
        if (tag t <? tag u)%nat then Top u q (meld_a r') l' else Top t p (meld r b) l
    end.

Fixpoint spread (scale : Q) (ws : weights) (h : heap) (offset : Q) : heap * Q :=
  match ws with
  | [] => (h, offset)
  | (t, q) :: rest =>
      match constant t with
      | Some c => spread scale rest h (plus offset (scale * q * c))
      | None => spread scale rest (meld (Top t (scale * q) Nothing Nothing) h) offset
      end
  end.

(** Adds the weight [p] of [t] to the top of the heap, if that is [t] too. *)
Definition absorb (t : term) (p : Q) (h : heap) : option heap :=
  match h with
  | Top u q l r => if same t u then Some (Top u (plus p q) l r) else None
  | Nothing => None
  end.

Fixpoint drain (fuel : nat) (h : heap) (offset : Q) (leaves : weights) : option (weights * Q) :=
  match fuel, h with
  | O, _ => None
  | _, Nothing => Some (leaves, offset)
  | S fuel, Top t p l r =>
      let rest := meld l r in
      match absorb t p rest with
      | Some h => drain fuel h offset leaves
      | None =>
          if is_zero p then drain fuel rest offset leaves else
          match expand t with
          | Some ws => let (h, offset) := spread (Qred p) ws rest offset in drain fuel h offset leaves
          | None => drain fuel rest offset ((t, p) :: leaves)
          end
      end
  end.

(** The leaves, by rising tag, and the constant. *)
Definition linearize (fuel : nat) (ws : weights) : option (weights * Q) :=
  let (h, offset) := spread 1 ws Nothing 0 in drain fuel h offset [].

Section Soundness.
  Variable m : model.

  Fixpoint weigh (ws : weights) : Q :=
    match ws with [] => 0 | (t, q) :: rest => q * value m t + weigh rest end.

  Lemma all_times_spec q xs : weigh (all_times q xs) == q * total (map (value m) xs).
  Proof. unfold all_times, total; induction xs; cbn; lra. Qed.

  Lemma pair_up_sound : forall xs ws,
    pair_up xs = Some ws -> sum_of_products (map (value m) xs) == weigh ws.
  Proof.
    fix recur 1; intros [|c [|x xs]] ws found; cbn in found; succeed found; try easy.
    cbn; now rewrite (constant_sound _ _ _ E), (recur _ _ E0).
  Qed.

  Lemma factors_spec xs :
    product (map (value m) xs) == fst (factors xs) * product (map (value m) (snd (factors xs))).
  Proof.
    unfold product; induction xs as [|x xs IH]; cbn; [easy|]; rewrite IH.
    destruct (factors xs), (constant x) eqn:known; cbn;
      rewrite ?(constant_sound _ _ _ known); ring.
  Qed.

  Lemma expand_sound t ws : expand t = Some ws -> value m t == weigh ws.
  Proof.
    destruct t as [i o xs]; unfold expand; cbn [op args]; intro found.
    follow found; try (inversion found; subst ws); rewrite value_operate by easy; cbn [operate].
    - rewrite all_times_spec; ring.
    - cbn; ring.
    - cbn [weigh map]; rewrite all_times_spec; unfold total; cbn; ring.
    - rewrite factors_spec, E; cbn; ring.
    - cbn [map]; rewrite factors_spec, E; cbn; rewrite Qmult_1_r; unfold Qdiv; ring.
    - cbn; ring.
    - now apply pair_up_sound.
  Qed.

  Fixpoint mass (h : heap) : Q :=
    match h with Nothing => 0 | Top t q l r => q * value m t + mass l + mass r end.

  Lemma meld_spec a : forall b, mass (meld a b) == mass a + mass b.
  Proof.
    induction a as [|t p l _ r IHa]; [intros []; cbn; ring|].
    induction b as [|u q l' _ r' IHb]; [cbn; ring|].
    cbn [meld] in *; destruct (tag t <? tag u)%nat; cbn [mass] in *; rewrite ?IHb, ?IHa; cbn; ring.
  Qed.

  Lemma spread_sound scale ws : forall h offset h' offset',
    spread scale ws h offset = (h', offset') ->
    mass h' + offset' == scale * weigh ws + mass h + offset.
  Proof.
    induction ws as [|[t q] ws IH]; cbn [spread weigh]; intros h offset h' offset' done.
    - succeed done; ring.
    - follow done; rewrite (IH _ _ _ _ done).
      + rewrite plus_spec, (constant_sound _ _ _ E); ring.
      + rewrite meld_spec; cbn; ring.
  Qed.

  Lemma drain_sound fuel : forall h offset leaves ws c,
    drain fuel h offset leaves = Some (ws, c) -> weigh ws + c == mass h + offset + weigh leaves.
  Proof.
    induction fuel as [|fuel IH]; [easy|]; intros [|t p l r] offset leaves ws c done; cbn [drain] in done.
    { succeed done; cbn; ring. }
    pose proof (meld_spec l r) as rest; follow done; rewrite (IH _ _ _ _ _ done); cbn [mass weigh].
    - unfold absorb in E; succeed E; apply same_eq in E1 as ->.
      cbn [mass] in *; rewrite plus_spec; lra.
    - compare_numbers; nra.
    - rewrite (spread_sound _ _ _ _ _ _ E2), Qred_correct, (expand_sound _ _ E1); lra.
    - lra.
  Qed.

  Lemma linearize_sound fuel ws leaves c :
    linearize fuel ws = Some (leaves, c) -> weigh leaves + c == weigh ws.
  Proof.
    unfold linearize; intro done; follow done.
    rewrite (drain_sound _ _ _ _ _ _ done), (spread_sound _ _ _ _ _ _ E); cbn; ring.
  Qed.
End Soundness.
