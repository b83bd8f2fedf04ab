(* UTF-8 and UTF-16. *)

type decoded = Character of int * int (* its code, and its length in bytes *) | Invalid | Cut_off

let utf8_at (s : string) (i : int) : decoded =
  let rec trail code length least k =
    if k = length then
      if code >= least && Uchar.is_valid code then Character (code, length) else Invalid
    else if i + k = String.length s then Cut_off
    else
      let byte = Char.code s.[i + k] in
      if byte land 0xC0 = 0x80 then trail ((code lsl 6) lor (byte land 0x3F)) length least (k + 1)
      else Invalid
  in
  match Char.code s.[i] with
  | byte when byte < 0x80 -> Character (byte, 1)
  | byte when byte land 0xE0 = 0xC0 -> trail (byte land 0x1F) 2 0x80 1
  | byte when byte land 0xF0 = 0xE0 -> trail (byte land 0x0F) 3 0x800 1
  | byte when byte land 0xF8 = 0xF0 -> trail (byte land 0x07) 4 0x10000 1
  | _ -> Invalid

let utf16_at ~(big_endian : bool) (s : string) (i : int) : decoded =
  let unit_at i = if big_endian then String.get_uint16_be s i else String.get_uint16_le s i in
  if i + 2 > String.length s then Cut_off
  else
    let high = unit_at i in
    if Uchar.is_valid high then Character (high, 2)
    else if high >= 0xDC00 then Invalid
    else if i + 4 > String.length s then Cut_off
    else
      let low = unit_at (i + 2) in
      if low land 0xFC00 = 0xDC00 then Character (0x10000 + ((high land 0x3FF) lsl 10) + (low land 0x3FF), 4)
      else Invalid

let drop (n : int) (s : string) : string = String.sub s n (String.length s - n)

(* The converted text, and the rest of [s] from the first character that is invalid or cut off. *)
let convert (decode : string -> int -> decoded) (encode : Buffer.t -> Uchar.t -> unit) (s : string) :
    string * string =
  let out = Buffer.create (String.length s) in
  let rec from i =
    match if i < String.length s then decode s i else Cut_off with
    | Character (code, length) ->
        encode out (Uchar.of_int code);
        from (i + length)
    | Invalid | Cut_off -> (Buffer.contents out, drop i s)
  in
  from 0

let of_latin1 (c : char) : string =
  let out = Buffer.create 2 in
  Buffer.add_utf_8_uchar out (Uchar.of_char c);
  Buffer.contents out

let without_mark (s : string) : string = if String.starts_with ~prefix:"\xEF\xBB\xBF" s then drop 3 s else s

(* Controls, blanks other than the space, and characters that are invisible or private. *)
let is_hidden (code : int) : bool =
  List.exists
    (fun (first, last) -> first <= code && code <= last)
    [ (0, 0x1F); (0x7F, 0xA0); (0xAD, 0xAD); (0x600, 0x605); (0x61C, 0x61C); (0x6DD, 0x6DD); (0x70F, 0x70F);
      (0x1680, 0x1680); (0x180E, 0x180E); (0x2000, 0x200F); (0x2028, 0x202F); (0x205F, 0x206F);
      (0x3000, 0x3000); (0xE000, 0xF8FF); (0xFDD0, 0xFDEF); (0xFEFF, 0xFEFF); (0xFFF0, 0xFFFB);
      (0xFFFE, 0xFFFF); (0xE0000, 0xE00FF); (0xE01F0, 0x10FFFF) ]

(* The first 1,000 characters, with Go's escapes, so that nothing in them can steer a terminal. *)
let escape (s : string) : string =
  let out = Buffer.create 16 and count = ref 0 in
  let rec from i =
    incr count;
    if i < String.length s && !count <= 1000 then
      match (utf8_at s i, String.index_opt "\"\\\007\b\012\n\r\t\011" s.[i]) with
      | _, Some k -> Printf.bprintf out "\\%c" "\"\\abfnrtv".[k]; from (i + 1)
      | Character (code, length), _ when not (is_hidden code) -> Buffer.add_substring out s i length; from (i + length)
      | Character (code, length), _ when code > 0xFFFF -> Printf.bprintf out "\\U%08x" code; from (i + length)
      | Character (code, length), _ when code > 0x7F -> Printf.bprintf out "\\u%04x" code; from (i + length)
      | _ -> Printf.bprintf out "\\x%02x" (Char.code s.[i]); from (i + 1)
  in
  from 0;
  Buffer.contents out

let quote (s : string) : string = "\"" ^ escape s ^ "\""

(* A word of the input, for a message. *)
let excerpt (s : string) : string = if String.length s > 60 then quote (String.sub s 0 60) ^ "..." else quote s
