(* Characters that look like syntax, or like nothing, and are neither. *)

open Fault

type kind = Plain | Unseen | Joiner | Dash | Operator | Quotation_mark

let among (ranges : (int * int) list) (code : int) : bool =
  List.exists (fun (first, last) -> first <= code && code <= last) ranges
let is_selector : int -> bool = among [ (0x180B, 0x180D); (0x180F, 0x180F); (0xFE00, 0xFE0F); (0xE0100, 0xE01EF) ]

let is_unseen : int -> bool =
  among
    [ (0, 8); (0x0E, 0x1F); (0x7F, 0xA0); (0xAD, 0xAD); (0x34F, 0x34F); (0x600, 0x605); (0x61C, 0x61C);
      (0x6DD, 0x6DD); (0x70F, 0x70F); (0x890, 0x891); (0x8E2, 0x8E2); (0x115F, 0x1160); (0x1680, 0x1680);
      (0x17B4, 0x17B5); (0x180B, 0x180F); (0x2000, 0x200F); (0x2028, 0x202F); (0x205F, 0x206F); (0x2800, 0x2800);
      (0x3000, 0x3000); (0x3164, 0x3164); (0xFE00, 0xFE0F); (0xFEFF, 0xFEFF); (0xFFA0, 0xFFA0); (0xFFF0, 0xFFFB);
      (0x110BD, 0x110BD); (0x110CD, 0x110CD); (0x13430, 0x1343F); (0x1BCA0, 0x1BCA3); (0x1D173, 0x1D17A);
      (0xE0000, 0xE0FFF) ]

let is_dash : int -> bool =
  among
    [ (0x2D7, 0x2D7); (0x58A, 0x58A); (0x5BE, 0x5BE); (0x1400, 0x1400); (0x1806, 0x1806); (0x2010, 0x2015);
      (0x2043, 0x2043); (0x2053, 0x2053); (0x207B, 0x207B); (0x208B, 0x208B); (0x2212, 0x2212); (0x2500, 0x2500);
      (0x2796, 0x2796); (0x2E17, 0x2E17); (0x2E1A, 0x2E1A); (0x2E3A, 0x2E3B); (0x2E40, 0x2E40); (0x2E5D, 0x2E5D);
      (0x301C, 0x301C); (0x3030, 0x3030); (0x30A0, 0x30A0); (0xFE31, 0xFE32); (0xFE58, 0xFE58); (0xFE63, 0xFE63);
      (0xFF0D, 0xFF0D); (0x10EAD, 0x10EAD) ]

let operators : int list =
  [ 0xB1; 0xD7; 0xF7; 0x2044; 0x2215; 0x2217; 0x2219; 0x221E; 0x2260; 0x2264; 0x2265; 0x2266; 0x2267; 0x22C5;
    0x2A7D; 0x2A7E; 0xFE62; 0xFF0A; 0xFF0B; 0xFF1A; 0xFF1C; 0xFF1D; 0xFF1E ]

(* The middle dot, and the numerals of the common scripts and of mathematics. *)
let is_like_a_factor : int -> bool =
  among
    [ (0xB2, 0xB3); (0xB7, 0xB7); (0xB9, 0xB9); (0xBC, 0xBE); (0x660, 0x669); (0x6F0, 0x6F9); (0x966, 0x96F);
      (0x9E6, 0x9EF); (0xE50, 0xE59); (0x2070, 0x2070); (0x2074, 0x2079); (0x2080, 0x2089); (0x2150, 0x2182);
      (0x2185, 0x2189); (0x2460, 0x249B); (0x24EA, 0x24FF); (0x2776, 0x2793); (0x3007, 0x3007); (0xFF10, 0xFF19);
      (0x1D7CE, 0x1D7FF) ]

let is_quotation_mark : int -> bool =
  among
    [ (0xAB, 0xAB); (0xBB, 0xBB); (0x2018, 0x201F); (0x2039, 0x203A); (0x2E42, 0x2E42); (0x300C, 0x300F);
      (0x301D, 0x301F); (0xFE41, 0xFE44); (0xFF02, 0xFF02); (0xFF07, 0xFF07); (0xFF62, 0xFF63) ]

(* Windows-1252, as far as it matters here: its letters and signs all become one plain letter. *)
let of_byte : int -> int = function
  | 0x96 | 0x97 -> 0x2013
  | 0x82 | 0x84 | 0x8B | 0x91 | 0x92 | 0x93 | 0x94 | 0x9B -> 0x2018
  | (0x81 | 0x85 | 0x8D | 0x8F | 0x90 | 0x9D) as control -> control
  | byte -> if byte < 0xA0 then 0x160 else byte

let is_ascii (name : string) : bool = String.for_all (fun c -> ' ' <= c && c <= '~') name

(* Each character of a name: its kind, its place and its length. *)
let characters (name : string) : (kind * int * int) list =
  let is_high i = 0 <= i && i < String.length name && name.[i] >= '\x80' in
  let rec from i found =
    if i = String.length name then List.rev found
    else
      let code, length =
        match Unicode.utf8_at name i with
        | Character (code, length) -> (code, length)
        | _ -> (of_byte (Char.code name.[i]), 1)
      in
      let kind =
        if (code = 0x200C || code = 0x200D || is_selector code) && is_high (i - 1) then Joiner
        else if is_unseen code then Unseen
        else if is_dash code then Dash
        else if is_quotation_mark code then Quotation_mark
        else if length = 1 && (is_high (i - 1) || is_high (i + 1)) then Plain
        else if List.mem code operators || (i = 0 && is_like_a_factor code) then Operator
        else Plain
      in
      from (i + length) ((kind, i, length) :: found)
  in
  from 0 []

(* [in_formula] is for LP and OPB, where a dash or an operator may have been meant as one. *)
let check ~(in_formula : bool) (name : string) : unit =
  let is_bracketed = ref false in
  if not (is_ascii name) then
    characters name
    |> List.iter (fun (kind, i, _) ->
           if String.contains "([{)]}" name.[i] then is_bracketed := String.contains "([{" name.[i];
           if kind = Unseen || ((kind = Dash || kind = Operator) && in_formula && not !is_bracketed) then
             reject "%s holds a character that looks like syntax, or like nothing" (Unicode.excerpt name))

let has_one (name : string) : bool =
  (not (is_ascii name)) && List.exists (fun (kind, _, _) -> kind <> Plain) (characters name)

(* What a name looks like. *)
let appearance (name : string) : string =
  let seen (kind, i, length) =
    match kind with
    | Dash -> "-"
    | Quotation_mark -> "'"
    | Joiner -> ""
    | _ -> if name.[i] = '"' then "'" else String.sub name i length
  in
  let s = String.concat "" (List.map seen (characters name)) in
  let last = String.length s - 1 in
  if last > 0 && s.[0] = '\'' && s.[last] = '\'' then String.sub s 1 (last - 1) else s
