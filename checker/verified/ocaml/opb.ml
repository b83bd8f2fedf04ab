(* The OPB reader. *)

open Lp_token

type t = { model : Model.t; tokens : Lp_token.t array; mutable at : int; mutable has_objective : bool; is_open : bool ref }

let peek (r : t) : Lp_token.t = r.tokens.(r.at)

let take (r : t) : Lp_token.t =
  let token = peek r in
  if token.kind == Finish then unexpected token;
  r.at <- r.at + 1;
  token

let rec signs (r : t) : Q.t = match (peek r).kind with Sign s -> ignore (take r); Q.mul s (signs r) | _ -> Q.one

let variable (r : t) (token : Lp_token.t) (name : string) : Model.column =
  if name = "" then unexpected token;
  let c = column_of r.model in_opb_word ~is_open:r.is_open token name in
  c.is_integer <- true;
  c.is_binary <- true;
  c

(* The terms, latest first, and their constant. *)
let summands (r : t) ~(has_constants : bool) : (Model.column * Q.t) list * Q.t =
  let rec from is_first terms constant =
    let named q =
      let token = take r in
      if token.text.[0] = '~' then
        from false ((variable r token (Unicode.drop 1 token.text), Q.neg q) :: terms) (Q.add constant q)
      else from false ((variable r token token.text, q) :: terms) constant
    in
    match (peek r).kind with
    | Name when not is_first -> fault (peek r) "a product is not linear"
    | Sign _ | Number _ | Name -> (
        let sign = signs r in
        match (peek r).kind with
        | Name -> named sign
        | Number q ->
            let q = Q.mul sign (force (take r) q) in
            let is_product = (peek r).kind == Times in
            if is_product then ignore (take r);
            if (peek r).kind == Name then named q
            else if has_constants && not is_product then from false terms (Q.add constant q)
            else unexpected (peek r)
        | _ -> unexpected (peek r))
    | _ -> (terms, constant)
  in
  from true [] Q.zero

let objective (r : t) (label : Lp_token.t) : unit =
  let sense = String.lowercase_ascii label.text in
  if r.has_objective || not (sense = "min" || sense = "max") then unexpected label;
  let terms, constant = summands r ~has_constants:true in
  r.has_objective <- true;
  r.model.maximize <- sense = "max";
  r.model.objective <- terms;
  r.model.offset <- constant

let row (r : t) : unit =
  let terms, constant = summands r ~has_constants:false in
  let token = take r in
  let relation = match token.kind with Relation relation -> relation | _ -> unexpected token in
  let start = r.at in
  let sign = signs r in
  if r.at > start + 1 then r.model.needs_format2 <- true;
  let side =
    match take r with { kind = Number q; _ } as t -> Q.sub (Q.mul sign (force t q)) constant | t -> unexpected t
  in
  let strictly round step =
    if not (List.for_all (fun (_, q) -> Term.is_whole q) terms) then
      fault token "a strict relation needs whole coefficients";
    r.model.needs_format2 <- true;
    Q.of_bigint (step (round side.num side.den))
  in
  let side = match token.text with ">" -> strictly Z.fdiv Z.succ | "<" -> strictly Z.cdiv Z.pred | _ -> side in
  let least, most = interval relation side in
  r.model.rows <- { terms; least; most; guard = None } :: r.model.rows

let declares_no_constraint (line : string) : bool =
  let key = "#constraint=" in
  let rec search i =
    if i + String.length key > String.length line then false
    else if String.sub line i (String.length key) <> key then search (i + 1)
    else
      let start = skip Model.is_blank line (i + String.length key) in
      at line start = '0' && not (Sexp.is_digit (at line (skip (( = ) '0') line start)))
  in
  search 0

let read (model : Model.t) (lines : string list) : unit =
  let r = { model; tokens = tokens ~is_opb:true lines; at = 0; has_objective = false; is_open = ref false } in
  while (peek r).kind != Finish do
    r.is_open := false;
    (match (peek r).kind with Semicolon -> () | Label -> objective r (take r) | _ -> row r);
    match take r with { kind = Semicolon; _ } -> () | other -> unexpected other
  done;
  check_endings model;
  if model.rows == [] && (not r.has_objective) && not (declares_no_constraint (List.hd lines)) then
    Fault.reject "the file has no statement"
