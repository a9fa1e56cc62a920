type t = string

external length : string -> int = "length"
external get : string -> int -> char = "get"
external unsafe_get : string -> int -> char = "get"
external cat : string -> string -> string = "concat"
external of_bytes : bytes -> string = "load"
external to_bytes : string -> bytes = "new"

let empty = ""
let make n c = if n < 0 then invalid_arg "Bytes.create" else if n = 1 then of_char c else implode (repeat c n)
let init n f = if n < 0 then invalid_arg "Bytes.create" else implode (List.init n f)

let sub s start count =
  if start < 0 || count < 0 || start > length s - count then invalid_arg "String.sub / Bytes.sub"
  else slice s start (start +! count)

let concat separator parts = from (List.fold_left (fun all s -> all ^ separator ^ s) "" parts) (length separator)
let iter f s = List.iter f (explode s)
let iteri f s = List.iteri f (explode s)
let map f s = implode (List.map f (explode s))
let mapi f s = implode (List.mapi f (explode s))
let fold_left f first s = List.fold_left f first (explode s)
let fold_right f s last = List.fold_right f (explode s) last
let for_all p s = List.for_all p (explode s)
let exists p s = List.exists p (explode s)
let contains s c = exists (fun d -> d = c) s
let starts_with ~prefix s = slice s 0 (length prefix) = prefix
let ends_with ~suffix s = from s (length s - length suffix) = suffix

let _found = function Some i -> i | None -> raise Not_found

let _index_from name s start c =
  if start < 0 || start > length s then invalid_arg name
  else Option.map (fun i -> start +! i) (List.find_index (fun d -> d = c) (explode (from s start)))

let index_from_opt s start c = _index_from "String.index_from_opt / Bytes.index_from_opt" s start c
let index_from s start c = _found (_index_from "String.index_from / Bytes.index_from" s start c)
let index_opt s c = index_from_opt s 0 c
let index s c = _found (index_opt s c)
let rindex_opt s c = Option.map (fun i -> length s - 1 - i) (index_opt (reverse s) c)
let rindex s c = _found (rindex_opt s c)

let split_on_char separator s =
  let parts = ref [] and start = ref 0 in
  iteri (fun i c -> if c = separator then (parts := !parts @ [ slice s !start i ]; start := i +! 1)) s;
  !parts @ [ from s !start ]

let _trim_left s = from s (position (function ' ' | '\012' | '\n' | '\r' | '\t' -> false | _ -> true) (explode s))
let trim s = reverse (_trim_left (reverse (_trim_left s)))
let escaped s = fold_left (fun all c -> all ^ match c with '"' -> "\\\"" | '\'' -> "'" | _ -> Char.escaped c) "" s

let uppercase_ascii s = map Char.uppercase_ascii s
let lowercase_ascii s = map Char.lowercase_ascii s
let _on_first f s = if s = "" then s else of_char (f (byte s 0)) ^ from s 1
let capitalize_ascii s = _on_first Char.uppercase_ascii s
let uncapitalize_ascii s = _on_first Char.lowercase_ascii s

let to_seq s = List.to_seq (explode s)
let to_seqi s = List.to_seq (List.mapi (fun i c -> (i, c)) (explode s))
let of_seq chars = Seq.fold_left (fun all c -> all ^ of_char c) "" chars
let equal (a : string) b = a = b
let compare (a : string) b = compare a b
