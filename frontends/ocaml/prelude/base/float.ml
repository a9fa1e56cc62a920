include Base.Poly
type t = float

let first_class : float Keys.t = { order = (fun a b -> compare a b); total = (fun l -> List.fold_left ( +. ) 0. l) }
let zero = 0.
let one = 1.
let pi = 3.141592653589793
let infinity = infinity
let neg_infinity = neg_infinity
let is_nan (x : float) = x <> x
let min a b = if is_nan a || is_nan b then nan else if a < b then a else b
let max a b = if is_nan a || is_nan b then nan else if a > b then a else b
let of_int = float_of_int
let to_int = Base.Int.of_float
let abs = abs_float
let sqrt = sqrt
let exp = exp
let log = log
let sin = sin
let cos = cos
let hypot = hypot
let square x = x *. x
let round_down = floor
let round_up = ceil
let ( + ) = ( +. )
let ( - ) = ( -. )
let ( * ) = ( *. )
let ( / ) = ( /. )
let ( ** ) = ( ** )
let ( ~- ) = ( ~-. )
