(* The LP reader. *)

open Lp_token
open Lp_cursor

(* The terms have the latest first. [parts] counts them and the constants. *)
type sum = { terms : (Model.column * Q.t) list; constant : Q.t; parts : int }

let here (c : t) : Lp_token.t = token c 0

let column (c : t) (name : Lp_token.t) : Model.column =
  Lookalike.check ~in_formula:true name.text;
  if has_wide_brackets in_lp_word name then c.model.needs_format2 <- true;
  Model.column c.model name.text

let variable (c : t) : Model.column = if peek c == Name then column c (take c) else unexpected (here c)
let rec signs (c : t) : Q.t = match peek c with Sign s -> ignore (take c); Q.mul s (signs c) | _ -> Q.one

let value (c : t) : Q.t =
  if is_sign (here c) && is_sign (token c 1) then c.model.needs_format2 <- true;
  let sign = signs c in
  match take c with { kind = Number q; _ } -> Q.mul sign q | other -> unexpected other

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
          ignore (take c);
          if peek c == Times && not (starts_line c 0) then (ignore (take c); add (Q.mul sign q))
          else if peek c == Name && continues () then add (Q.mul sign q)
          else { s with constant = Q.add s.constant (Q.mul sign q) }
      | _ -> add sign
    in
    let s = { s with parts = s.parts + 1 } in
    if s.parts > 1 && not (Model.is_finite s.constant) then fault (here c) "an infinite number must be a whole side";
    if is_sign (here c) && continues () then term s else s
  in
  let empty = { terms = []; constant = Q.zero; parts = 0 } in
  match peek c with Sign _ | Number _ | Name -> term empty | _ -> empty

let always () : bool = true
let skip_label (c : t) : unit = if peek c == Label then ignore (take c)

let objective (c : t) : unit =
  skip_label c;
  let s = sum c ~goes_on:always in
  c.model.objective <- s.terms;
  c.model.offset <- Model.finite s.constant;
  if peek c != Finish then unexpected (here c)

let guard (c : t) : (Model.column * bool) option =
  let rec value_end i = if is_sign (token c i) then value_end (i + 1) else i + 1 in
  if peek c == Name && is_relation (token c 1) && (token c (value_end 2)).kind == Arrow then (
    let b = variable c in
    let is_equality = relation c = Equal in
    let v = value c in
    if not (is_equality && (Q.equal v Q.zero || Q.equal v Q.one)) then fault (here c) "a guard is b = 0 or b = 1";
    ignore (take c);
    c.has_relation <- false;
    Some (b, Q.equal v Q.one))
  else None

(* The row of "s relation q". *)
let bounded (s : sum) (relation : relation) (q : Q.t) : Q.t * Q.t =
  interval relation (Q.sub (Model.saturate q) (Model.finite s.constant))

let row (c : t) : unit =
  skip_label c;
  let guard = guard c in
  let left = sum c ~goes_on:always in
  let first = relation c in
  let right = sum c ~goes_on:(fun () -> left.terms == []) in
  if right.parts = 0 && not (is_relation (here c)) then unexpected (here c);
  let terms, (least, most) =
    if is_relation (here c) then (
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
  if not (starts_line c 0 || peek c == Finish || peek c == Label) then unexpected (here c);
  c.model.rows <- { terms; least; most; guard } :: c.model.rows

let bound (c : t) : unit =
  let state (x : Model.column) relation q =
    let q = Model.saturate q in
    Model.check_bounds (interval relation q);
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
    set.members <- (x, Model.finite (value c)) :: set.members
  done

(* Gurobi's level, after "lazy constraints" or "user cuts". *)
let skip_level (c : t) : unit =
  let length = if (here c).text = "-" && (token c 1).text = "1" then 2 else if is_number (here c) then 1 else 0 in
  if length > 0 && (not (starts_line c 0)) && not (is_relation (token c length)) then
    if starts_line c length || (token c length).kind == Label then
      (c.model.needs_format2 <- true; c.at <- c.at + length)
    else if List.mem (here c).text [ "0"; "1"; "2"; "3" ] then fault (here c) "the number is a level, or a coefficient"

(* {1 Texts with two readings} *)

let check_brackets (statement : Lp_token.t array) : unit =
  let step is_open t =
    let n = if t.kind == Name then balance t.text else 0 in
    if is_open && n < 0 then fault t "the names between two brackets are two, or one";
    is_open || n > 0
  in
  ignore (Array.fold_left step false statement)

let check_punctuation (model : Model.t) ~(is_new_in_list : bool) (name : string) : unit =
  let stop = match String.index_opt name ',' with Some i when is_new_in_list -> i | _ -> String.length name - 1 in
  if (name.[stop] = ',' || name.[stop] = ';') && Model.has model (String.sub name 0 stop) then
    Fault.reject "%s is a name, or a column and punctuation" (Unicode.excerpt name)

(* Whether rows, the first of them labelled "Bounds:", could be that section. *)
let could_be_bounds (rows : Lp_token.t array list) : bool =
  let letter t =
    match t.kind with Sign _ -> "" | Number _ -> "1" | Name -> "x" | Relation _ -> "=" | _ -> "?"
  in
  let shape row = String.concat "" (List.map letter (Array.to_list row)) in
  let is_negative row i t = t.text = "-" && is_number row.(i + 1) in
  let has_signed_name row =
    List.exists (fun i -> is_sign row.(i) && row.(i + 1).kind == Name) (List.init (Array.length row - 1) Fun.id)
  in
  List.for_all (fun row -> List.mem (shape row) [ "x=1"; "1=x"; "1=x=1" ] && not (has_signed_name row)) rows
  && List.exists (fun row -> Array.mem true (Array.mapi (is_negative row) row)) rows

(* {1 Sections} *)

let listed (c : t) (mark : Model.column -> unit) : unit =
  let name = here c in
  if peek c == Name then check_punctuation c.model ~is_new_in_list:(not (Model.has c.model name.text)) name.text;
  mark (variable c)

let statement (c : t) : section -> unit = function
  | Objective _ -> objective c
  | Constraints -> row c
  | Bounds -> bound c
  | Integers -> listed c (fun x -> x.is_integer <- true)
  | Binaries -> listed c (fun x -> x.is_integer <- true; x.is_binary <- true)
  | Semicontinuous -> listed c (fun x -> x.is_semicontinuous <- true)
  | Sets -> set c
  | Nonlinear | End -> fault (here c) "this section is not supported"

let read (model : Model.t) (lines : string list) : unit =
  let c = start model lines and has_bounds = ref false and after_bounds_label = ref None in
  let note_row (row : Lp_token.t array) =
    if row.(0).kind == Label && List.mem (String.lowercase_ascii row.(0).text) [ "bound"; "bounds" ] then
      after_bounds_label := Some [ Array.sub row 1 (Array.length row - 1) ]
    else after_bounds_label := Option.map (List.cons row) !after_bounds_label
  in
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
        | Bounds -> has_bounds := true
        | _ -> if List.mem (String.lowercase_ascii k.first.text) [ "lazy"; "user" ] then skip_level c);
        while peek c != Finish do
          let first = c.at in
          if starts_line c 0 then c.was_indented <- (here c).column > k.first.column;
          c.has_relation <- false;
          statement c k.section;
          c.earlier_columns <- Hashtbl.length model.by_name;
          let tokens = Array.sub c.tokens first (c.at - first) in
          check_brackets tokens;
          if k.section = Constraints then note_row tokens
        done;
        sections ()
  in
  sections ();
  List.iter (fun k -> if is_known c k then two_readings k) c.doubtful;
  List.iter (fun (x : Model.column) -> check_punctuation model ~is_new_in_list:false x.name) model.columns;
  if (not !has_bounds) && Option.fold ~none:false ~some:could_be_bounds !after_bounds_label then
    Fault.reject "the label Bounds is a row, or the section"
