(* The bytes of a source, as far as the certificate has given them, decoded if they are UTF-16. *)

type encoding = Undetected | Bytes | Utf16 of { big_endian : bool }

type t = {
  undecoded : Buffer.t;
  mutable encoding : encoding;
  mutable text : string;
  mutable at : int;
  mutable line : int;
}

let create () : t = { undecoded = Buffer.create 4096; encoding = Undetected; text = ""; at = 0; line = 1 }
let give (input : t) (bytes : string) : unit = Buffer.add_string input.undecoded bytes

let detect (s : string) : encoding =
  if String.length s < 2 then Bytes
  else
    match (s.[0], s.[1]) with
    | '\000', '\000' -> Bytes
    | '\xFF', '\xFE' | _, '\000' -> Utf16 { big_endian = false }
    | '\xFE', '\xFF' | '\000', _ -> Utf16 { big_endian = true }
    | _ -> Bytes

(* Nothing is read before the first question, whose text is long enough to tell the encoding. *)
let refill (input : t) : unit =
  let bytes = Buffer.contents input.undecoded and is_first = input.encoding = Undetected in
  Buffer.reset input.undecoded;
  if is_first then input.encoding <- detect bytes;
  let text, rest =
    match input.encoding with
    | Utf16 { big_endian } -> Unicode.convert (Unicode.utf16_at ~big_endian) Buffer.add_utf_8_uchar bytes
    | Bytes | Undetected -> (bytes, "")
  in
  if text = "" && rest <> "" then Fault.reject "the text is not valid UTF-16";
  give input rest;
  input.text <- (if is_first then Unicode.without_mark text else text);
  input.at <- 0

let at_end (input : t) : bool =
  input.at = String.length input.text && (refill input; input.text = "")

(* These two need a byte to be there. *)
let peek (input : t) : char = input.text.[input.at]

let take (input : t) : char =
  let c = peek input in
  input.at <- input.at + 1;
  if c = '\n' then input.line <- input.line + 1;
  c

let rec take_while (input : t) (test : char -> bool) : string =
  if at_end input then ""
  else
    let start = input.at and stop = String.length input.text in
    while input.at < stop && test (peek input) do
      ignore (take input)
    done;
    let run = String.sub input.text start (input.at - start) in
    if input.at < stop then run else run ^ take_while input test

let rec take_all (input : t) : string =
  if at_end input then ""
  else
    let run = Unicode.drop input.at input.text in
    input.at <- String.length input.text;
    match take_all input with "" -> run | rest -> run ^ rest
