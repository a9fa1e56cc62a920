type t = bytes

external length : bytes -> int = "length"
external get : bytes -> int -> char = "get"
external set : bytes -> int -> char -> unit = "set"
external of_string : string -> bytes = "new"
external to_string : bytes -> string = "load"
external unsafe_to_string : bytes -> string = "load"
external _store : bytes -> string -> unit = "store"

let make n c = of_string (String.make n c)
let create n = make n '\000'
let init n f = of_string (String.init n f)
let copy b = of_string (to_string b)
let sub_string b start count = String.sub (to_string b) start count
let sub b start count = of_string (sub_string b start count)
let cat a b = of_string (to_string a ^ to_string b)
let iteri f b = for i = 0 to length b - 1 do f i (get b i) done
let iter f b = iteri (fun _ c -> f c) b
let map f b = init (length b) (fun i -> f (get b i))

let _overwrite name b at count text =
  if at < 0 || count < 0 || at > length b - count then invalid_arg name
  else _store b (overwrite (to_string b) at text)

let fill b at count c = _overwrite "String.fill / Bytes.fill" b at count (implode (repeat c count))

let _blit name s start b at count =
  if start < 0 || start > size s - count then invalid_arg name else _overwrite name b at count (slice s start (start +! count))

let blit_string s start b at count = _blit "String.blit / Bytes.blit_string" s start b at count
let blit source start b at count = _blit "Bytes.blit" (to_string source) start b at count
let equal (a : bytes) b = a = b
let compare (a : bytes) b = compare a b
