(* The command check-verified: it reads a certificate line by line, and folds the extracted checker
   over its records. *)

open Fault

exception Wrong_call of string

let usage : string =
  {|usage: check-verified [--maximize] [--relax] [--tolerance E] CERTIFICATE...

Verifies certificates with the checker that is proved sound in Coq. A file may be packed as
.gz, .bz2 or .zst, and - is standard input. The flags state how a model was read, as for check.
The exit status is 0 if every question has a verified claim, 1 if not, and 2 for a wrong call
or an unreadable file.
|}

(* The lines of a certificate, and the number of the last that was read. *)
type lines = { channel : in_channel; mutable number : int }

let next_line (lines : lines) : string option =
  match input_line lines.channel with
  | exception End_of_file -> None
  | s ->
      lines.number <- lines.number + 1;
      Some (if String.ends_with ~suffix:"\r" s then String.sub s 0 (String.length s - 1) else s)

let rec next_filled (lines : lines) : string option =
  match next_line lines with Some "" -> next_filled lines | line -> line

(* The format, the encoding and the name. *)
let header (lines : lines) : string * string * string =
  if Option.map Unicode.without_mark (next_line lines) <> Some "linproof 1" then
    reject "not a certificate: its first line must be 'linproof 1'";
  match Option.map Certificate.line_words (next_filled lines) with
  | Some [ "source"; format; encoding; name ] -> (format, encoding, Certificate.name name)
  | _ -> reject "expected the source's format, encoding and name"

let reader (format : string) (reading : Source.reading) (input : Input.t) : Source.t =
  match format with
  | "smt2" when reading = Source.as_written -> Smt_script.source input
  | "smt2" -> reject "--maximize, --relax and --tolerance are for models only"
  | "mps" -> Model.source Mps.read reading input
  | "lp" -> Model.source Lp.read reading input
  | "opb" -> Model.source Opb.read reading input
  | other -> reject "%s is no format" (Unicode.excerpt other)

let verify (reading : Source.reading) (lines : lines) : Report.verdict =
  let format, encoding, name = header lines in
  let embedded = Embedded.create encoding and is_script = format = "smt2" in
  let source = reader format reading embedded.input in
  let tools = Kernel.equip Term.make max_int and state = ref Kernel.start in
  let is_format2 = ref false and has_asked = ref false and recorded = ref Source.as_written in
  let advance (record : Kernel.record) =
    match (Kernel.advance tools is_script !state record, record) with
    | Ok next, _ -> state := next
    | Fail cause, Derive (n, _) -> reject "step %d: %s" n cause
    | Fail cause, _ -> reject "%s" cause
  in
  let read () = within (fun () -> "in the source") (fun () -> source.read (fun c -> advance (Source c))) in
  let variable x =
    match source.variable x with Some v -> v | None -> reject "the source declares no variable %s" (Unicode.excerpt x)
  in
  let record_reading is_new next =
    if !has_asked || not is_new then reject "a reading may stand once, before the question";
    recorded := next
  in
  let rec records () =
    let line =
      match next_line lines with
      | Some s -> Certificate.parse s
      | None -> reject "the certificate is cut off: it has no end record"
    in
    if Certificate.needs_format2 line && not !is_format2 then reject "this needs the record 'format 2' before it";
    (match line with
    | Blank | End -> ()
    | Record record -> advance record
    | Value (x, v) -> advance (Show (Value (variable x, v)))
    | Ray (x, s) -> advance (Show (Ray (variable x, s)))
    | Format2 -> is_format2 := true
    | Maximize -> record_reading (not !recorded.maximize) { !recorded with maximize = true }
    | Relax -> record_reading (not !recorded.relax) { !recorded with relax = true }
    | Tolerance e ->
        if Q.sign e <= 0 then reject "a tolerance must be positive";
        record_reading (Q.sign !recorded.tolerance = 0) { !recorded with tolerance = e }
    | Text text ->
        if !has_asked && not is_script then reject "the model goes on after its question";
        Embedded.add embedded text
    | Question ->
        if !recorded <> reading then reject "the certificate's reading is not that of the flags";
        has_asked := true;
        if not (read ()) then reject "the source has no further question";
        if source.needs_format2 () && not !is_format2 then reject "the model needs the record 'format 2'");
    match line with End -> () | _ -> records ()
  in
  records ();
  if read () then reject "a question of the source has no claim";
  if next_filled lines <> None then reject "there is text after the end record";
  match Kernel.finish !state with
  | Fail cause -> reject "%s" cause
  | Ok claims -> { claims; name; format; digest = Embedded.digest embedded }

let verify_channel (reading : Source.reading) (channel : in_channel) : Report.verdict =
  let lines = { channel; number = 0 } in
  within (fun () -> Printf.sprintf "line %d" (Int.max 1 lines.number)) @@ fun () ->
  try verify reading lines with
  | Native.Number_too_large -> reject "a number is over the limit of 2^26 bits"
  | Stack_overflow | Out_of_memory -> reject "there is not enough memory to go on"

(* Has [program] unpack a file for [use]. *)
let unpacking (program : string) (packed : in_channel) (use : in_channel -> 'a) : 'a =
  let from_program, to_checker = Unix.pipe ~cloexec:true () in
  let child = Unix.create_process program [| program; "-dc" |] (Unix.descr_of_in_channel packed) to_checker Unix.stderr in
  Unix.close to_checker;
  let channel = Unix.in_channel_of_descr from_program and status = ref (Unix.WEXITED 1) in
  let result =
    Fun.protect (fun () -> use channel) ~finally:(fun () -> close_in channel; status := snd (Unix.waitpid [] child))
  in
  if !status <> WEXITED 0 then reject "%s cannot unpack the certificate" program;
  result

let verify_file (reading : Source.reading) (path : string) : Report.verdict =
  let file = if path = "-" then stdin else open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in file; Term.forget ()) @@ fun () ->
  match String.lowercase_ascii (Filename.extension path) with
  | ".gz" -> unpacking "gzip" file (verify_channel reading)
  | ".bz2" -> unpacking "bzip2" file (verify_channel reading)
  | ".zst" -> unpacking "zstd" file (verify_channel reading)
  | _ -> verify_channel reading file

(* [paths] has the latest first. *)
let rec parse_arguments (reading : Source.reading) (paths : string list) : string list -> Source.reading * string list =
  function
  | [] -> if paths = [] then raise (Wrong_call "no certificate is named") else (reading, List.rev paths)
  | ("--help" | "-h") :: _ -> print_string usage; exit 0
  | "--maximize" :: rest -> parse_arguments { reading with maximize = true } paths rest
  | "--relax" :: rest -> parse_arguments { reading with relax = true } paths rest
  | "--tolerance" :: e :: rest -> (
      match Model.number e with
      | Some tolerance when Q.sign tolerance >= 0 && Model.is_finite tolerance ->
          parse_arguments { reading with tolerance } paths rest
      | _ | (exception Rejected _) -> raise (Wrong_call "--tolerance needs a number that is not negative"))
  | flag :: rest when String.starts_with ~prefix:"--tolerance=" flag ->
      parse_arguments reading paths ("--tolerance" :: Unicode.drop (String.length "--tolerance=") flag :: rest)
  | word :: rest when word = "-" || not (String.starts_with ~prefix:"-" word) -> parse_arguments reading (word :: paths) rest
  | word :: _ -> raise (Wrong_call ("unexpected argument " ^ Unicode.excerpt word))

(* The exit status for one certificate. *)
let judge (reading : Source.reading) ~(is_one_of_several : bool) (path : string) : int =
  let place = if is_one_of_several then Some path else None in
  let unreadable cause = Printf.eprintf "check-verified: %s\n" cause; 2 in
  match verify_file reading path with
  | verdict -> Report.print_verdict place verdict; 0
  | exception Rejected cause -> Report.print_rejection place cause; 1
  | exception Sys_error cause -> unreadable cause
  | exception Unix.Unix_error (error, _, subject) -> unreadable (subject ^ ": " ^ Unix.error_message error)

let run (arguments : string list) : int =
  match parse_arguments Source.as_written [] arguments with
  | exception Wrong_call cause -> Printf.eprintf "check-verified: %s\n%s" cause usage; 2
  | reading, paths ->
      let is_one_of_several = List.length paths > 1 in
      let statuses = List.map (judge reading ~is_one_of_several) paths in
      if is_one_of_several then Report.print_totals statuses;
      List.fold_left Int.max 0 statuses

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200; max_overhead = 1_000_000 };
  exit (run (List.tl (Array.to_list Sys.argv)))
