(* The S-expressions of SMT-LIB. *)

open Fault

type t =
  | Word of string (* a symbol, a keyword or a number, with no bars *)
  | Barred of string
  | Text of string
  | List of t list
  | Control (* a character that is a fault in any command *)

let is_blank : char -> bool = function ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false
let is_inside_word : char -> bool = function '(' | ')' | ';' | '"' | '|' | '\127' -> false | c -> c > ' '

(* Skips blanks and comments, and tells whether anything follows. *)
let rec has_more (input : Input.t) : bool =
  (not (Input.at_end input))
  &&
  match Input.peek input with
  | ';' -> ignore (Input.take_while input (fun c -> c <> '\n' && c <> '\r')); has_more input
  | c when is_blank c -> ignore (Input.take input); has_more input
  | _ -> true

let enclosed (input : Input.t) (mark : char) : string =
  ignore (Input.take input);
  let inside = Input.take_while input (fun c -> c <> mark) in
  if Input.at_end input then reject "a %c is not closed" mark;
  ignore (Input.take input);
  inside

let text (input : Input.t) : string =
  let rec pieces found =
    let found = enclosed input '"' :: found in
    if (not (Input.at_end input)) && Input.peek input = '"' then pieces found else List.rev found
  in
  String.concat "\"" (pieces [])

let deepest : int = 1 lsl 22

(* Something must follow. It reads nothing past a closing parenthesis. [depth] of them are open. *)
let rec read (input : Input.t) ~(depth : int) : t =
  match Input.peek input with
  | '(' when depth = deepest -> reject "the nesting is over the limit of %d" deepest
  | '(' -> ignore (Input.take input); items input ~depth:(depth + 1) []
  | ')' -> reject "a parenthesis closes nothing"
  | '|' ->
      let name = enclosed input '|' in
      if String.ends_with ~suffix:"\\" name then reject "z3 takes a backslash before a bar as an escape";
      Barred name
  | '"' -> Text (text input)
  | c when not (is_inside_word c) -> ignore (Input.take input); Control
  | _ ->
      let word = Input.take_while input is_inside_word in
      if word.[String.length word - 1] = '#' && (not (Input.at_end input)) && Input.peek input = '|' then
        reject "z3 takes #| as the start of a comment";
      Word word

and items (input : Input.t) ~(depth : int) (found : t list) : t =
  if not (has_more input) then reject "unclosed parenthesis"
  else if Input.peek input = ')' then (ignore (Input.take input); List (List.rev found))
  else items input ~depth (read input ~depth :: found)

let rec iter_atoms (f : t -> unit) : t -> unit = function List items -> List.iter (iter_atoms f) items | e -> f e

let describe : t -> string = function
  | Word s | Barred s -> Unicode.excerpt s
  | Text _ -> "a string"
  | List _ -> "a list"
  | Control -> "a control character"

let expected (what : string) (e : t) : 'a = reject "expected %s, not %s" what (describe e)
let nothing_more (what : string) : t list -> unit = List.iter (expected ("the end of " ^ what))
let is_digit (c : char) : bool = '0' <= c && c <= '9'
let is_digits (s : string) : bool = s <> "" && String.for_all is_digit s
let is_keyword : t -> bool = function Word s -> s.[0] = ':' | _ -> false

let symbol : t -> string option = function
  | Word s when not (is_digit s.[0] || s.[0] = ':' || s.[0] = '#') -> Some s
  | Barred s -> Some s
  | _ -> None

let name (e : t) : string = match symbol e with Some s -> s | None -> expected "a name" e
let list : t -> t list = function List items -> items | e -> expected "a list" e
let numeral : t -> Z.t = function Word s when is_digits s -> Z.of_string_base 10 s | e -> expected "a numeral" e

(* To z3, 1/2 is the numeral 1 and the symbol /2, if that is a variable. *)
let check_suffix (word : string) ~(is_variable : string -> bool) : unit =
  let rec past_digits i = if i < String.length word && is_digit word.[i] then past_digits (i + 1) else i in
  let start = if word.[0] = '-' then 1 else 0 in
  let stop = past_digits start in
  let suffix = Unicode.drop stop word in
  if start < stop && (suffix = "." || String.starts_with ~prefix:"/" suffix) && is_variable suffix then
    reject "%s is a number, or a numeral and a variable" (Unicode.excerpt word)

(* 3, 1.5, 2. or 1/3, perhaps after a minus sign. *)
let number (word : string) : (Kernel.sort * Q.t) option =
  let is_negative = String.starts_with ~prefix:"-" word in
  let s = if is_negative then Unicode.drop 1 word else word in
  let digits = Z.of_string_base 10 in
  let found : (Kernel.sort * Q.t) option =
    if s = "" || not (is_digit s.[0]) then None
    else if is_digits s then Some (Int, Q.of_bigint (digits s))
    else
      match (String.split_on_char '.' s, String.split_on_char '/' s) with
      | [ whole; fraction ], _ when is_digits (whole ^ fraction) ->
          Some (Real, Q.make (digits (whole ^ fraction)) (Z.pow (Z.of_int 10) (String.length fraction)))
      | _, [ above; below ] when is_digits above && is_digits below ->
          if Z.sign (digits below) = 0 then reject "%s divides by zero" (Unicode.excerpt word);
          Some (Real, Q.make (digits above) (digits below))
      | _ -> None
  in
  if is_negative then Option.map (fun (sort, q) -> (sort, Q.neg q)) found else found
