(* The sections of MPS, and the two ways to split a line into fields. *)

(* [Named] is the section NAME once it has its name. *)
type section =
  | Start | Name | Named | Sense | Objective_name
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

(* The fields that are not blank, if the line fits the fixed columns. *)
let at_columns (line : string) : field list option =
  let is_free i = (72 <= i && i < 80) || List.exists (fun (first, last) -> first <= i + 1 && i < last) columns in
  let rec fits i = i = String.length line || (line.[i] <> '\t' && (line.[i] = ' ' || is_free i) && fits (i + 1)) in
  let field (first, last) =
    let length = Int.min last (String.length line) - first + 1 in
    match if length > 0 then String.trim (String.sub line (first - 1) length) else "" with
    | "" -> None
    | text -> Some { text; start = first - 1 }
  in
  if fits 0 then Some (List.filter_map field columns) else None

(* Where a comment starts: at a third or later field that starts with $ or *, and is no name. *)
let comment (is_name : string -> bool) (fields : field list) : int option =
  match fields with
  | _ :: _ :: later ->
      List.find_map
        (fun f -> if (f.text.[0] = '$' || f.text.[0] = '*') && not (is_name f.text) then Some f.start else None) later
  | _ -> None
