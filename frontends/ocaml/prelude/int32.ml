type t = int32

external of_int : int -> t = "wrap32"
external to_int : t -> int = "identity"
external logand : t -> t -> t = "land"
external logor : t -> t -> t = "lor"
external logxor : t -> t -> t = "lxor"
external shift_right : t -> int -> t = "shift_right"
external shift_right_logical : t -> int -> t = "shift_right_logical32"
external to_float : t -> float = "float"
external to_string : t -> string = "digits"

let _lift operation a b = of_int (operation (to_int a) (to_int b))
let add a b = _lift ( + ) a b
let sub a b = _lift ( - ) a b
let mul a b = _lift ( * ) a b
let div a b = _lift ( / ) a b
let rem a b = _lift ( mod ) a b
let shift_left n count = of_int (to_int n lsl count)
let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7FFF_FFFFl
let min_int = 0x8000_0000l
let neg n = sub 0l n
let abs n = if n < 0l then neg n else n
let succ n = add n 1l
let pred n = sub n 1l
let lognot n = logxor n (-1l)
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
