(* The syntax of certificates: one line to one record. *)

open Fault

type line =
  | Blank
  | Text of string
  | Question
  | End
  | Format2
  | Maximize
  | Relax
  | Tolerance of Q.t
  | Value of string * Kernel.datum
  | Ray of string * Kernel.q
  | Record of Kernel.record

(* {1 Words} *)

let is_digit (c : char) : bool = '0' <= c && c <= '9'
let is_digits (s : string) : bool = s <> "" && String.for_all is_digit s
let expected (what : string) (word : string) : 'a = reject "expected %s, not %s" what (Unicode.excerpt word)

let unescape (s : string) : string =
  let out = Buffer.create (String.length s) in
  let is_hex i = i < String.length s && String.contains "0123456789abcdefABCDEF" s.[i] in
  let rec from i =
    match String.index_from_opt s i '\\' with
    | None -> Buffer.add_substring out s i (String.length s - i)
    | Some k -> (
        Buffer.add_substring out s i (k - i);
        match if k + 1 < String.length s then s.[k + 1] else ' ' with
        | '\\' -> Buffer.add_char out '\\'; from (k + 2)
        | 'r' -> Buffer.add_char out '\r'; from (k + 2)
        | 'x' when is_hex (k + 2) && is_hex (k + 3) ->
            Buffer.add_uint8 out (int_of_string ("0x" ^ String.sub s (k + 2) 2));
            from (k + 4)
        | _ -> reject "a backslash starts no escape")
  in
  from 0;
  Buffer.contents out

let words (s : string) : string list =
  let rec word_end i quoted =
    if i = String.length s then i
    else match s.[i] with ' ' when not quoted -> i | '"' -> word_end (i + 1) (not quoted) | _ -> word_end (i + 1) quoted
  in
  let rec from i found =
    if i = String.length s then List.rev found
    else if s.[i] = ' ' then from (i + 1) found
    else
      let stop = word_end i false in
      from stop (String.sub s i (stop - i) :: found)
  in
  from 0 []

(* The index that [word] spells from place [start] on, or 0. *)
let index_at (word : string) (start : int) : int =
  let rec from i n =
    if i = String.length word then n
    else if is_digit word.[i] && n < 1 lsl 40 then from (i + 1) ((10 * n) + Char.code word.[i] - 48)
    else 0
  in
  if start < String.length word && word.[start] <> '0' then from start 0 else 0

let index (word : string) : int = match index_at word 0 with 0 -> expected "a step number" word | n -> n

let integer (word : string) : Z.t option =
  match index_at word 0 with
  | 0 ->
      let digits = if String.starts_with ~prefix:"-" word then Unicode.drop 1 word else word in
      if is_digits digits then Some (Z.of_string_base 10 word) else None
  | n -> Some (Z.of_int n)

let rational (word : string) : (Kernel.sort * Q.t) option =
  match integer word with
  | Some n -> Some (Int, Q.of_bigint n)
  | None -> (
      let real above below = Option.map (fun n -> (Kernel.Real, Q.make n below)) (integer above) in
      match String.split_on_char '/' word with
      | [ above; below ] when is_digits below && String.exists (( <> ) '0') below ->
          real above (Z.of_string_base 10 below)
      | [ _ ] when String.ends_with ~suffix:".0" word -> real (String.sub word 0 (String.length word - 2)) Z.one
      | _ -> None)

let number (word : string) : Kernel.q =
  match rational word with Some (_, q) -> Term.to_kernel q | None -> expected "a number" word

let reference_at (word : string) (start : int) : Kernel.reference option =
  match index_at word (start + 1) with
  | n when n > 0 && word.[start] = 's' -> Some (SourceTerm n)
  | n when n > 0 && word.[start] = 't' -> Some (NewTerm n)
  | _ -> (
      match word.[start] with
      | 't' | 'f' -> Option.map (fun b -> Kernel.Spelled (Truth b)) (bool_of_string_opt (Unicode.drop start word))
      | _ -> None)

let literal (word : string) : Kernel.citation option =
  let positive = word.[0] <> '~' || word = "~" in
  Option.map (fun r -> (positive, r)) (reference_at word (if positive then 0 else 1))

let argument (word : string) : Kernel.reference =
  match reference_at word 0 with
  | Some r -> r
  | None -> (
      match rational word with
      | Some (sort, q) -> Spelled (Number (sort, Term.to_kernel q))
      | None -> expected "a term or a number" word)

let name (word : string) : string =
  let last = String.length word - 1 in
  if word.[0] = '"' && String.index_from_opt word 1 '"' = Some last then unescape (String.sub word 1 (last - 1))
  else if String.for_all (fun c -> '!' <= c && c <= '~' && c <> '"') word then word
  else expected "a name" word

(* {1 Records} *)

let operator : string -> Kernel.operator = function
  | "not" -> Not | "and" -> And | "or" -> Or | "=>" -> Implies | "xor" -> Xor
  | "=" -> Equal | "distinct" -> Distinct | "ite" -> Ite
  | "<=" -> AtMost | "<" -> Less | ">=" -> AtLeast | ">" -> Greater
  | "+" -> Add | "-" -> Sub | "*" -> Mul | "/" -> Divide | "div" -> Div | "mod" -> Mod | "abs" -> Abs
  | "divisible" -> Divisible | "to_real" -> ToReal | "to_int" -> ToInt | "is_int" -> IsInt
  | "sum" -> Sum | "apply" -> Apply
  | word -> expected "an operator" word

let sort : string -> Kernel.sort = function
  | "Bool" -> Bool | "Int" -> Int | "Real" -> Real | "Element" -> Element
  | word -> expected "a sort" word

let rule : string -> Kernel.rule = function
  | "given" -> ByGiven
  | "or-elim" -> ByDisjunction Or | "implies-elim" -> ByDisjunction Implies | "and-intro" -> ByDisjunction And
  | "and-elim" -> ByConjunction And | "or-intro" -> ByConjunction Or | "implies-intro" -> ByConjunction Implies
  | "not" -> ByNot | "iff" -> ByIff | "xor" -> ByXor | "ite" -> ByIte | "unfold" -> ByUnfold | "resolve" -> ByResolve
  | "farkas" -> ByFarkas | "trichotomy" -> ByTrichotomy | "gomory" -> ByGomory | "mir" -> ByMir | "branch" -> ByBranch
  | "real-shadow" -> ByRealShadow | "dark-shadow" -> ByDarkShadow | "gray-shadow" -> ByGrayShadow
  | "ite-def" -> ByDefinition Ite | "abs" -> ByDefinition Abs | "div" -> ByDefinition Div
  | "mod" -> ByDefinition Mod | "to_int" -> ByDefinition ToInt | "ite-cases" -> ByIteCases
  | "congruence" -> ByCongruence | "transitivity" -> ByTransitivity
  | word -> expected "the name of a rule" word

(* The longest run of words that [read] accepts, and the others. *)
let run_of (read : string -> 'a option) (words : string list) : 'a list * string list =
  let rec from found = function
    | word :: rest as words ->
        ( match read word with Some x -> from (x :: found) rest | None -> (List.rev found, words))
    | [] -> (List.rev found, [])
  in
  from [] words

let after (keyword : string) : string list -> string list = function
  | word :: rest -> if word = keyword then rest else expected ("a literal or " ^ keyword) word
  | [] -> reject "the step ends before %s" keyword

let premise (word : string) : (int * Kernel.q option) option =
  match index_at word 0 with
  | 0 when word = "within" -> None
  | 0 -> (
      match String.index_opt word '*' with
      | Some k -> Some (index (String.sub word 0 k), Some (number (Unicode.drop (k + 1) word)))
      | None -> expected "a step number" word)
  | n -> Some (n, None)

let step (words : string list) : (Kernel.citation, int) Kernel.step =
  let hypotheses, words = run_of literal words in
  let conclusions, words = run_of literal (after "|-" words) in
  let justification, words =
    match after "by" words with word :: rest -> (rule word, rest) | [] -> reject "the step names no rule"
  in
  let arguments, words = run_of literal words in
  let numbers, words = run_of (fun word -> Option.map (fun (_, q) -> Term.to_kernel q) (rational word)) words in
  let premises, words =
    match words with "from" :: (first :: _ as rest) when first <> "within" -> run_of premise rest | _ -> ([], words)
  in
  let within =
    match words with
    | [] -> None
    | [ "within"; box ] when literal box <> None -> literal box
    | word :: _ -> reject "the step cannot go on with %s" (Unicode.excerpt word)
  in
  { hypotheses; conclusions; justification; arguments; numbers; premises; within }

let claim : string list -> Kernel.record = function
  | [ "sat" ] -> Claim (Sat, None)
  | [ "unbounded" ] -> Claim (Unbounded, None)
  | [ "unknown" ] -> Claim (Unknown, None)
  | [ "unsat"; n ] -> Claim (Unsat, Some (index n))
  | [ "infeasible"; n ] -> Claim (Infeasible, Some (index n))
  | [ "optimal"; v; n ] -> Claim (Optimal (number v), Some (index n))
  | [ "infimum"; v; n ] -> Claim (Infimum (number v), Some (index n))
  | [ "supremum"; v; n ] -> Claim (Supremum (number v), Some (index n))
  | "bounds" :: lower :: upper :: (([] | [ _ ]) as n) ->
      let bound infinite word = if word = infinite then None else Some (number word) in
      Claim (Bounds (bound "-inf" lower, bound "inf" upper), Option.map index (List.nth_opt n 0))
  | _ -> reject "the claim is malformed"

let entry (f : string) (words : string list) : Kernel.exhibit =
  let values, slopes =
    match run_of (fun word -> if word = "ray" then None else Some (number word)) words with
    | values, [] -> (values, List.map (fun _ -> Term.to_kernel Q.zero) values)
    | values, _ :: slopes -> (values, List.map number slopes)
  in
  if List.compare_lengths values slopes <> 0 then reject "the entry needs as many slopes as values";
  match List.rev (List.combine values slopes) with
  | output :: (_ :: _ as inputs) -> Entry (f, List.rev inputs, output)
  | _ -> reject "the entry needs an argument and a value"

let term_number (word : string) : int =
  match reference_at word 0 with Some (NewTerm n) -> n | _ -> expected "a name such as t1" word

let record : string list -> line = function
  | [] -> Blank
  | first :: rest when is_digit first.[0] -> Record (Derive (index first, step rest))
  | [ "term"; t; "symbol"; x; s ] -> Record (Define (term_number t, Symbol { name = name x; range = sort s }, []))
  | "term" :: t :: o :: arguments -> Record (Define (term_number t, operator o, List.map argument arguments))
  | "delete" :: (_ :: _ as steps) -> Record (Delete (List.map index steps))
  | [ "question" ] -> Question
  | [ "end" ] -> End
  | [ "format"; "2" ] -> Format2
  | [ "reading"; "maximize" ] -> Maximize
  | [ "reading"; "relax" ] -> Relax
  | [ "reading"; "tolerance"; e ] -> Tolerance (Term.of_kernel (number e))
  | [ "denominator"; d ] -> Record (Show (Denominator (number d)))
  | [ "value"; x; v ] -> Value (name x, match bool_of_string_opt v with Some b -> Flag b | None -> Amount (number v))
  | [ "ray"; x; s ] -> Ray (name x, number s)
  | [ "default"; f; v ] -> Record (Show (Default (name f, number v)))
  | "entry" :: f :: numbers -> Record (Show (entry (name f) numbers))
  | "claim" :: rest -> Record (claim rest)
  | first :: _ -> reject "no record starts with %s and goes on so" (Unicode.excerpt first)

let line_words (s : string) : string list =
  if String.starts_with ~prefix:" " s then reject "the line starts with a space" else words s

let parse (s : string) : line =
  match if s = "" then ' ' else s.[0] with
  | ('>' | '+') as mark ->
      if String.length s > 1 && s.[1] <> ' ' then reject "a space must follow %c" mark;
      let text = unescape (Unicode.drop (Int.min 2 (String.length s)) s) in
      Text (if mark = '>' then text ^ "\n" else text)
  | _ -> record (line_words s)

let needs_format2 : line -> bool = function
  | Maximize | Relax | Tolerance _
  | Record
      ( Show (Default _ | Entry _)
      | Define (_, (Apply | Symbol { range = Element; _ }), _)
      | Derive (_, { justification = ByCongruence | ByTransitivity; _ })
      | Claim ((Infimum _ | Supremum _ | Bounds _), _) ) -> true
  | _ -> false
