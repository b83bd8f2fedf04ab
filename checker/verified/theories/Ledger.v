(** The given literals and the live steps. *)

From Linproof Require Export Steps Names.

Record ledger := { given : literals; live : table clause; steps : nat }.

Definition blank_ledger (steps : nat) : ledger := {| given := Empty; live := Empty; steps := steps |}.

Definition give (k : tools) (l : ledger) (t : term) : ledger :=
  {| given := fst (gather (fun u _ => u) (fuel k) (given l, tt) (literal_of true t));
     live := live l; steps := steps l |}.

Definition live_clause (l : ledger) (n : nat) : result clause :=
  let? Some c := lookup n (live l) else "a step that is named is deleted, or not there yet" in Ok c.

Definition delete (l : ledger) (n : nat) : result ledger :=
  let! _ := live_clause l n in Ok {| given := given l; live := discard n (live l); steps := steps l |}.

Definition derive (k : tools) (cite : citation -> result literal) (l : ledger) (n : nat)
    (s : step citation nat) : result ledger :=
  require (n =? S (steps l))%nat else "steps must count up with no gap" in
  let! hypotheses := map_result cite (hypotheses s) in
  let! conclusions := map_result cite (conclusions s) in
  let! arguments := map_result cite (arguments s) in
  let! premises := map_result (fun p => let! c := live_clause l (fst p) in Ok (c, snd p)) (premises s) in
  let! within := match within s with Some b => let! b := cite b in Ok (Some b) | None => Ok None end in
  let s := Step hypotheses conclusions (justification s) arguments (numbers s) premises within in
  let! _ := check_step k (given l) s in
  Ok {| given := given l; live := store n (clause_of s) (live l); steps := n |}.

Section Soundness.
  Variable m : model.

  Definition valid (l : ledger) : Prop := every (true_in m) (given l) /\ every (satisfied m) (live l).

  Lemma give_sound k l t : holds m t = true -> valid l -> valid (give k l t).
  Proof.
    intros true_t [asserted proved]; split; [|easy].
    apply (gather_sound m (fun _ => True)); [easy|now apply literal_of_spec|easy].
  Qed.

  Lemma live_clause_sound l n c : valid l -> live_clause l n = Ok c -> satisfied m c.
  Proof. unfold live_clause; intros [_ proved] ok; succeed ok; exact (every_lookup _ _ _ _ proved E). Qed.

  Lemma delete_sound l n l' : valid l -> delete l n = Ok l' -> valid l'.
  Proof. unfold delete; intros [? ?] ok; succeed ok; split; [easy|now apply every_discard]. Qed.

  Lemma derive_sound k cite l n s l' : reliable m k -> valid l -> derive k cite l n s = Ok l' -> valid l'.
  Proof.
    unfold derive; intros trusty prior ok; succeed ok; split; [apply prior|].
    apply every_store; [apply prior|]; refine (check_step_sound _ _ trusty _ _ _ (proj1 prior) _ E5).
    refine (map_result_Forall _ _ _ _ _ _ (Forall_trivial _) E3).
    intros p resolved _ found; succeed found; eauto using live_clause_sound.
  Qed.
End Soundness.
