(* The tokens of LP and OPB. *)

type relation = At_most | At_least | Equal

type kind =
  | Sign of Q.t
  | Relation of relation
  | Arrow
  | Times
  | Label
  | Set_type
  | Number of Q.t
  | Name
  | Semicolon
  | Bad of string (* and why; it is a fault only if it is read *)
  | Finish

type t = { kind : kind; text : string; line : int; column : int (* from 0 *) }

let is_opening : char -> bool = function '(' | '[' | '{' -> true | _ -> false
let is_closing : char -> bool = function ')' | ']' | '}' -> true | _ -> false

let in_lp_word : char -> bool = function
  | '+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' | '\\' | '\127' -> false
  | c -> c > ' '

let in_opb_word : char -> bool = function
  | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '\128' .. '\255' -> true
  | c -> String.contains "_[]{}^.,()#@$" c

let at (s : string) (i : int) : char = if i < String.length s then s.[i] else '\n'
let rec skip (test : char -> bool) (s : string) (i : int) : int = if test (at s i) then skip test s (i + 1) else i

(* The place after the bracket that matches the one at [i], if it is before [limit]. *)
let past_brackets (s : string) (i : int) (limit : int) : int option =
  let rec from i depth =
    let c = at s i in
    if i >= limit || c <= ' ' || c = '\\' || c = '\127' then None
    else if is_closing c && depth = 1 then Some (i + 1)
    else from (i + 1) (if is_opening c then depth + 1 else if is_closing c then depth - 1 else depth)
  in
  from i 0

let word_end (in_word : char -> bool) (s : string) (start : int) : int =
  let takes_brackets = not (Sexp.is_digit s.[start] || is_opening s.[start] || is_closing s.[start]) in
  let rec from i =
    match if takes_brackets && is_opening (at s i) then past_brackets s i (start + 255) else None with
    | Some next -> from next
    | None -> if in_word (at s i) then from (i + 1) else i
  in
  from (start + 1)

let number (s : string) (start : int) : kind * int =
  let i = skip (fun c -> Sexp.is_digit c || c = '.') s start in
  let digits =
    match (at s i, at s (i + 1)) with ('e' | 'E'), ('+' | '-') -> i + 2 | ('e' | 'E' | '/'), _ -> i + 1 | _ -> i
  in
  let stop = if Sexp.is_digit (at s digits) then skip Sexp.is_digit s digits else i in
  match Model.magnitude (String.sub s start (stop - start)) with
  | Some q -> (Number q, stop)
  | None -> (Bad "a number is malformed", stop)
  | exception Fault.Rejected cause -> (Bad cause, stop)

(* Where [pattern] ends, if its characters stand from [i] on, each after any blanks. *)
let spaced (pattern : string) (s : string) (i : int) : int option =
  let past c i =
    let i = skip Model.is_blank s i in
    if at s i = c then Some (i + 1) else None
  in
  String.fold_left (fun i c -> Option.bind i (past c)) (Some i) pattern

(* How many more brackets a text opens than it closes. *)
let balance (text : string) : int =
  String.fold_left (fun n c -> if is_opening c then n + 1 else if is_closing c then n - 1 else n) 0 text

(* Whether a comment may hide the end of a bracket that the name from [i] to [stop] leaves open. *)
let hides_bracket (s : string) (i : int) (stop : int) : bool =
  balance (String.sub s i (stop - i)) > 0 && at s (skip (fun c -> c > ' ' && c <> '\\') s stop) = '\\'

(* The kind of the token at [i], where its text ends, and where the next may start. *)
let scan ~(is_opb : bool) (s : string) (i : int) : kind * int * int =
  let plain (kind, stop) = (kind, stop, stop) in
  match (s.[i], at s (i + 1)) with
  | '-', '>' -> plain (Arrow, i + 2)
  | '+', _ -> plain (Sign Q.one, i + 1)
  | '-', _ -> plain (Sign Q.minus_one, i + 1)
  | '<', '=' | '=', '<' -> plain (Relation At_most, i + 2)
  | '>', '=' | '=', '>' -> plain (Relation At_least, i + 2)
  | '=', '=' -> plain (Relation Equal, i + 2)
  | '<', _ -> plain (Relation At_most, i + 1)
  | '>', _ -> plain (Relation At_least, i + 1)
  | '=', _ -> plain (Relation Equal, i + 1)
  | '*', _ -> plain (Times, i + 1)
  | ';', _ when is_opb -> plain (Semicolon, i + 1)
  | '0' .. '9', _ when is_opb -> plain (number s i)
  | '[', _ when (not is_opb) && spaced "[]" s i <> None ->
      let ends = List.find_map (fun pattern -> spaced pattern s i) [ "[]/2"; "[]" ] in
      plain (Number Q.zero, Option.get ends)
  | c, next ->
      let starts_word =
        if is_opb then match c with 'a' .. 'z' | 'A' .. 'Z' | '_' | '~' -> true | _ -> false
        else in_lp_word c && not (String.contains ";,/[]" c)
      in
      let stop = word_end (if is_opb then in_opb_word else in_lp_word) s i in
      let colon = skip Model.is_blank s stop in
      if not starts_word then plain (Bad (Unicode.excerpt (String.make 1 c) ^ " starts no token"), i + 1)
      else if at s colon = ':' && at s (colon + 1) = ':' then (Set_type, stop, colon + 2)
      else if at s colon = ':' then (Label, stop, colon + 1)
      else if Sexp.is_digit c || (c = '.' && Sexp.is_digit next) then plain (number s i)
      else if (not is_opb) && stop - i <= 8 && Model.is_infinity (String.sub s i (stop - i)) then
        plain (Number Q.inf, stop)
      else if (not is_opb) && hides_bracket s i stop then
        plain (Bad "a backslash starts a comment, or is part of a name", stop)
      else plain (Name, stop)

(* The last token is [Finish]. *)
let tokens ~(is_opb : bool) (lines : string list) : t array =
  let found = ref [] in
  let read_line index s =
    let rec from i may_comment =
      let i = skip Model.is_blank s i in
      if i < String.length s && not (if is_opb then s.[i] = '*' && may_comment else s.[i] = '\\') then (
        let kind, stop, next = scan ~is_opb s i in
        found := { kind; text = String.sub s i (stop - i); line = index + 1; column = i } :: !found;
        from next (kind == Semicolon))
    in
    from 0 true
  in
  List.iteri read_line lines;
  Array.of_list (List.rev ({ kind = Finish; text = ""; line = List.length lines + 1; column = 0 } :: !found))

let fault (t : t) (cause : string) : 'a = Fault.reject "line %d: %s" t.line cause

let unexpected (t : t) : 'a =
  match t.kind with
  | Bad why -> fault t why
  | Finish -> fault t "the file ends inside a statement"
  | _ -> fault t ("unexpected " ^ Unicode.excerpt t.text)

(* Whether the name that format 1 reads here is another. *)
let has_wide_brackets (in_word : char -> bool) (t : t) : bool = not (String.for_all in_word (Unicode.drop 1 t.text))
let is_sign (t : t) : bool = match t.kind with Sign _ -> true | _ -> false
let is_relation (t : t) : bool = match t.kind with Relation _ -> true | _ -> false
let is_number (t : t) : bool = match t.kind with Number _ -> true | _ -> false

(* The bounds that "t relation q" puts on t. *)
let interval (relation : relation) (q : Q.t) : Q.t * Q.t =
  match relation with At_most -> (Q.minus_inf, q) | At_least -> (q, Q.inf) | Equal -> (q, q)
