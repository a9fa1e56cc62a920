type t = int64

external add : t -> t -> t = "add"
external sub : t -> t -> t = "sub"
external mul : t -> t -> t = "mul"
external div : t -> t -> t = "quot"
external rem : t -> t -> t = "rem"
external neg : t -> t = "neg"
external abs : t -> t = "abs"
external logand : t -> t -> t = "land"
external logor : t -> t -> t = "lor"
external logxor : t -> t -> t = "lxor"
external shift_left : t -> int -> t = "shift_left"
external shift_right : t -> int -> t = "shift_right"
external shift_right_logical : t -> int -> t = "shift_right_logical64"
external of_int : int -> t = "identity"
external to_int : t -> int = "wrap63"
external of_int32 : int32 -> t = "identity"
external to_int32 : t -> int32 = "wrap32"
external of_float : float -> t = "truncate"
external to_float : t -> float = "float"
external to_string : t -> string = "digits"

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7FFF_FFFF_FFFF_FFFFL
let min_int = 0x8000_0000_0000_0000L
let succ n = add n 1L
let pred n = sub n 1L
let lognot n = logxor n (-1L)
let min (a : t) b = min a b
let max (a : t) b = max a b
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
