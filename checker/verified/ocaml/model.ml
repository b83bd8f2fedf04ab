(* An MPS, LP or OPB model as it is read, and its terms. A bound may be Q.inf or Q.minus_inf. *)

open Fault

type column = {
  name : string;
  number : int;
  mutable is_integer : bool;
  mutable is_binary : bool;
  mutable is_semicontinuous : bool;
  mutable lower : Q.t option;
  mutable upper : Q.t option;
}

type row = {
  mutable terms : (column * Q.t) list; (* latest first *)
  mutable least : Q.t;
  mutable most : Q.t;
  mutable guard : (column * Q.t) option;
}

type set = { order : int; mutable members : (column * Q.t) list (* latest first *) }

(* The lists have the latest first. *)
type t = {
  by_name : (string, column) Hashtbl.t;
  mutable columns : column list;
  mutable rows : row list;
  mutable sets : set list;
  mutable objective : (column * Q.t) list;
  mutable offset : Q.t;
  mutable maximize : bool;
  mutable needs_format2 : bool;
}

let find (model : t) (name : string) : column option = Hashtbl.find_opt model.by_name name
let has (model : t) (name : string) : bool = Hashtbl.mem model.by_name name

let column (model : t) (name : string) : column =
  match find model name with
  | Some c -> c
  | None ->
      let number = Hashtbl.length model.by_name in
      let c =
        { name; number; is_integer = false; is_binary = false; is_semicontinuous = false; lower = None; upper = None }
      in
      Hashtbl.add model.by_name name c;
      model.columns <- c :: model.columns;
      c

(* {1 Numbers} *)

let is_finite (q : Q.t) : bool = Z.sign q.den <> 0
let is_infinity (word : string) : bool = List.mem (String.lowercase_ascii word) [ "inf"; "infinity" ]

let signed (read : string -> Q.t option) (s : string) : Q.t option =
  match if s = "" then ' ' else s.[0] with
  | '-' -> Option.map Q.neg (read (Unicode.drop 1 s))
  | '+' -> read (Unicode.drop 1 s)
  | _ -> read s

let power_of_ten (n : int) : Q.t =
  let power = Q.of_bigint (Z.pow (Z.of_int 10) (abs n)) in
  if n < 0 then Q.inv power else power

let natural (s : string) : Q.t option = if Sexp.is_digits s then Some (Q.of_bigint (Z.of_string_base 10 s)) else None

let decimal (s : string) : Q.t option =
  match String.split_on_char '.' s with
  | [ whole ] -> natural whole
  | [ whole; fraction ] -> Option.map (Q.mul (power_of_ten (-String.length fraction))) (natural (whole ^ fraction))
  | _ -> None

let magnitude (s : string) : Q.t option =
  match String.split_on_char 'e' (String.map (function 'E' | 'D' | 'd' -> 'e' | c -> c) s) with
  | [ mantissa; exponent ] -> (
      match (decimal mantissa, signed natural exponent) with
      | Some _, Some e when Q.gt (Q.abs e) (Q.of_int 1000) -> reject "an exponent is over the limit of 1000"
      | Some m, Some e -> Some (Q.mul m (power_of_ten (Q.to_int e)))
      | _ -> None)
  | _ -> (
      match List.map decimal (String.split_on_char '/' s) with
      | [ Some q ] -> Some q
      | [ Some p; Some q ] when Q.sign q <> 0 && not (String.contains s '.') -> Some (Q.div p q)
      | _ -> if is_infinity s then Some Q.inf else None)

let number : string -> Q.t option = signed magnitude
let finite (q : Q.t) : Q.t = if is_finite q then q else reject "a coefficient, a constant or a weight is infinite"
let huge : Q.t = power_of_ten 30

(* As a bound, a right-hand side or a range. *)
let saturate (q : Q.t) : Q.t = if Q.geq (Q.abs q) huge then Q.mul (Q.of_int (Q.sign q)) Q.inf else q

let check_bounds ((lower, upper) : Q.t * Q.t) : unit =
  if not (Q.lt lower Q.inf && Q.gt upper Q.minus_inf) then
    reject "a lower bound is +infinity, or an upper bound -infinity"

(* {1 Terms} *)

let bounds (c : column) : Q.t * Q.t =
  let upper = Option.value c.upper ~default:Q.inf in
  let lower = Option.value c.lower ~default:(if Q.sign upper < 0 then Q.minus_inf else Q.zero) in
  check_bounds (lower, upper);
  if c.is_binary then (Q.max lower Q.zero, Q.min upper Q.one) else (lower, upper)

let widened (c : column) : Q.t * Q.t =
  let lower, upper = bounds c in
  if c.is_semicontinuous then (Q.min lower Q.zero, Q.max upper Q.zero) else (lower, upper)

let between (t : Term.t) ((lower, upper) : Q.t * Q.t) : Term.t list =
  check_bounds (lower, upper);
  let side (o : Kernel.operator) q = if is_finite q then [ Term.make o [ t; Term.plain_number q ] ] else [] in
  side AtLeast lower @ side AtMost upper

let all : Term.t list -> Term.t = function [] -> Term.truth true | [ t ] -> t | ts -> Term.make And ts
let zero (x : Term.t) : Term.t = all (between x (Q.zero, Q.zero))

(* With [terms] latest first. [totals] is all 0, before and after. *)
let summands (symbols : Term.t array) (totals : Q.t array) (terms : (column * Q.t) list) : Term.t list =
  List.iter (fun (c, q) -> totals.(c.number) <- Q.add totals.(c.number) q) terms;
  List.rev terms
  |> List.concat_map (fun (c, _) ->
         let total = totals.(c.number) in
         totals.(c.number) <- Q.zero;
         if Q.sign total = 0 then [] else [ Term.plain_number total; symbols.(c.number) ])

let ordered_set (symbols : Term.t array) (set : set) : Term.t =
  let members = List.stable_sort (fun (_, v) (_, w) -> Q.compare v w) (List.rev set.members) in
  let all_differ compare xs = List.compare_lengths (List.sort_uniq compare xs) xs = 0 in
  if not (all_differ Int.compare (List.map (fun (c, _) -> c.number) members)) then
    reject "a column is in one set twice";
  List.iter (fun (_, weight) -> ignore (finite weight)) members;
  if set.order = 2 && not (all_differ Q.compare (List.map snd members)) then reject "a set of type 2 has equal weights";
  let zeros = Array.of_list (List.map (fun (c, _) -> zero symbols.(c.number)) members) in
  let prefixes = Array.copy zeros in
  Array.iteri (fun i z -> if i > 0 then prefixes.(i) <- Term.make And [ prefixes.(i - 1); z ]) zeros;
  all (List.init (Int.max 0 (Array.length zeros - set.order))
    (fun i -> Term.make Or [ prefixes.(i); zeros.(i + set.order) ]))

let check_appearances (model : t) : unit =
  if List.exists (fun c -> Lookalike.has_one c.name) model.columns then
    let seen = Hashtbl.create 16 in
    model.columns
    |> List.iter (fun c ->
           let appearance = Lookalike.appearance c.name in
           match Hashtbl.find_opt seen appearance with
           | Some other when Lookalike.has_one other || Lookalike.has_one c.name ->
               reject "the columns %s and %s look the same" (Unicode.excerpt c.name) (Unicode.excerpt other)
           | _ -> Hashtbl.replace seen appearance c.name)

let symbol (reading : Source.reading) (c : column) : Kernel.symbol =
  { name = c.name; range = (if c.is_integer && not reading.relax then Int else Real) }

let emit_commands (model : t) (reading : Source.reading) (emit : Kernel.command -> unit) : unit =
  let columns = List.rev model.columns and rows = List.rev model.rows in
  let symbols = Array.of_list (List.map (fun c -> Term.make (Symbol (symbol reading c)) []) columns) in
  let summands = summands symbols (Array.make (Array.length symbols) Q.zero) in
  let assert_all = List.iter (fun t -> emit (Assert t)) in
  let sides (r : row) =
    between (Term.make Sum (summands r.terms)) (Q.sub r.least reading.tolerance, Q.add r.most reading.tolerance)
  in
  let indicator (r : row) (b, value) =
    let lower, upper = bounds b in
    if not (b.is_integer && Q.geq lower Q.zero && Q.leq upper Q.one) then
      reject "%s is not binary" (Unicode.excerpt b.name);
    if not (Q.equal value Q.zero || Q.equal value Q.one) then reject "an indicator's value is 0 or 1";
    let otherwise = if Q.equal value Q.one then (Q.minus_inf, Q.zero) else (Q.one, Q.inf) in
    Term.make Or (between symbols.(b.number) otherwise @ [ all (sides r) ])
  in
  let semicontinuous c = let x = symbols.(c.number) in Term.make Or [ zero x; all (between x (bounds c)) ] in
  let offset = if Q.sign model.offset = 0 then [] else [ Term.plain_number model.offset; Term.integer 1 ] in
  let goal = Term.make Sum (summands model.objective @ offset) in
  Array.iter (fun x -> emit (Mention x)) symbols;
  emit (Mention goal);
  List.iter (fun c -> assert_all (between symbols.(c.number) (widened c))) columns;
  List.iter (fun r -> if Option.is_none r.guard then assert_all (sides r)) rows;
  let conditions () =
    List.filter_map (fun r -> Option.map (indicator r) r.guard) rows
    @ List.rev_map (ordered_set symbols) model.sets
    @ List.map semicontinuous (List.filter (fun c -> c.is_semicontinuous) columns)
  in
  let conditions = if reading.relax then [] else conditions () in
  if conditions != [] then model.needs_format2 <- true;
  assert_all conditions;
  emit (Check ([], [ { maximize = model.maximize || reading.maximize; goal } ], Lexicographic))

(* Lines end in LF, CRLF or CR. *)
let lines (text : string) : string list =
  String.split_on_char '\n' text
  |> List.concat_map (fun line ->
         String.split_on_char '\r'
           (if String.ends_with ~suffix:"\r" line then String.sub line 0 (String.length line - 1) else line))

let is_blank : char -> bool = function ' ' | '\t' | '\011' | '\012' -> true | _ -> false

let source (fill : t -> string list -> unit) (reading : Source.reading) (input : Input.t) : Source.t =
  let model =
    { by_name = Hashtbl.create 64; columns = []; rows = []; sets = []; objective = []; offset = Q.zero;
      maximize = false; needs_format2 = false }
  in
  let is_read = ref false in
  let read emit =
    (not !is_read)
    && (is_read := true;
        fill model (lines (Input.take_all input));
        check_appearances model;
        emit_commands model reading emit;
        true)
  in
  { read; variable = (fun name -> Option.map (symbol reading) (find model name));
    needs_format2 = (fun () -> model.needs_format2) }
