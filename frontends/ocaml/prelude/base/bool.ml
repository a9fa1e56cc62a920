include Base.Poly
type t = bool

let first_class : bool Keys.t = Keys.ordered ()
let to_int b = if b then 1 else 0
let to_string = string_of_bool
