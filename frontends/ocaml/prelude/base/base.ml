(* What `open Base` adds to the standard library's values, or puts in their place. *)
exception Not_found_s of string

let ( % ) a b = if b <= 0 then invalid_arg "modulus should be positive" else let r = a mod b in if r < 0 then r + b else r
let ( /% ) a b = if b <= 0 then invalid_arg "divisor should be positive" else if a < 0 then ((a + 1) / b) - 1 else a / b
let ( // ) a b = float a /. float b
let ( **. ) a b = a ** b

let ( ** ) base exponent =
  if exponent < 0 then invalid_arg "exponent can not be negative";
  if abs base <= 1 then if exponent = 0 then 1 else if exponent land 1 = 1 then base else abs base
  else
    let result = ref 1 in
    for _ = 1 to exponent do
      if abs !result > max_int / abs base then invalid_arg "integer overflow in pow";
      result := !result * base
    done;
    !result

let equal (a : int) b = a = b
let ascending (a : int) b = compare a b
let descending (a : int) b = compare b a
let neg n = -n
let phys_equal a b = a == b
