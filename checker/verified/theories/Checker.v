(** The checker, [verify], and its theorem, [soundness], at the end. *)

From Linproof Require Export Questions Ledger.

(** A certificate, with the commands of its source in place of its text and its [question]s. *)
Inductive record :=
| Source (c : command)
| Define (n : nat) (o : operator) (arguments : list reference)
| Derive (n : nat) (s : step citation nat)
| Delete (ns : list nat)
| Show (x : exhibit)
| Claim (c : claim) (step : option nat).

Definition script (records : list record) : list command :=
  flat_map (fun r => match r with Source c => [c] | _ => [] end) records.

(** What a [pop] brings back. *)
Record scope := { facts : context; numbers_given : numbering }.

Definition outermost : scope := {| facts := empty_context; numbers_given := no_numbering |}.

Record state := State {
  current : scope;
  saved : list scope;
  defined : names;
  book : ledger;
  open : option inquiry;
  answered : list (list claim) (* latest first *)
}.

Definition start : state := State outermost [] no_names (blank_ledger 0) None [].

Definition mention (sc : scope) (ts : list term) : scope :=
  {| facts := facts sc; numbers_given := fold_left enumerate ts (numbers_given sc) |}.

Definition obey (k : tools) (s : state) (c : command) : result state :=
  let (sc, saved, defined, book, open, answered) := s in
  let? None := open else "the last question has no claim" in
  match c with
  | Assert t =>
      require is_bool t else "an assertion is malformed" in
      let sc := {| facts := assume t (facts sc); numbers_given := enumerate (numbers_given sc) t |} in
      Ok (State sc saved defined (if saved then give k book t else book) None answered)
  | Mention t =>
      require formed (kind_of t) else "a term of the source is malformed" in
      Ok (State (mention sc [t]) saved defined book None answered)
  | Push => Ok (State sc (sc :: saved) defined book None answered)
  | Pop => let? sc :: saved := saved else "there is no scope to pop" in
           Ok (State sc saved defined book None answered)
  | Reset => Ok (State outermost [] defined (blank_ledger (steps book)) None answered)
  | Check assumptions os p =>
      require forallb is_bool assumptions && forallb (fun o => is_numeric (goal o)) os
      else "an assumption or objective is malformed" in
      Ok (State (mention sc assumptions) saved defined book
                (Some (inquire (facts sc) assumptions os p)) answered)
  end.

Definition has_begun (s : state) : bool :=
  match open s, answered s with None, [] => false | _, _ => true end.

(** [is_script] tells whether [sat] is an answer: it is none to an MPS, LP or OPB model. *)
Definition advance (k : tools) (is_script : bool) (s : state) (r : record) : result state :=
  let (sc, saved, defined, book, open, answered) := s in
  let source := source_names (numbers_given sc) in
  match r with
  | Source c => obey k s c
  | Define n o rs =>
      require has_begun s else "a term comes before the first question" in
      let! defined := define (intern k) source defined n o rs in
      Ok (State sc saved defined book open answered)
  | Derive n step =>
      require has_begun s else "a step comes before the first question" in
      let! book := derive k (cite (intern k) source defined) book n step in
      Ok (State sc saved defined book open answered)
  | Delete ns =>
      let! book := fold_result delete ns book in Ok (State sc saved defined book open answered)
  | Show x =>
      let? Some i := open else "no question waits for evidence" in
      let! i := show (intern k) i x in Ok (State sc saved defined book (Some i) answered)
  | Claim c n =>
      let? Some i := open else "no question waits for a claim" in
      require match c with Sat => is_script | _ => true end else "sat does not answer a model" in
      let proof := match n with Some n => lookup n (live book) | None => None end in
      let! next := judge (intern k) i c proof in
      Ok match next with
         | Waiting i => State sc saved defined book (Some i) answered
         | Settled cs => State sc saved defined book None (cs :: answered)
         end
  end.

Definition is_unknown (c : claim) : bool := match c with Unknown => true | _ => false end.

Definition finish (s : state) : result (list (list claim)) :=
  let? None := open s else "the last question has no claim" in
  require has_begun s else "nothing is proved: the source asks no question" in
  require negb (existsb (existsb is_unknown) (answered s)) else "nothing is proved: an answer is unknown" in
  Ok (rev' (answered s)).

(** The claims of each question. The command runs this fold record by record, as it reads. *)
Definition verify (intern : interner) (fuel : nat) (is_script : bool) (records : list record)
  : result (list (list claim)) :=
  let! s := fold_result (advance (equip intern fuel) is_script) records start in finish s.

(** * Soundness *)

Definition supports (b : ledger) (sc : scope) : Prop :=
  coherent (facts sc) /\ forall m, satisfies m (asserted (facts sc)) -> valid m b.

(** [qs] are the questions so far, latest first. *)
Definition invariant (s : state) (qs : list question) : Prop :=
  Forall (supports (book s)) (current s :: saved s) /\
  match open s, qs with
  | None, _ => Forall2 answers qs (answered s)
  | Some i, q :: earlier =>
      pursues i q /\ Forall2 answers earlier (answered s) /\
      forall m, satisfies m (in_force q) -> satisfies m (asserted (facts (current s)))
  | Some _, [] => False
  end.

(** All the questions, if [qs] are past and the commands [rest] are to come. *)
Definition outlook (s : state) (qs : list question) (rest : list command) : list question :=
  rev qs ++ questions_from (asserted (facts (current s))) (map (fun sc => asserted (facts sc)) (saved s)) rest.

Lemma supports_more b b' scopes :
  (forall m, valid m b -> valid m b') -> Forall (supports b) scopes -> Forall (supports b') scopes.
Proof. intro follows; apply Forall_impl; intros sc [? ?]; split; auto. Qed.

Lemma obey_sound k s c s' qs : invariant s qs -> obey k s c = Ok s' ->
  exists qs', invariant s' qs' /\ forall rest, outlook s qs (c :: rest) = outlook s' qs' rest.
Proof.
  unfold obey, invariant, outlook; intros [scopes past] ok; succeed ok; cbn [book current saved open answered] in *;
    apply Forall_cons_iff in scopes as [[in_step supported] outer].
  - exists qs; repeat split; trivial; constructor; [|now destruct saved0].
    split; [now apply assume_coherent|]; intros m [? ?]%Forall_cons_iff; destruct saved0; auto using give_sound.
  - exists qs; repeat split; trivial; now constructor.
  - exists qs; repeat split; trivial; now repeat (constructor; [now split|]).
  - now exists qs.
  - exists qs; repeat split; trivial; now repeat constructor.
  - eexists (_ :: qs); split; [split; [now constructor|split; [now apply inquire_pursues|split; [easy|]]]|].
    + now intros m [_ ?]%Forall_app.
    + intro rest; cbn; now rewrite <- app_assoc.
Qed.

Lemma advance_sound k is_script s r s' qs :
  (forall m, reliable m k) -> invariant s qs -> advance k is_script s r = Ok s' ->
  exists qs', invariant s' qs' /\ forall rest, outlook s qs (script (r :: rest)) = outlook s' qs' (script rest).
Proof.
  unfold advance; intros trusty prior ok; succeed ok.
  { destruct (obey_sound _ _ _ _ _ prior ok) as (qs' & ? & same_outlook); exists qs'; split; [easy|].
    intro; apply same_outlook. }
  all: exists qs; destruct prior as [scopes past]; cbn [book current saved open answered] in *.
  - easy.
  - repeat split; trivial; revert scopes; apply supports_more; eauto using derive_sound.
  - repeat split; trivial; revert scopes; apply supports_more; intros m prior.
    refine (fold_result_keeps _ _ _ _ _ _ _ (Forall_trivial _) prior E); eauto using delete_sound.
  - repeat split; trivial; cbn [open]; destruct qs; [easy|]; split; [|easy].
    now apply (show_pursues _ _ _ _ _ E).
  - destruct qs as [|q earlier]; [easy|]; destruct past as (pursued & past & narrower).
    apply (judge_sound _ _ _ _ _ q pursued) in E0.
    + destruct a; (split; [split; [easy|]|easy]); [easy|now constructor].
    + intros m clause model found; follow found; apply Forall_inv in scopes as [_ supported].
      exact (every_lookup _ _ _ _ (proj2 (supported m (narrower m model))) found).
Qed.

Lemma run_sound k is_script records : (forall m, reliable m k) -> forall s s' qs,
  invariant s qs -> fold_result (advance k is_script) records s = Ok s' ->
  exists qs', invariant s' qs' /\ outlook s qs (script records) = rev qs'.
Proof.
  intro trusty; induction records as [|r records IH]; cbn [fold_result]; intros s s' qs prior ok; succeed ok.
  - exists qs; split; [easy|apply app_nil_r].
  - destruct (advance_sound _ _ _ _ _ _ trusty prior E) as (qs' & next & ->); eauto.
Qed.

(** If [verify] accepts, it returns claims for every question of the source, and each claim is
    true. That is so whatever [intern], [fuel] and the other records are. *)
Theorem soundness intern fuel is_script records claims :
  verify intern fuel is_script records = Ok claims ->
  Forall2 answers (questions (script records)) claims.
Proof.
  unfold verify, finish; intro ok; succeed ok.
  apply (run_sound _ _ _ (fun m => equip_reliable m intern fuel) _ _ []) in E as (qs & [_ past] & all).
  - change (questions (script records) = rev qs) in all; rewrite all; rewrite E0 in past.
    unfold rev'; rewrite <- rev_alt; clear - past; induction past; cbn; auto using Forall2_app.
  - now repeat constructor.
Qed.
