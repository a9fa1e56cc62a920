type t = float

let sqrt = sqrt
let exp = exp
let log = log
let log10 = log10
let sin = sin
let cos = cos
let tan = tan
let asin = asin
let acos = acos
let atan = atan
let atan2 = atan2
let sinh = sinh
let cosh = cosh
let tanh = tanh
let floor = floor
let ceil = ceil
let hypot = hypot
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
external log2 : float -> float = "log2"
external trunc : float -> float = "trunc"

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 0x1.921fb54442d18p+1
let epsilon = epsilon_float
let neg = ( ~-. )
let add = ( +. )
let sub = ( -. )
let mul = ( *. )
let div = ( /. )
let rem = mod_float
let pow = ( ** )
let abs = abs_float
let of_int = float_of_int
let to_int = int_of_float
let of_string = float_of_string
let of_string_opt = float_of_string_opt
let to_string = string_of_float
let is_nan (x : float) = x <> x
let is_finite x = x -. x = 0.
let is_integer x = is_finite x && trunc x = x

(* Halves go away from zero. *)
let round x =
  let whole = trunc x in
  if abs (x -. whole) >= 0.5 then if x < 0. then whole -. 1. else whole +. 1. else whole

(* Unlike Stdlib's, these pass a NaN on, and put -0 below 0. *)
let _below a b = a < b || (a = b && 1. /. a < 1. /. b)
let min a b = if is_nan a || _below a b then a else b
let max a b = if is_nan a || _below b a then a else b
let compare (a : float) b = compare a b
let equal a b = compare a b = 0
