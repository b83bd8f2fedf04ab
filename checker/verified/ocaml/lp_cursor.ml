(* A place in an LP file, and whether a keyword there opens a section or is a name. *)

open Lp_token

type section =
  | Objective of { maximize : bool }
  | Constraints | Cuts | Bounds | Integers | Binaries | Semicontinuous | Sets | Nonlinear | End

type keyword = { section : section; first : Lp_token.t; length : int (* in tokens *) }

type t = {
  model : Model.t;
  tokens : Lp_token.t array;
  mutable at : int;
  mutable current : keyword option;
  mutable body : int; (* where the section's statements start *)
  mutable has_relation : bool; (* the last statement, so far *)
  mutable earlier_columns : int; (* how many there were before it *)
  mutable was_indented : bool;
  is_open : bool ref; (* a name in it has left a bracket open *)
  mutable runs_on : bool; (* some section's keyword has not started its line *)
  mutable decided : int * keyword option;
  mutable doubtful : keyword list; (* keywords that must be no column's name *)
}

let token (c : t) (offset : int) : Lp_token.t =
  c.tokens.(Int.max 0 (Int.min (c.at + offset) (Array.length c.tokens - 1)))
let starts_line (c : t) (offset : int) : bool = c.at + offset = 0 || (token c (offset - 1)).line < (token c offset).line
let word (c : t) (offset : int) : string =
  match token c offset with { kind = Name; text; _ } -> String.lowercase_ascii text | _ -> ""

let keyword_at (c : t) (offset : int) : keyword option =
  let first = token c offset in
  let found length section = Some { section; first; length } in
  let next n = if starts_line c (offset + n) then "" else String.lowercase_ascii (token c (offset + n)).text in
  match if first.kind == Name || (first.kind == Label && c.current = None) then String.lowercase_ascii first.text else "" with
  | "min" | "minimize" | "minimise" | "minimum" -> found 1 (Objective { maximize = false })
  | "max" | "maximize" | "maximise" | "maximum" -> found 1 (Objective { maximize = true })
  | "subject" when next 1 = "to" -> found 2 Constraints
  | "such" when next 1 = "that" -> found 2 Constraints
  | "lazy" when next 1 = "constraints" -> found 2 Constraints
  | "user" when next 1 = "cuts" -> found 2 Cuts
  | "general" when next 1 = "constraints" || next 1 = "constraint" -> found 2 Nonlinear
  | "semi" when next 1 = "-" && next 2 = "continuous" -> found 3 Semicontinuous
  | "st" | "st." | "s.t." | "s.t" -> found 1 Constraints
  | "bound" | "bounds" -> found 1 Bounds
  | "gen" | "general" | "generals" | "int" | "integer" | "integers" -> found 1 Integers
  | "bin" | "binary" | "binaries" -> found 1 Binaries
  | "semi" | "semis" -> found 1 Semicontinuous
  | "sos" | "sos1" | "sos2" -> found 1 Sets
  | "gencons" | "pwl" | "pwlobj" -> found 1 Nonlinear
  | "end" -> found 1 End
  | _ -> None

let is_objective : section -> bool = function Objective _ -> true | _ -> false
let is_list : section -> bool = function Integers | Binaries | Semicontinuous -> true | _ -> false
let is_alone (c : t) (k : keyword) : bool = k.first.column = 0 && starts_line c k.length
let is_known (c : t) (k : keyword) : bool = Model.has c.model k.first.text
let is_deeper (k : keyword) (current : keyword) : bool = k.first.column > current.first.column
let section_at (c : t) (offset : int) : section option = Option.map (fun k -> k.section) (keyword_at c offset)

let holds_rows (section : section) : bool = section = Constraints || section = Cuts
let opens_rows (c : t) (offset : int) : bool = section_at c offset = Some Constraints && word c offset <> "lazy"

(* The token before this one, or at the start of a section one that is nothing. *)
let previous (c : t) : Lp_token.t = if c.at = c.body then { (token c (-1)) with kind = Finish } else token c (-1)

(* Whether a variable could stand here. *)
let fits (c : t) (current : keyword) : bool =
  let previous = previous c and next = token c 1 and before_keyword = section_at c 1 <> None in
  match current.section with
  | Objective _ -> previous.kind != Name && (is_sign next || before_keyword || next.kind == Finish)
  | Constraints | Cuts ->
      ((is_sign next || is_relation next) && (previous.kind != Name || starts_line c 0))
      || (is_number previous && (not (starts_line c 0)) && (starts_line c 1 || before_keyword))
  | Bounds -> is_relation next || word c 1 = "free"
  | section -> is_list section

let two_readings (k : keyword) : 'a = fault k.first (Unicode.excerpt k.first.text ^ " is a section, or a name")

(* The table for a "name?". *)
let is_doubtful_name (c : t) (k : keyword) (current : keyword) : bool =
  let is_first = starts_line c 0 and is_deeper = is_deeper k current in
  if k.section = End && (token c 1).kind == Finish then true
  else if k.section = Bounds && holds_rows current.section && is_sign (token c 1) && (c.at = c.body || c.has_relation) then
    is_number (token c 2) && is_relation (token c 3) && not (is_known c k && is_deeper && is_first)
  else if is_list current.section then
    (not (is_objective k.section)) && k.section <> Constraints && ((is_first && not is_deeper) || c.runs_on)
  else
    c.has_relation && (not (is_objective k.section))
    && if is_first then k.section = current.section && (not is_deeper) && c.was_indented else c.runs_on

let check_end (c : t) (k : keyword) (current : keyword) : unit =
  let rest = Array.sub c.tokens (c.at + 1) (Array.length c.tokens - c.at - 2) and fits = fits c current in
  let is_another_model = Option.fold ~none:false ~some:is_objective (section_at c 1) in
  let ends_again = Array.length rest > 1 && String.lowercase_ascii rest.(Array.length rest - 1).text = "end" in
  let has_rows = (not (is_list current.section)) && Array.exists is_relation rest in
  let is_column = is_known c k && (fits || not (is_alone c k)) in
  if Array.length rest > 0 && (is_column || (fits && (not is_another_model) && (ends_again || has_rows))) then
    two_readings k

(* The table for a section whose keyword fits. *)
let check_section (c : t) (k : keyword) (current : keyword) : unit =
  let after_objective = is_objective current.section and before_keyword = section_at c k.length <> None in
  let opens_rows_again = k.section = Constraints && k.length = 1 && current.section = Constraints in
  let is_first_to_run_on = (not (starts_line c 0)) && (not c.runs_on) && k.first.line <> current.first.line in
  let could_be_listed = is_list current.section || (c.has_relation && before_keyword) in
  if (after_objective && opens_rows c k.length) || opens_rows_again || (is_first_to_run_on && could_be_listed) then
    two_readings k;
  let is_expected = after_objective && k.section = Constraints && not before_keyword in
  let is_indented = c.was_indented || (c.at = c.body && (token c 1).column > 0) in
  let stands_out = is_alone c k && is_indented && not (after_objective && before_keyword) in
  if not (is_expected || stands_out) then c.doubtful <- k :: c.doubtful

(* The table "A keyword as a name", line by line. *)
let opens_section (c : t) (k : keyword) (current : keyword) : bool =
  let previous = previous c and next = token c 1 in
  let follows = not (starts_line c 0) and precedes = not (starts_line c 1) in
  let section () =
    if k.section = End then check_end c k current else if fits c current then check_section c k current;
    true
  in
  let doubtful_name () = is_doubtful_name c k current && two_readings k in
  let is_in_a_term = follows && (previous.kind == Label || (is_number previous && not c.has_relation)) in
  let is_added_to = precedes && is_sign next && (not (is_objective k.section)) && k.section <> Constraints in
  let is_freed = precedes && current.section = Bounds && word c 1 = "free" in
  if is_sign previous || (previous.kind == Times && not (is_alone c k)) then false
  else if k.length > 1 then section ()
  else if is_objective k.section && is_known c k && is_list current.section then false
  else if is_alone c k then section ()
  else if is_relation previous || (precedes && is_relation next) then false
  else if is_in_a_term || is_added_to || is_freed then doubtful_name ()
  else if is_objective current.section && opens_rows c 1 && fits c current && is_deeper k current then (
    c.model.needs_format2 <- true;
    doubtful_name ())
  else if is_known c k && fits c current then (
    let is_new = (Model.column c.model k.first.text).number >= c.earlier_columns in
    if is_new && not (is_list current.section) then c.model.needs_format2 <- true;
    doubtful_name ())
  else section ()

(* The keyword that opens a section here, if any. *)
let section_here (c : t) : keyword option =
  if fst c.decided <> c.at then
    c.decided <- (c.at, match (keyword_at c 0, c.current) with
                        | Some k, Some current when not (opens_section c k current) -> None
                        | k, _ -> k);
  snd c.decided

(* A section's keyword counts as the end of the file. *)
let peek (c : t) : kind = if Option.is_some (section_here c) then Finish else (token c 0).kind

let take (c : t) : Lp_token.t =
  if peek c == Finish then unexpected (token c 0);
  c.at <- c.at + 1;
  token c (-1)

let begin_statement (c : t) : unit =
  if starts_line c 0 then c.was_indented <- (token c 0).column > 0;
  c.has_relation <- false;
  c.is_open := false;
  c.earlier_columns <- Hashtbl.length c.model.by_name

let enter (c : t) (k : keyword) : unit =
  if not (starts_line c 0) then c.runs_on <- true;
  begin_statement c;
  c.current <- Some k;
  c.was_indented <- false;
  c.at <- c.at + k.length;
  c.body <- c.at

let start (model : Model.t) (lines : string list) : t =
  { model; tokens = tokens ~is_opb:false lines; at = 0; current = None; body = 0; has_relation = false;
    was_indented = false; is_open = ref false; earlier_columns = 0; runs_on = false; decided = (-1, None); doubtful = [] }
