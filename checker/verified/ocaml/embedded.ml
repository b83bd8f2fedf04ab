(* From a certificate's text lines to the original bytes, which are both hashed and read. *)

type t = {
  encode : (Buffer.t -> Uchar.t -> unit) option;
  digest : Sha256.t;
  input : Input.t;
  mutable unfinished : string;
}

let create (encoding : string) : t =
  let encode =
    match encoding with
    | "utf-8" -> None
    | "utf-16le" -> Some Buffer.add_utf_16le_uchar
    | "utf-16be" -> Some Buffer.add_utf_16be_uchar
    | other -> Fault.reject "%s is no encoding" (Unicode.excerpt other)
  in
  { encode; digest = Sha256.create (); input = Input.create (); unfinished = "" }

let add (source : t) (text : string) : unit =
  let bytes =
    match source.encode with
    | None -> text
    | Some encode ->
        let bytes, rest = Unicode.convert Unicode.utf8_at encode (source.unfinished ^ text) in
        if rest <> "" && Unicode.utf8_at rest 0 = Invalid then Fault.reject "the text cannot be encoded as UTF-16";
        source.unfinished <- rest;
        bytes
  in
  Sha256.add source.digest bytes;
  Input.give source.input bytes

let digest (source : t) : string =
  if source.unfinished <> "" then Fault.reject "the source ends in the middle of a character";
  Sha256.finish source.digest
