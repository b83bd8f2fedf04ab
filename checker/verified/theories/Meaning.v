(** What terms, scripts and claims mean. The theorem in Checker.v is stated in these words, and
    this file rests on Coq's library alone. Nothing here is about certificates. *)

From Coq Require Export String QArith Qround Qabs Bool List.
Export ListNotations.

(** * Terms *)

(** [Element] stands for every declared sort. *)
Inductive sort := Bool | Int | Real | Element.

(** A variable, or a function with results of that sort. *)
Record symbol := { name : string; range : sort }.

Inductive operator :=
| Symbol (f : symbol) | Number (s : sort) (q : Q) | Truth (b : bool) | Apply
| Not | And | Or | Implies | Xor | Equal | Distinct | Ite
| AtMost | Less | AtLeast | Greater
| Add | Sub | Mul | Divide | Div | Mod | Abs | Divisible | ToReal | ToInt | IsInt | Sum.

(** The tag is an address for the checker's tables, and has no meaning. *)
Inductive term := Term (tag : nat) (o : operator) (arguments : list term).

(** * Values

    Every value is a rational. True is 1 and false is 0. The elements of a declared sort are
    numbered in any way, which loses no model: a formula speaks of finitely many of them. *)

Definition of_bool (b : bool) : Q := if b then 1 else 0.
Definition truth (x : Q) : bool := negb (Qeq_bool x 0).
Definition whole (x : Q) : Prop := exists z : Z, x == inject_Z z.

Definition inhabits (s : sort) (x : Q) : Prop :=
  match s with
  | Bool => x == 0 \/ x == 1
  | Int => whole x
  | Real | Element => True
  end.

(** A model gives each symbol a function. A variable's value is that at no arguments. *)
Record model := {
  interpret : symbol -> list Q -> Q;
  well_sorted : forall f xs, inhabits (range f) (interpret f xs)
}.

Definition less (x y : Q) : bool := negb (Qle_bool y x).
Definition floor (x : Q) : Q := inject_Z (Qfloor x).

(** SMT-LIB's [div] and [mod] are Euclidean: the remainder is never negative. *)
Definition quotient (x k : Q) : Q := if less 0 k then floor (x / k) else - floor (x / - k).
Definition remainder (x k : Q) : Q := x - k * quotient x k.

Fixpoint chain {A} (related : A -> A -> bool) (xs : list A) : bool :=
  match xs with
  | x :: (y :: _) as rest => related x y && chain related rest
  | _ => true
  end.

Fixpoint pairwise {A} (related : A -> A -> bool) (xs : list A) : bool :=
  match xs with
  | x :: rest => forallb (related x) rest && pairwise related rest
  | [] => true
  end.

Fixpoint implies (bs : list bool) : bool :=
  match bs with
  | [] => false
  | [b] => b
  | b :: rest => implb b (implies rest)
  end.

Definition total (xs : list Q) : Q := fold_right Qplus 0 xs.
Definition product (xs : list Q) : Q := fold_right Qmult 1 xs.

Fixpoint sum_of_products (xs : list Q) : Q :=
  match xs with
  | c :: x :: rest => c * x + sum_of_products rest
  | _ => 0
  end.

(** The checker refuses a term with wrong sorts, a wrong number of arguments or a divisor of 0,
    so the values that these get here do not matter. A reader spells SMT-LIB's division by 0,
    which is unspecified, as the application of a function. *)
Definition operate (o : operator) (xs : list Q) : Q :=
  match o, xs with
  | Number _ q, _ => q
  | Truth b, _ => of_bool b
  | Not, [x] => of_bool (negb (truth x))
  | And, _ => of_bool (forallb truth xs)
  | Or, _ => of_bool (existsb truth xs)
  | Implies, _ => of_bool (implies (map truth xs))
  | Xor, _ => of_bool (fold_left xorb (map truth xs) false)
  | Equal, _ => of_bool (chain Qeq_bool xs)
  | Distinct, _ => of_bool (pairwise (fun x y => negb (Qeq_bool x y)) xs)
  | Ite, [c; x; y] => if truth c then x else y
  | AtMost, _ => of_bool (chain Qle_bool xs)
  | Less, _ => of_bool (chain less xs)
  | AtLeast, _ => of_bool (chain (fun x y => Qle_bool y x) xs)
  | Greater, _ => of_bool (chain (fun x y => less y x) xs)
  | Add, _ => total xs
  | Sub, [x] => - x
  | Sub, x :: rest => x - total rest
  | Mul, _ => product xs
  | Divide, x :: rest => x / product rest
  | Div, [x; k] => quotient x k
  | Mod, [x; k] => remainder x k
  | Abs, [x] => Qabs x
  | Divisible, [k; x] => of_bool (Qeq_bool (remainder x k) 0)
  | ToReal, [x] => x
  | ToInt, [x] => floor x
  | IsInt, [x] => of_bool (Qeq_bool x (floor x))
  | Sum, _ => sum_of_products xs
  | _, _ => 0
  end.

(** The first argument of [Apply] is the function. [Qred] puts a fraction in lowest terms, so a
    function cannot tell 1/2 from 2/4. *)
Fixpoint value (m : model) (t : term) : Q :=
  Qred match t with
       | Term _ (Symbol f) _ => interpret m f []
       | Term _ Apply (Term _ (Symbol f) _ :: arguments) => interpret m f (map (value m) arguments)
       | Term _ o arguments => operate o (map (value m) arguments)
       end.

Definition holds (m : model) (t : term) : bool := truth (value m t).
Definition satisfies (m : model) (ts : list term) : Prop := Forall (fun t => holds m t = true) ts.

(** * Scripts

    A reader turns a source into commands. An MPS, LP or OPB model is its assertions and one
    [Check]. *)

Record objective := { maximize : bool; goal : term }.

(** Several objectives are optimised in order, or each by itself. *)
Inductive priority := Lexicographic | Box.

Inductive command :=
| Assert (t : term)
| Mention (t : term) (* a column or an objective: it is numbered, and asserts nothing *)
| Push | Pop | Reset
| Check (assumptions : list term) (objectives : list objective) (p : priority).

Record question := { in_force : list term; objectives : list objective; order : priority }.

(** [asserted] is what is in force, and [saved] is what was at each open [Push]. *)
Fixpoint questions_from (asserted : list term) (saved : list (list term)) (script : list command)
  : list question :=
  match script with
  | [] => []
  | Assert t :: rest => questions_from (t :: asserted) saved rest
  | Mention _ :: rest => questions_from asserted saved rest
  | Push :: rest => questions_from asserted (asserted :: saved) rest
  | Pop :: rest => questions_from (hd [] saved) (tl saved) rest
  | Reset :: rest => questions_from [] [] rest
  | Check assumptions objectives p :: rest =>
      {| in_force := assumptions ++ asserted; objectives := objectives; order := p |}
        :: questions_from asserted saved rest
  end.

Definition questions (script : list command) : list question := questions_from [] [] script.

(** * Claims *)

(** In [Bounds], [None] is infinite. *)
Inductive claim :=
| Sat | Unsat | Infeasible
| Optimal (v : Q) | Unbounded | Infimum (v : Q) | Supremum (v : Q)
| Bounds (lower upper : option Q)
| Unknown.

Definition better (o : objective) (x y : Q) : Prop := if maximize o then y < x else x < y.

Section Claims.
  Variable feasible : model -> Prop.

  Definition reaches (o : objective) (v : Q) : Prop :=
    exists m, feasible m /\ value m (goal o) == v.

  Definition beats (o : objective) (v : Q) : Prop :=
    exists m, feasible m /\ better o (value m (goal o)) v.

  (** No model reaches or beats [v], but some model beats any worse value. *)
  Definition approaches (o : objective) (v : Q) : Prop :=
    ~ reaches o v /\ ~ beats o v /\ forall w, better o v w -> beats o w.

  Definition if_finite (bound : option Q) (P : Q -> Prop) : Prop :=
    match bound with Some v => P v | None => True end.

  Definition asserts (o : option objective) (c : claim) : Prop :=
    match c, o with
    | Sat, _ => exists m, feasible m
    | (Unsat | Infeasible), _ => forall m, ~ feasible m
    | Optimal v, Some o => reaches o v /\ ~ beats o v
    | Unbounded, Some o => forall v, beats o v
    | Infimum v, Some o => maximize o = false /\ approaches o v
    | Supremum v, Some o => maximize o = true /\ approaches o v
    | Bounds lower upper, Some o =>
        if_finite (if maximize o then lower else upper) (reaches o) /\
        if_finite (if maximize o then upper else lower) (fun v => ~ beats o v)
    | Unknown, _ => True
    | _, None => False
    end.
End Claims.

(** Whether the next objective, if there is one, gets a claim after [c]. *)
Definition goes_on (p : priority) (c : claim) : bool :=
  match c, p with
  | (Sat | Unsat | Infeasible | Unknown), _ => false
  | Optimal _, _ | _, Box => true
  | _, Lexicographic => false
  end.

(** In lexicographic order, the later objectives range over the optima of the earlier ones. *)
Definition narrow (p : priority) (o : objective) (c : claim) (feasible : model -> Prop) :=
  match p, c with
  | Lexicographic, Optimal v => fun m => feasible m /\ ~ better o v (value m (goal o))
  | _, _ => feasible
  end.

Fixpoint settles (p : priority) (feasible : model -> Prop) (os : list objective) (cs : list claim)
  {struct cs} : Prop :=
  match cs with
  | [] => False
  | c :: later =>
      asserts feasible (hd_error os) c /\
      match os, goes_on p c with
      | o :: (_ :: _) as others, true => settles p (narrow p o c feasible) others later
      | _, _ => later = []
      end
  end.

(** The claims [cs] are a true and complete answer to [q]. *)
Definition answers (q : question) (cs : list claim) : Prop :=
  settles (order q) (fun m => satisfies m (in_force q)) (objectives q) cs.
