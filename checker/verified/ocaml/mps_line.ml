(* The sections of MPS, and the two ways to split a line into fields. *)

(* In the order in which the docs list them. *)
type section =
  | Start | Name | Sense | Objective_name
  | Rows | Columns | Rhs | Ranges | Bounds | Indicators | Sets | Unsupported | Ended

let section_named (word : string) : section option =
  match String.uppercase_ascii word with
  | "NAME" -> Some Name
  | "OBJSENSE" | "OBJSENS" | "OBJSENCE" -> Some Sense
  | "OBJNAME" -> Some Objective_name
  | "ROWS" | "LAZYCONS" | "DELAYEDROWS" | "USERCUTS" | "MODELCUTS" -> Some Rows
  | "COLUMNS" -> Some Columns
  | "RHS" -> Some Rhs
  | "RANGES" -> Some Ranges
  | "BOUNDS" -> Some Bounds
  | "INDICATORS" -> Some Indicators
  | "SOS" -> Some Sets
  | "QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" | "CSECTION" | "SETS" | "GENCONS" | "PWLOBJ" | "PWLNAM"
  | "PWLCON" -> Some Unsupported
  | "ENDATA" -> Some Ended
  | _ -> None

type field = { text : string; start : int (* from 0 *) }

let at_blanks (line : string) : field list =
  let rec from stop i found =
    if i >= 0 && not (Model.is_blank line.[i]) then from stop (i - 1) found
    else
      let found =
        if stop > i + 1 then { text = String.sub line (i + 1) (stop - i - 1); start = i + 1 } :: found else found
      in
      if i < 0 then found else from i (i - 1) found
  in
  from (String.length line) (String.length line - 1) []

(* The first and last column of each field, from 1. *)
let columns : (int * int) list = [ (2, 3); (5, 12); (15, 22); (25, 36); (40, 47); (50, 61) ]

(* Where a comment starts: at a field from the [first] on, counted from 0, that starts with $ or * and is not known. *)
let comment ~(first : int) (is_known : string -> bool) (fields : field list) : int option =
  let starts i f = i >= first && (f.text.[0] = '$' || f.text.[0] = '*') && not (is_known f.text) in
  match List.filteri starts fields with f :: _ -> Some f.start | [] -> None

let before (stop : int option) (fields : field list) : field list =
  match stop with Some stop -> List.filter (fun f -> f.start < stop) fields | None -> fields

(* The fields that are not blank, if the line fits the fixed columns up to any comment. *)
let at_columns (is_known : string -> bool) (line : string) : field list option =
  let field (first, last) =
    let rec start i = if i < Int.min last (String.length line) && line.[i] = ' ' then start (i + 1) else i in
    let start = start (first - 1) in
    let rec stop i = if i > start && line.[i - 1] = ' ' then stop (i - 1) else i in
    let length = stop (Int.min last (String.length line)) - start in
    if length > 0 then Some { text = String.sub line start length; start } else None
  in
  let fields = List.filter_map field columns in
  let stop = comment ~first:2 is_known fields in
  let is_free i = (72 <= i && i < 80) || List.exists (fun (first, last) -> first <= i + 1 && i < last) columns in
  let rec fits i = i = String.length line || Some i = stop || ((line.[i] = ' ' || is_free i) && fits (i + 1)) in
  if fits 0 && not (String.contains line '\t') then Some (before stop fields) else None
