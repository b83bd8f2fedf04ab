(** Arithmetic along a ray. A point is a value and a slope, and stands for value + t·slope. The
    operators work on points as they do on those numbers, for every t far or near enough. *)

From Linproof Require Export Numbers.

Definition point : Type := Q * Q.

(** Every large enough whole t, or every small enough t > 0. *)
Inductive direction := Far | Near.

Definition still (q : Q) : point := (q, 0).
Definition sum (p q : point) : point := (plus (fst p) (fst q), plus (snd p) (snd q)).
Definition stretch (k : Q) (p : point) : point :=
  (k * fst p, if is_zero (snd p) then 0 else k * snd p).
Definition opposite : point -> point := stretch (-1).
Definition coincide (p q : point) : bool := Qeq_bool (fst p) (fst q) && Qeq_bool (snd p) (snd q).
Definition is_true (p : point) : bool := negb (coincide p (still 0)).

Definition times (p q : point) : result point :=
  if is_zero (snd p) then Ok (stretch (fst p) q)
  else require is_zero (snd q) else "a product is not linear" in Ok (stretch (fst q) p).

Definition sum_all (ps : list point) : point := fold_right sum (still 0) ps.

Fixpoint multiply_all (ps : list point) : result point :=
  match ps with
  | [] => Ok (still 1)
  | p :: rest => let! q := multiply_all rest in times p q
  end.

Fixpoint sum_pairs (ps : list point) : result point :=
  match ps with
  | c :: x :: rest => let! p := times c x in let! q := sum_pairs rest in Ok (sum p q)
  | _ => Ok (still 0)
  end.

Section Direction.
  Variable d : direction.

  Definition precedes (p q : point) : bool :=
    match d with
    | Far => if Qeq_bool (snd p) (snd q) then less (fst p) (fst q) else less (snd p) (snd q)
    | Near => if Qeq_bool (fst p) (fst q) then less (snd p) (snd q) else less (fst p) (fst q)
    end.

  Definition round_down (p : point) : result point :=
    let (v, s) := p in
    match d with
    | Far => require is_whole s else "the ray does not move a rounded term by whole steps" in
             Ok (floor v, s)
    | Near => Ok (still (if less s 0 then - floor (- v) - 1 else floor v))
    end.

  Definition point_quotient (x k : point) : result point :=
    require is_zero (snd k) else "a divisor is not constant" in
    if less 0 (fst k) then round_down (stretch (/ fst k) x)
    else let! q := round_down (stretch (/ - fst k) x) in Ok (opposite q).

  Definition point_remainder (x k : point) : result point :=
    let! q := point_quotient x k in Ok (sum x (stretch (- fst k) q)).

  Definition verdict (b : bool) : result point := Ok (still (of_bool b)).

  Definition operate_on (o : operator) (ps : list point) : result point :=
    match o, ps with
    | Number _ q, _ => Ok (still q)
    | Truth b, _ => verdict b
    | Not, [p] => verdict (negb (is_true p))
    | And, _ => verdict (forallb is_true ps)
    | Or, _ => verdict (existsb is_true ps)
    | Implies, _ => verdict (implies (map is_true ps))
    | Xor, _ => verdict (fold_left xorb (map is_true ps) false)
    | Equal, _ => verdict (chain coincide ps)
    | Distinct, _ => verdict (pairwise (fun p q => negb (coincide p q)) ps)
    | Ite, [c; p; q] => Ok (if is_true c then p else q)
    | AtMost, _ => verdict (chain (fun p q => negb (precedes q p)) ps)
    | Less, _ => verdict (chain precedes ps)
    | AtLeast, _ => verdict (chain (fun p q => negb (precedes p q)) ps)
    | Greater, _ => verdict (chain (fun p q => precedes q p) ps)
    | Add, _ => Ok (sum_all ps)
    | Sub, [p] => Ok (opposite p)
    | Sub, p :: rest => Ok (sum p (opposite (sum_all rest)))
    | Mul, _ => multiply_all ps
    | Divide, p :: rest =>
        let! k := multiply_all rest in
        require is_zero (snd k) else "a divisor is not constant" in Ok (stretch (/ fst k) p)
    | Div, [x; k] => point_quotient x k
    | Mod, [x; k] => point_remainder x k
    | Abs, [p] => Ok (if precedes p (still 0) then opposite p else p)
    | Divisible, [k; x] => let! r := point_remainder x k in verdict (coincide r (still 0))
    | ToReal, [p] => Ok p
    | ToInt, [p] => round_down p
    | IsInt, [p] => let! q := round_down p in verdict (coincide p q)
    | Sum, _ => sum_pairs ps
    | _, _ => Fail "a term is malformed"
    end.
End Direction.
