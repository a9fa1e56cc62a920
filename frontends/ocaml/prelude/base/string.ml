include Base.Poly
type t = string

let first_class : string Keys.t = Keys.ordered ()
external get : string -> int -> char = "get"
let length = String.length
let is_empty s = length s = 0
let ( ^ ) = ( ^ )
let make = String.make
let init n ~f = if n < 0 then invalid_arg ("String.init " ^ string_of_int n) else String.init n f
let of_char = of_char
let of_char_list = implode
let to_list = explode
let to_list_rev s = reverse (explode s)
let to_array s = Array.of_list (explode s)
let rev (s : string) = reverse s
let concat ?(sep = "") parts = String.concat sep parts
let lowercase = String.lowercase_ascii
let uppercase = String.uppercase_ascii
let capitalize = String.capitalize_ascii
let uncapitalize = String.uncapitalize_ascii

let map s ~f = String.map f s
let mapi s ~f = String.mapi f s
let iter s ~f = String.iter f s
let filter s ~f = implode (List.filter f (explode s))
let concat_map ?(sep = "") s ~f = concat ~sep (List.map f (explode s))
let fold s ~init ~f = String.fold_left f init s
let foldi s ~init ~f = Base.List.foldi (explode s) ~init ~f
let count s ~f = Base.List.count (explode s) ~f
let sum m s ~f = Base.List.sum m (explode s) ~f
let exists s ~f = String.exists f s
let for_all s ~f = String.for_all f s
let find s ~f = List.find_opt f (explode s)
let mem = String.contains
let contains = String.contains
let index = String.index_opt
let rindex = String.rindex_opt
let index_exn s c = match index s c with Some i -> i | None -> raise (Base.Not_found_s "String.index_exn: not found")
let tr ~target ~replacement s = map s ~f:(fun c -> if c = target then replacement else c)

let sub s ~pos ~len = if pos < 0 || len < 0 || pos > length s - len then invalid_arg "pos + len past end" else slice s pos (pos + len)
let _size name n = if n < 0 then invalid_arg (name ^ " expecting nonnegative argument") else n
let prefix (s : string) n = slice s 0 (_size "prefix" n)
let suffix s n = from s (length s - _size "suffix" n)
let drop_prefix (s : string) n = from s (_size "drop_prefix" n)
let drop_suffix s n = slice s 0 (length s - _size "drop_suffix" n)
let is_prefix s ~prefix = String.starts_with ~prefix s
let is_suffix s ~suffix = String.ends_with ~suffix s
let chop_prefix s ~prefix = if is_prefix s ~prefix then Some (from s (length prefix)) else None
let chop_suffix s ~suffix = if is_suffix s ~suffix then Some (drop_suffix s (length suffix)) else None

let substr_index ?(pos = 0) s ~pattern =
  let i = ref pos and last = length s - length pattern in
  while !i >= 0 && !i <= last && slice s !i (!i + length pattern) <> pattern do incr i done;
  if !i >= 0 && !i <= last then Some !i else None

let is_substring s ~substring = Option.is_some (substr_index s ~pattern:substring)

let substr_replace_all s ~pattern ~with_ =
  if is_empty pattern then give_up "replacing an empty pattern";
  let rec after start made =
    match substr_index ~pos:start s ~pattern with
    | Some i -> after (i + length pattern) (made ^ slice s start i ^ with_)
    | None -> made ^ from s start
  in
  after 0 ""

let split s ~on = String.split_on_char on s
let split_on_chars s ~on = match on with [] -> [ s ] | first :: _ -> split (map s ~f:(fun c -> if List.mem c on then first else c)) ~on:first
let lsplit2 s ~on = Option.map (fun i -> (slice s 0 i, from s (i + 1))) (index s on)

let split_lines s =
  let lines = split (substr_replace_all s ~pattern:"\r\n" ~with_:"\n") ~on:'\n' in
  if item lines (size lines - 1) = "" then slice lines 0 (size lines - 1) else lines

let lstrip ?(drop = Base.Char.is_whitespace) s = from s (position (fun c -> not (drop c)) (explode s))
let rstrip ?(drop = Base.Char.is_whitespace) s = rev (lstrip ~drop (rev s))
let strip ?(drop = Base.Char.is_whitespace) s = rstrip ~drop (lstrip ~drop s)
