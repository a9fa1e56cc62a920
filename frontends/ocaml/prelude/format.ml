(* Without boxes or break hints, a formatter only collects text. *)
type formatter = Buffer.t

let _plain has_directives = if has_directives then refuse "@" "Format's boxes and breaks are not laid out"
let _buffered printer = let b = Buffer.create 0 in let () = printer b in Buffer.contents b
let ksprintf k format = run_format format k (fun printer -> printer ()) _plain
let sprintf format = ksprintf Fun.id format
let kasprintf k format = run_format format k _buffered _plain
let asprintf format = kasprintf Fun.id format
let fprintf out format = kasprintf (Buffer.add_string out) format
let printf format = run_format format (fun _ -> print "Format.printf") _buffered ignore
let pp_print_string out s = Buffer.add_string out s
let pp_print_char out c = Buffer.add_char out c
let pp_print_int out n = pp_print_string out (string_of_int n)
let pp_print_float out x = pp_print_string out (string_of_float x)
let pp_print_bool out b = pp_print_string out (string_of_bool b)
let pp_print_list ~pp_sep pp out l = List.iteri (fun i x -> if i > 0 then pp_sep out (); pp out x) l
