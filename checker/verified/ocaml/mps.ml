(* The MPS reader. *)

open Fault
open Mps_line

type row = { kind : char; row : Model.row; mutable side : Q.t option; mutable range : Q.t option }

(* Which vectors a section has had. *)
type vectors = {
  mutable first : string option;
  mutable is_in_another : bool; (* the last name was not the first *)
  mutable has_unnamed : bool;
  mutable unnamed_came_first : bool;
}

type t = {
  model : Model.t;
  rows : (string, row) Hashtbl.t;
  mutable listed : (string * row) list; (* latest first *)
  mutable section : section;
  mutable has_rows : bool;
  mutable has_name : bool;
  mutable has_ended : bool;
  mutable is_fixed : bool;
  mutable objective_name : string option;
  mutable last_column : string option;
  mutable in_markers : bool;
  mutable marked : Model.column list;
  vectors : (section * vectors) list;
  mutable set : (Model.set * string * int) option; (* with its name and its indentation *)
  mutable set_count : int;
}

(* A line's meaning, to be carried out once it is known to make sense. *)
type effect = unit -> unit

let malformed () : 'a = reject "the line has the wrong fields for its section"
let is_known (r : t) (name : string) : bool = r.section >= Columns && (Hashtbl.mem r.rows name || Model.has r.model name)
let is_doubly_signed (word : string) : bool = String.starts_with ~prefix:"+-" word
let as_number (word : string) : Q.t option = Model.number (if is_doubly_signed word then Unicode.drop 1 word else word)
let is_number (word : string) : bool = try Option.is_some (as_number word) with Rejected _ -> false

let number (r : t) (word : string) : Q.t =
  if is_doubly_signed word then r.model.needs_format2 <- true;
  match as_number word with Some q -> q | None -> reject "%s is not a number" (Unicode.excerpt word)

let row (r : t) (name : string) : row =
  match Hashtbl.find_opt r.rows name with Some row -> row | None -> reject "%s is not in ROWS" (Unicode.excerpt name)

let column (r : t) (name : string) : Model.column =
  Lookalike.check ~in_formula:false name;
  Model.column r.model name

let known_column (r : t) (name : string) : Model.column =
  match Model.find r.model name with Some c -> c | None -> reject "%s is not a column" (Unicode.excerpt name)

let pairs (r : t) : string list -> (row * Q.t) list = function
  | [ a; v ] -> [ (row r a, number r v) ]
  | [ a; v; b; w ] -> [ (row r a, number r v); (row r b, number r w) ]
  | _ -> malformed ()

let sense (r : t) (word : string) : unit =
  match String.uppercase_ascii word with
  | "MIN" | "MINIMIZE" | "MINIMISE" -> r.model.maximize <- false
  | "MAX" | "MAXIMIZE" | "MAXIMISE" -> r.model.maximize <- true
  | _ -> reject "%s is no sense" (Unicode.excerpt word)

let row_line (r : t) : string list -> effect = function
  | [ kind; name ] when String.length kind = 1 && String.contains "NLGE" (Char.uppercase_ascii kind.[0]) ->
      if Hashtbl.mem r.rows name then reject "the row %s is declared twice" (Unicode.excerpt name);
      fun () ->
        Lookalike.check ~in_formula:false name;
        let row = { Model.terms = []; least = Q.minus_inf; most = Q.inf; guard = None } in
        let row = { kind = Char.uppercase_ascii kind.[0]; row; side = None; range = None } in
        Hashtbl.add r.rows name row;
        r.listed <- (name, row) :: r.listed
  | _ -> malformed ()

(* [continued] is the column, if the line names none. *)
let column_line (r : t) (continued : string option) (fields : string list) : effect =
  match (List.rev fields, Option.to_list continued @ fields) with
  | kind :: marker :: rest, _ when marker.[0] = '\'' && List.length rest <= 4 && String.uppercase_ascii marker = "'MARKER'" -> (
      match String.uppercase_ascii kind with
      | "'INTORG'" -> fun () -> r.in_markers <- true
      | "'INTEND'" -> fun () -> r.in_markers <- false
      | _ -> reject "the marker %s is not supported" (Unicode.excerpt kind))
  | _, name :: rest ->
      let entries = List.map (fun (row, q) -> (row, Model.finite q)) (pairs r rest) in
      fun () ->
        let c = column r name in
        r.last_column <- Some name;
        if r.in_markers then (c.is_integer <- true; r.marked <- c :: r.marked);
        List.iter (fun ({ row; _ }, q) -> row.terms <- (c, q) :: row.terms) entries
  | _, [] -> malformed ()

(* Carries out [state], which tells whether it restates a value, if the line is of the first vector. *)
let in_vector (r : t) (name : string option) (state : unit -> bool) : unit =
  let v = List.assoc r.section r.vectors in
  Option.iter (Lookalike.check ~in_formula:false) name;
  if v.first = None then v.first <- name;
  if name = None then (v.has_unnamed <- true; if v.first = None then v.unnamed_came_first <- true)
  else v.is_in_another <- name <> v.first;
  let restates = (not v.is_in_another) && state () in
  if (v.is_in_another && (name = None || v.unnamed_came_first)) || (restates && v.has_unnamed && v.first <> None) then
    reject "it is unclear which vector a line without a name belongs to"

let differs (old : Q.t option) (q : Q.t) : bool = match old with Some p -> not (Q.equal p q) | None -> false

let side_line (r : t) (fields : string list) : effect =
  let name, rest = if List.length fields mod 2 = 1 then (Some (List.hd fields), List.tl fields) else (None, fields) in
  let entries = pairs r rest in
  let state (row, q) =
    let old = if r.section = Rhs then row.side else row.range in
    if r.section = Rhs then row.side <- Some q else if row.kind <> 'N' then row.range <- Some q;
    differs old q
  in
  fun () -> in_vector r name (fun () -> List.mem true (List.map state entries))

let set_bound (kind : string) (c : Model.column) (value : Q.t) : bool =
  let lower, upper =
    match kind with
    | "LO" | "LI" -> (Some value, None)
    | "FX" -> (Some value, Some value)
    | "MI" -> (Some Q.minus_inf, None)
    | "PL" -> (None, Some Q.inf)
    | "FR" -> (Some Q.minus_inf, Some Q.inf)
    | "BV" -> (Some Q.zero, Some Q.one)
    | _ -> (None, Some value)
  in
  let restates old = Option.fold ~none:false ~some:(differs old) in
  let is_restated = restates c.lower lower || restates c.upper upper in
  if Option.is_some lower then c.lower <- lower;
  if Option.is_some upper then c.upper <- upper;
  if List.mem kind [ "LI"; "UI"; "BV"; "SI" ] then c.is_integer <- true;
  if kind = "SC" || kind = "SI" then (
    if Q.sign value = 0 then reject "the bound 0 of a semi-continuous column has two readings";
    c.is_semicontinuous <- true);
  is_restated

let bound_line (r : t) ~(may_add : bool) (fields : field list) : effect =
  let kind = String.uppercase_ascii (List.hd fields).text and is_column = Model.has r.model in
  let needs_value = List.mem kind [ "LO"; "UP"; "FX"; "LI"; "UI"; "SC"; "SI" ] in
  if not (needs_value || List.mem kind [ "MI"; "PL"; "FR"; "BV" ]) then
    reject "%s is no kind of bound" (Unicode.excerpt kind);
  let vector, name, value, is_doubtful =
    match List.tl fields with
    | [ v; c; x ] -> (Some v.text, c.text, number r x.text, false)
    | [ c; x ] when needs_value -> (None, c.text, number r x.text, is_column x.text && not (is_column c.text))
    | [ c; x ] when is_column c.text && not (is_column x.text) -> (None, c.text, number r x.text, false)
    | [ v; c ] ->
        let is_placed = (List.assoc Bounds r.vectors).first = Some v.text || (v.start = 4 && c.start = 14) in
        (Some v.text, c.text, Q.zero, is_column v.text && is_number c.text && not is_placed)
    | [ c ] when not needs_value -> (None, c.text, Q.zero, false)
    | _ -> malformed ()
  in
  if not (may_add || is_doubtful) then ignore (known_column r name);
  fun () ->
    if is_doubtful then reject "the bound has two readings";
    in_vector r vector (fun () -> set_bound kind (column r name) (Model.saturate value))

let indicator_line (r : t) : string list -> effect = function
  | [ word; name; b; value ] when String.uppercase_ascii word = "IF" ->
      let { kind; row; _ } = row r name and b = known_column r b and value = number r value in
      if kind = 'N' || Option.is_some row.guard then reject "the row %s cannot take this indicator" (Unicode.excerpt name);
      fun () -> row.guard <- Some (b, value)
  | _ -> malformed ()

(* "x:2" as two fields. *)
let split_member (r : t) (fields : string list) : string list =
  let last = List.hd (List.rev fields) in
  match String.index_opt last ':' with
  | Some i when i + 1 < String.length last && Model.has r.model (String.sub last 0 i) && not (is_known r last) ->
      List.rev_append (List.tl (List.rev fields)) [ String.sub last 0 i; Unicode.drop (i + 1) last ]
  | _ -> fields

let set_line (r : t) (indentation : int) (fields : string list) : effect =
  let fields = split_member r fields in
  let order = match String.uppercase_ascii (List.hd fields) with "S1" -> 1 | "S2" -> 2 | _ -> 0 in
  let may_start = order > 0 && match r.set with Some (_, _, last) -> indentation <= last | None -> true in
  let is_member c weight = Model.has r.model c && is_number weight and is_sos word = String.uppercase_ascii word = "SOS" in
  let member (set : Model.set) name weight () =
    if may_start then reject "the line is a set, or a member";
    set.members <- (known_column r name, number r weight) :: set.members
  in
  let start name () =
    let set = { Model.order; members = [] } in
    r.model.sets <- set :: r.model.sets;
    r.set_count <- r.set_count + 1;
    r.set <- Some (set, Option.value name ~default:(Printf.sprintf "SOS%d" r.set_count), indentation)
  in
  match (r.set, fields) with
  | Some (set, _, _), [ c; weight ] when is_member c weight -> member set c weight
  | Some (set, name, _), [ s; c; weight ] when s = name && is_member c weight -> member set c weight
  | _ when not may_start -> malformed ()
  | _, [ _ ] -> start None
  | _, [ _; name ] -> start (Some name)
  | _, [ _; name; priority ] when is_number priority -> start (Some name)
  | _, [ _; word; name ] when is_sos word -> start (Some name)
  | _, [ _; word; name; priority ] when is_sos word && is_number priority -> start (Some name)
  | _ -> malformed ()

(* [is_fixed] tells how the line was split, and [may_add] that BOUNDS may name a new column. *)
let meaning ?(is_fixed : bool = false) ?(may_add : bool = false) (r : t) (fields : field list) : effect =
  let texts = List.map (fun (f : field) -> f.text) fields in
  match (r.section, fields) with
  | _, [] -> malformed ()
  | Sense, [ word ] -> fun () -> sense r word.text
  | Objective_name, [ name ] when not r.has_rows -> fun () -> r.objective_name <- Some name.text
  | Rows, _ -> row_line r texts
  | Columns, first :: _ -> column_line r (if is_fixed && first.start >= 14 then r.last_column else None) texts
  | (Rhs | Ranges), _ -> side_line r texts
  | Bounds, _ -> bound_line r ~may_add fields
  | Indicators, _ -> indicator_line r texts
  | Sets, first :: _ -> set_line r first.start texts
  | Name, [ name ] when name.start > 0 && not r.has_name ->
      fun () -> Lookalike.check ~in_formula:false name.text; r.has_name <- true
  | Unsupported, _ -> reject "this section is not supported"
  | _ -> malformed ()

let data (r : t) (line : string) (fields : field list) : unit =
  let free () = meaning r fields in
  let fixed () =
    let effect = meaning ~is_fixed:true r (Option.value (at_columns (is_known r) line) ~default:[]) in
    r.is_fixed <- true;
    effect
  in
  let first, second = if r.is_fixed then (fixed, free) else (free, fixed) in
  (try first () with Rejected _ -> ( try second () with Rejected _ -> meaning ~may_add:true r fields)) ()

(* The sections that some writers put after ENDATA. *)
let is_late (section : section) : bool = Indicators <= section && section <= Unsupported

let header (r : t) (fields : field list) : section option =
  let first = List.hd fields in
  match if first.start = 0 || List.tl fields == [] || r.section = Start then section_named first.text else None with
  | None -> None
  | Some section -> (
      match List.tl fields with
      | [ value ] when (not r.has_ended) && r.section < Unsupported && is_known r first.text && is_number value.text ->
          r.model.needs_format2 <- true; None
      | [] -> Some section
      | [ name ] when is_late section && (Hashtbl.mem r.rows name.text || Model.has r.model name.text) -> Some section
      | _ when is_late section -> reject "%s starts a section, or is a name" (Unicode.excerpt first.text)
      | [ _ ] -> Some section
      | _ -> if r.section = Start then Some section else None)

let enter (r : t) (section : section) (fields : field list) : unit =
  if r.section = Objective_name && r.objective_name = None && (section > Rows || (List.hd fields).start > 0) then
    reject "this is a section, or the objective's name";
  r.section <- section;
  match (section, fields) with
  | (Sense | Objective_name), _ :: (_ :: _ as value) -> meaning r value ()
  | Rows, _ -> r.has_rows <- true
  | Name, _ :: _ :: _ -> r.has_name <- true
  | Ended, _ -> r.has_ended <- true
  | _ -> ()

let read_line (r : t) (line : string) : unit =
  match at_blanks line with
  | first :: _ as fields when line.[0] <> '*' -> (
      let is_bare_header = first.start = 0 && section_named first.text >= Some Rows in
      let fields = before (comment ~first:(if is_bare_header then 1 else 2) (is_known r) fields) fields in
      match header r fields with
      | Some section when r.has_ended -> r.section <- (if is_late section then section else Ended)
      | Some section -> enter r section fields
      | None when r.has_ended -> if r.section <> Ended then reject "a section follows ENDATA"
      | None -> data r line fields)
  | _ -> ()

let close_row (model : Model.t) ({ kind; row; side; range } : row) : unit =
  let b = Model.saturate (Option.value side ~default:Q.zero) in
  if Option.is_some range && not (Model.is_finite b) then reject "a row has a range, and an infinite right-hand side";
  let width = match range with Some r -> Q.abs (Model.saturate r) | None -> if kind = 'E' then Q.zero else Q.inf in
  let beyond sign = if Model.is_finite width then Q.add b (Q.mul sign width) else Q.mul sign Q.inf in
  if kind = 'L' || (kind = 'E' && Option.fold ~none:false ~some:(fun r -> Q.sign r < 0) range) then (
    row.least <- beyond Q.minus_one; row.most <- b)
  else (row.least <- b; row.most <- beyond Q.one);
  model.rows <- row :: model.rows

let read (model : Model.t) (lines : string list) : unit =
  let no_vectors section =
    (section, { first = None; is_in_another = false; has_unnamed = false; unnamed_came_first = false })
  in
  let r =
    { model; rows = Hashtbl.create 64; listed = []; section = Start; has_rows = false; has_name = false;
      has_ended = false; is_fixed = false; objective_name = None; last_column = None; in_markers = false;
      marked = [];
      vectors = List.map no_vectors [ Rhs; Ranges; Bounds ]; set = None; set_count = 0 }
  in
  List.iteri (fun i line -> within (fun () -> Printf.sprintf "line %d" (i + 1)) (fun () -> read_line r line)) lines;
  if not (r.has_rows && r.has_ended) then reject "the file needs ROWS and ENDATA";
  let rows = List.rev r.listed in
  let is_objective (name, row) = row.kind = 'N' && (r.objective_name = None || r.objective_name = Some name) in
  (match List.find_opt is_objective rows with
  | Some (_, objective) ->
      model.objective <- objective.row.terms;
      model.offset <- Q.neg (Model.finite (Option.value objective.side ~default:Q.zero))
  | None -> if r.objective_name <> None then reject "OBJNAME names no N row");
  List.iter (fun (_, row) -> if row.kind <> 'N' then close_row model row) rows;
  List.iter (fun (c : Model.column) -> if c.lower = None && c.upper = None then c.upper <- Some Q.one) r.marked
