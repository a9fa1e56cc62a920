include Base.Poly
type t = int

let first_class : int Keys.t = { order = (fun a b -> compare a b); total = (fun l -> List.fold_left ( + ) 0 l) }
let zero = 0
let one = 1
let minus_one = -1
let max_value = max_int
let min_value = min_int
let ( + ) = ( + )
let ( - ) = ( - )
let ( * ) = ( * )
let ( / ) = ( / )
let ( % ) = Base.( % )
let ( /% ) = Base.( /% )
let ( ** ) = Base.( ** )
let pow = Base.( ** )
let rem = ( mod )
let neg = ( ~- )
let abs = abs
let succ = succ
let pred = pred
let incr = incr
let decr = decr
let bit_and = ( land )
let bit_or = ( lor )
let bit_xor = ( lxor )
let bit_not = lnot
let shift_left = ( lsl )
let shift_right = ( asr )
let shift_right_logical = ( lsr )
let is_positive n = n > 0
let is_negative n = n < 0
let is_non_negative n = n >= 0
let popcount n = List.length (List.filter (fun i -> (n lsr i) land 1 = 1) (List.init 63 (fun i -> i)))
let to_float = float_of_int
let of_float x = if abs_float x < 0x1p62 then int_of_float x else invalid_arg "Int.of_float: the argument is out of range or NaN"
let to_string = string_of_int
let of_string s = match int_of_string_opt s with Some n -> n | None -> failwith ("Int.of_string: \"" ^ String.escaped s ^ "\"")
