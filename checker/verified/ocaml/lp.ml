(* The LP reader. *)

open Lp_token
open Lp_cursor

(* The terms have the latest first. [parts] counts them and the constants. A bare variable has no sign or number. *)
type sum = { terms : (Model.column * Q.t) list; constant : Q.t; parts : int; is_bare_variable : bool }

let here (c : t) : Lp_token.t = token c 0
let column (c : t) (name : Lp_token.t) : Model.column = column_of c.model in_lp_word ~is_open:c.is_open name name.text
let variable (c : t) : Model.column = if peek c == Name then column c (take c) else unexpected (here c)
let rec signs (c : t) : Q.t = match peek c with Sign s -> ignore (take c); Q.mul s (signs c) | _ -> Q.one

let value (c : t) : Q.t =
  if is_sign (here c) && is_sign (token c 1) then c.model.needs_format2 <- true;
  let sign = signs c in
  match take c with { kind = Number q; _ } as t -> Q.mul sign (force t q) | other -> unexpected other

let relation (c : t) : relation =
  match take c with { kind = Relation r; _ } -> c.has_relation <- true; r | other -> unexpected other

let reverse : relation -> relation = function At_most -> At_least | At_least -> At_most | Equal -> Equal

(* [goes_on] tells whether the sum continues on a new line after a whole term. *)
let sum (c : t) ~(goes_on : unit -> bool) : sum =
  let continues () = (not (starts_line c 0)) || goes_on () in
  let rec term s =
    let sign = signs c in
    let add q = { s with terms = (variable c, Model.finite q) :: s.terms } in
    let s =
      match peek c with
      | Number q ->
          let q = force (take c) q in
          if peek c == Times then (ignore (take c); add (Q.mul sign q))
          else if peek c == Name && continues () then add (Q.mul sign q)
          else { s with constant = Q.add s.constant (Q.mul sign q) }
      | _ -> add sign
    in
    let s = { s with parts = s.parts + 1 } in
    if s.parts > 1 && not (Model.is_finite s.constant) then fault (here c) "an infinite number must be a whole side";
    if is_sign (here c) && continues () then term s else s
  in
  let empty = { terms = []; constant = Q.zero; parts = 0; is_bare_variable = false } in
  match peek c with
  | Sign _ | Number _ -> term empty
  | Name -> let s = term empty in { s with is_bare_variable = s.parts = 1 }
  | _ -> empty

let always () : bool = true

let skip_label (c : t) : unit =
  if peek c == Label && has_wide_brackets in_lp_word (take c) then c.model.needs_format2 <- true

let objective (c : t) : unit =
  skip_label c;
  let s = sum c ~goes_on:always in
  c.model.objective <- s.terms;
  c.model.offset <- Model.finite s.constant;
  if peek c != Finish then unexpected (here c)

(* The two sides of a row's first relation. *)
let comparison (c : t) : sum * relation * sum =
  let left = sum c ~goes_on:always in
  let first = relation c in
  (left, first, sum c ~goes_on:(fun () -> left.terms == []))

let is_one_number (s : sum) : bool = s.parts = 1 && s.terms == []

(* A row's guard, if it has one, and the comparison after that. *)
let guarded_comparison (c : t) : (Model.column * Q.t) option * (sum * relation * sum) =
  match comparison c with
  | unguarded when peek c != Arrow -> (None, unguarded)
  | { terms = [ (b, _) ]; is_bare_variable = true; _ }, Equal, value when is_one_number value ->
      ignore (take c);
      c.has_relation <- false;
      (Some (b, value.constant), comparison c)
  | _ -> fault (here c) "a guard is b = 0 or b = 1"

(* The row of "s relation q". *)
let bounded (s : sum) (relation : relation) (q : Q.t) : Q.t * Q.t =
  interval relation (Q.sub (Model.saturate q) (Model.finite s.constant))

type look = Row | Bound of { is_negative : bool }

let row (c : t) : look =
  skip_label c;
  let guard, (left, first, right) = guarded_comparison c in
  if right.parts = 0 && not (is_relation (here c)) then unexpected (here c);
  let is_range = is_relation (here c) in
  let terms, (least, most) =
    if is_range then (
      let second = relation c in
      let last = sum c ~goes_on:(fun () -> false) in
      if second <> first || first = Equal || left.terms != [] || last.terms != [] || left.parts = 0
         || last.parts = 0 then
        fault (token c (-1)) "a range needs constants on both sides, and relations that agree";
      let a, b = bounded right (reverse first) left.constant and a', b' = bounded right second last.constant in
      (right.terms, (Q.max a a', Q.min b b')))
    else if left.terms == [] && left.parts > 0 && right.terms != [] then
      (right.terms, bounded right (reverse first) left.constant)
    else (List.map (fun (x, q) -> (x, Q.neg q)) right.terms @ left.terms, bounded left first right.constant)
  in
  if is_relation (here c) || not (starts_line c 0 || peek c == Finish || peek c == Label) then unexpected (here c);
  c.model.rows <- { terms; least; most; guard } :: c.model.rows;
  let has_least = is_range || first <> if left.is_bare_variable then At_most else At_least in
  if (left.is_bare_variable && is_one_number right) || (right.is_bare_variable && is_one_number left) then
    Bound { is_negative = Q.sign most < 0 || (has_least && Q.sign least < 0) }
  else Row

let bound (c : t) : unit =
  let state (x : Model.column) relation q =
    let q = Model.saturate q in
    if relation <> At_most then x.lower <- Some q;
    if relation <> At_least then x.upper <- Some q
  in
  if peek c == Name then
    let x = variable c in
    if word c 0 = "free" then (ignore (take c); state x At_least Q.minus_inf; state x At_most Q.inf)
    else let r = relation c in state x r (value c)
  else
    let q = value c in
    let first = relation c in
    let x = variable c in
    state x (reverse first) q;
    if is_relation (here c) then (
      if relation c <> first || first = Equal then fault (token c (-1)) "the relations of a bound must agree";
      state x first (value c))

let set (c : t) : unit =
  skip_label c;
  let kind = take c in
  let order =
    match (kind.kind, String.uppercase_ascii kind.text) with
    | Set_type, "S1" -> 1
    | Set_type, "S2" -> 2
    | _ -> unexpected kind
  in
  let set = { Model.order; members = [] } in
  c.model.sets <- set :: c.model.sets;
  while peek c == Label && (token c 1).kind != Set_type do
    let x = column c (take c) in
    set.members <- (x, value c) :: set.members
  done

(* Gurobi's level, after "lazy constraints" or "user cuts". *)
let skip_level (c : t) : unit =
  let length = if (here c).text = "-" && (token c 1).text = "1" then 2 else 1 in
  let level = token c (length - 1) and next = token c length in
  if is_number level && level.line = (token c (-1)).line && not (is_relation next || next.kind == Times) then
    if starts_line c length || next.kind == Label then (
      c.model.needs_format2 <- true;
      c.at <- c.at + length;
      c.body <- c.at)
    else if next.column >= level.column + 2 && (List.mem level.text [ "0"; "1"; "2"; "3" ] || level.text.[0] = '[') then
      fault level "the number is a level, or a coefficient"

(* {1 Sections} *)

(* What only the end of the file can settle. *)
type doubts = {
  mutable listed : string list; (* the names that are new in a list *)
  mutable has_bounds : bool;
  mutable since_label : look; (* of all the rows from a label "Bounds:" on *)
}

let spells_bounds (label : string) : bool =
  List.mem (String.lowercase_ascii (if Lookalike.has_one label then Lookalike.appearance label else label)) [ "bound"; "bounds" ]

let doubted_row (c : t) (doubts : doubts) : unit =
  if peek c == Label then doubts.since_label <- (if spells_bounds (here c).text then Bound { is_negative = false } else Row);
  match (row c, doubts.since_label) with
  | Bound this, Bound earlier -> doubts.since_label <- Bound { is_negative = this.is_negative || earlier.is_negative }
  | _ -> doubts.since_label <- Row

let listed (c : t) (doubts : doubts) (mark : Model.column -> unit) : unit =
  if not (Model.has c.model (here c).text) then doubts.listed <- (here c).text :: doubts.listed;
  mark (variable c)

let statement (c : t) (doubts : doubts) : section -> unit = function
  | Objective _ -> objective c
  | Constraints | Cuts -> doubted_row c doubts
  | Bounds -> bound c
  | Integers -> listed c doubts (fun x -> x.is_integer <- true)
  | Binaries -> listed c doubts (fun x -> x.is_integer <- true; x.is_binary <- true)
  | Semicontinuous -> listed c doubts (fun x -> x.is_semicontinuous <- true)
  | Sets -> set c
  | Nonlinear | End -> fault (here c) "this section is not supported"

let settle (c : t) (doubts : doubts) : unit =
  List.iter (fun k -> if is_known c k then two_readings k) c.doubtful;
  check_endings c.model;
  doubts.listed
  |> List.iter (fun name ->
         let stop = skip (fun c -> c <> ',' && c <> ';' && c <> '\n') name 0 in
         if stop < String.length name then check_punctuation c.model name stop);
  if (not doubts.has_bounds) && doubts.since_label = Bound { is_negative = true } then
    Fault.reject "the label Bounds is a row, or the section"

let read (model : Model.t) (lines : string list) : unit =
  let c = start model lines and doubts = { listed = []; has_bounds = false; since_label = Row } in
  let rec sections () =
    match section_here c with
    | None -> if peek c != Finish || c.current = None then unexpected (here c)
    | Some k when is_objective k.section && c.current <> None -> fault k.first "the objective comes first, and once"
    | Some k when c.current = None && not (is_objective k.section || k.section = Constraints) -> unexpected k.first
    | Some { section = End; _ } -> if not (starts_line c 1) then unexpected (token c 1)
    | Some k ->
        enter c k;
        (match k.section with
        | Objective { maximize } -> model.maximize <- maximize
        | Bounds -> doubts.has_bounds <- true
        | _ -> if List.mem (String.lowercase_ascii k.first.text) [ "lazy"; "user" ] then skip_level c);
        while peek c != Finish do
          begin_statement c;
          statement c doubts k.section
        done;
        sections ()
  in
  sections ();
  settle c doubts
