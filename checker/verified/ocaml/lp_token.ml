(* The tokens of LP and OPB. *)

type relation = At_most | At_least | Equal

type kind =
  | Sign of Q.t
  | Relation of relation
  | Arrow
  | Times
  | Label
  | Set_type
  | Number of Q.t Lazy.t (* a malformed one is a fault only if its value is needed *)
  | Name
  | Semicolon
  | Bad (* the rest of a line; it is a fault only if it is read *)
  | Finish

type t = { kind : kind; text : string; line : int; column : int; (* from 0 *) hides_bracket : bool }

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

(* The place after the bracket that matches the one at [i], if it is before [limit], or else where the search ends. *)
let past_brackets (s : string) (i : int) (limit : int) : (int, int) result =
  let rec from i depth =
    let c = at s i in
    if i >= limit || c <= ' ' || c = '\\' then Error i
    else if is_closing c && depth = 1 then Ok (i + 1)
    else from (i + 1) (if is_opening c then depth + 1 else if is_closing c then depth - 1 else depth)
  in
  from i 0

(* With it, whether a comment may hide the end of a bracket. *)
let word_end (in_word : char -> bool) (s : string) (start : int) : int * bool =
  let limit = start + 255 in
  let rec from i =
    if i < limit && is_opening (at s i) then
      match past_brackets s i limit with Ok next -> from next | Error stop -> (skip in_word s i, at s stop = '\\')
    else if in_word (at s i) then from (i + 1)
    else (i, false)
  in
  if Sexp.is_digit s.[start] || is_opening s.[start] || is_closing s.[start] then (skip in_word s start, false)
  else from (start + 1)

let number (s : string) (start : int) : kind * int =
  let i = skip (fun c -> Sexp.is_digit c || c = '.') s start in
  let digits =
    match (at s i, at s (i + 1)) with ('e' | 'E'), ('+' | '-') -> i + 2 | ('e' | 'E' | '/'), _ -> i + 1 | _ -> i
  in
  let stop = if Sexp.is_digit (at s digits) then skip Sexp.is_digit s digits else i in
  let text = String.sub s start (stop - start) in
  let value () = match Model.magnitude text with Some q -> q | None -> Fault.reject "%s is not a number" (Unicode.excerpt text) in
  (Number (Lazy.from_fun value), stop)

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

(* The kind of the token at [i], where its text ends, where the next may start, and whether it hides a bracket. *)
let scan ~(is_opb : bool) ~(after_number : bool) (s : string) (i : int) : kind * int * int * bool =
  let plain (kind, stop) = (kind, stop, stop, false) in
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
  | '*', _ when after_number -> plain (Times, i + 1)
  | ';', _ when is_opb -> plain (Semicolon, i + 1)
  | '0' .. '9', _ when is_opb -> plain (number s i)
  | '[', _ when (not is_opb) && spaced "[]" s i <> None ->
      let ends = List.find_map (fun pattern -> spaced pattern s i) [ "[]/2"; "[]" ] in
      plain (Number (lazy Q.zero), Option.get ends)
  | c, next ->
      let starts_word =
        if is_opb then match c with 'a' .. 'z' | 'A' .. 'Z' | '_' | '~' -> true | _ -> false
        else in_lp_word c && not (String.contains ";,/[]" c)
      in
      let stop, hides_bracket = word_end (if is_opb then in_opb_word else in_lp_word) s i in
      let colon = skip Model.is_blank s stop in
      if not starts_word then plain (Bad, String.length s)
      else if at s colon = ':' && at s (colon + 1) = ':' then (Set_type, stop, colon + 2, hides_bracket)
      else if at s colon = ':' then (Label, stop, colon + 1, hides_bracket)
      else if Sexp.is_digit c || (c = '.' && Sexp.is_digit next) then plain (number s i)
      else if (not is_opb) && stop - i <= 8 && Model.is_infinity (String.sub s i (stop - i)) then
        plain (Number (lazy Q.inf), stop)
      else (Name, stop, stop, hides_bracket)

(* The last token is [Finish]. *)
let tokens ~(is_opb : bool) (lines : string list) : t array =
  let found = ref [] in
  let read_line index s =
    let rec from i (previous : kind) =
      let i = skip Model.is_blank s i and may_comment = previous == Finish || previous == Semicolon in
      if i < String.length s && not (if is_opb then s.[i] = '*' && may_comment else s.[i] = '\\') then (
        let after_number = match previous with Number _ -> true | _ -> false in
        let kind, stop, next, hides_bracket = scan ~is_opb ~after_number s i in
        found := { kind; text = String.sub s i (stop - i); line = index + 1; column = i; hides_bracket } :: !found;
        from next kind)
    in
    from 0 Finish
  in
  List.iteri read_line lines;
  let finish = { kind = Finish; text = ""; line = List.length lines + 1; column = 0; hides_bracket = false } in
  Array.of_list (List.rev (finish :: !found))

let fault (t : t) (cause : string) : 'a = Fault.reject "line %d: %s" t.line cause

let unexpected (t : t) : 'a =
  match t.kind with
  | Finish -> fault t "the file ends inside a statement"
  | _ -> fault t ("unexpected " ^ Unicode.excerpt t.text)

let force (t : t) (number : Q.t Lazy.t) : Q.t = try Lazy.force number with Fault.Rejected cause -> fault t cause

(* Whether the name that format 1 reads here is another. *)
let has_wide_brackets (in_word : char -> bool) (t : t) : bool = not (String.for_all in_word (Unicode.drop 1 t.text))
let is_sign (t : t) : bool = match t.kind with Sign _ -> true | _ -> false
let is_relation (t : t) : bool = match t.kind with Relation _ -> true | _ -> false
let is_number (t : t) : bool = match t.kind with Number _ -> true | _ -> false

(* Refuses a name that may be a column and punctuation, if it is cut at [stop]. *)
let check_punctuation (model : Model.t) (name : string) (stop : int) : unit =
  if (name.[stop] = ',' || name.[stop] = ';') && Model.has model (String.sub name 0 stop) then
    Fault.reject "%s is a name, or a column and punctuation" (Unicode.excerpt name)

let check_endings (model : Model.t) : unit =
  List.iter (fun (x : Model.column) -> check_punctuation model x.name (String.length x.name - 1)) model.columns

(* The column of a token. [is_open] tells whether an earlier name of the statement has left a bracket open. *)
let column_of (model : Model.t) (in_word : char -> bool) ~(is_open : bool ref) (t : t) (name : string) : Model.column =
  Lookalike.check ~in_formula:true name;
  if t.hides_bracket then fault t "a backslash starts a comment, or is part of a name";
  let balance = balance name in
  if !is_open && balance < 0 then fault t "the names between two brackets are two, or one";
  if balance > 0 then is_open := true;
  if has_wide_brackets in_word t then model.needs_format2 <- true;
  Model.column model name

(* The bounds that "t relation q" puts on t. *)
let interval (relation : relation) (q : Q.t) : Q.t * Q.t =
  match relation with At_most -> (Q.minus_inf, q) | At_least -> (q, Q.inf) | Equal -> (q, q)
