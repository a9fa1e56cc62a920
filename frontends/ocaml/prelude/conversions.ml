(* Between numbers and text. The translator calls these for the holes of a format string. *)

external _fixed : int -> float -> string = "fixed"
external _significant : int -> float -> int * int = "significant"

let _run c n = implode (repeat c n)
let pad_right width s = s ^ _run ' ' (abs width - size s)
let pad_left width s = if width < 0 then pad_right width s else _run ' ' (width - size s) ^ s

let pad_zeros width s =
  let signs = match byte s 0 with '-' | '+' | ' ' -> 1 | _ -> 0 in
  let last = from s (size s - 3) in
  if width < 0 || last = "inf" || last = "nan" then pad_left width s
  else splice s signs signs (_run '0' (width - size s))

let signed sign s = if byte s 0 = '-' then s else sign ^ s
let at_least count s = pad_zeros (count + Bool.to_int (byte s 0 = '-')) s
let plain (s : string) = s
let character c = of_char c
let quoted s = "\"" ^ String.escaped s ^ "\""
let quoted_character c = "'" ^ Char.escaped c ^ "'"
let boolean b = string_of_bool b
let decimal n = string_of_int n

let _in_base bits alphabet n =
  let digit n = of_char (byte alphabet (n land ((1 lsl bits) - 1))) in
  let text = ref (digit n) and rest = ref (n lsr bits) in
  while !rest <> 0 do
    text := digit !rest ^ !text;
    rest := !rest lsr bits
  done;
  !text

let hexadecimal n = _in_base 4 "0123456789abcdef" n
let capital_hexadecimal n = _in_base 4 "0123456789ABCDEF" n
let octal n = _in_base 3 "01234567" n

(* C shows the sign of a NaN, which depends on the machine. *)
let _float write x =
  if x <> x then give_up "writing out a NaN"
  else (if x < 0. || 1. /. x < 0. then "-" else "") ^ if abs_float x = infinity then "inf" else write x

let _point whole part = if part = "" then whole else whole ^ "." ^ part
let _exponent e = (if e < 0 then "e-" else "e+") ^ (if abs e < 10 then "0" else "") ^ string_of_int (abs e)
let _zeros = "00000000000000"
let fixed places x = _float (_fixed places) x

let scientific places x =
  let write x =
    let n, e = _significant (places + 1) x in
    let digits = string_of_int n ^ _zeros in
    _point (slice digits 0 1) (slice digits 1 (places + 1)) ^ _exponent e
  in
  _float write x

let _general count bare x =
  let write x =
    let n, e = _significant count x in
    let backwards = reverse (string_of_int n) in
    let digits = reverse (from backwards (position (fun c -> c <> '0') (explode backwards))) in
    if e < -4 || e >= count then _point (slice digits 0 1) (from digits 1) ^ _exponent e
    else if e < 0 then "0." ^ slice _zeros 0 (-e - 1) ^ digits
    else if size digits <= e + 1 then slice (digits ^ _zeros) 0 (e + 1) ^ bare
    else splice digits (e + 1) (e + 1) "."
  in
  _float write x

let general count x = _general (max count 1) "" x
let float_literal x = _general 12 "." x

let _digit c =
  match c with
  | '0' .. '9' -> code c -! 48
  | 'a' .. 'f' -> code c -! 87
  | 'A' .. 'F' -> code c -! 55
  | _ -> 99

let _unsigned s = match slice s 0 1 with "-" | "+" -> from s 1 | _ -> s

(* The sum is kept negative, since min_int has no positive twin. *)
let read_int s =
  let body = _unsigned s and negative = slice s 0 1 = "-" in
  let base = match slice body 0 2 with "0x" | "0X" -> 16 | "0o" | "0O" -> 8 | "0b" | "0B" -> 2 | _ -> 10 in
  let digits = if base = 10 then body else from body 2 in
  let step (sum, valid, fits) c =
    let d = _digit c in
    if c = '_' then (sum, valid, fits) else ((sum * base) - d, valid && d < base, fits && sum >= (min_int + d) / base)
  in
  let sum, valid, fits = List.fold_left step (0, digits <> "" && slice digits 0 1 <> "_", true) (explode digits) in
  if slice body 0 2 = "0u" || slice body 0 2 = "0U" then give_up "reading an unsigned integer"
  else if valid && fits && (negative || sum <> min_int) then Some (if negative then sum else -sum)
  else if valid && base <> 10 then give_up "reading an integer above max_int"
  else None

(* Up to 15 digits over an exact power of ten round once, as strtod does. *)
let read_float s =
  let body = _unsigned s in
  let step (sum, count, scale, points, others) c =
    match c with
    | '0' .. '9' -> ((sum *. 10.) +. float (_digit c), count + 1, (if points > 0 then scale *. 10. else scale), points, others)
    | '.' -> (sum, count, scale, points + 1, others)
    | _ -> (sum, count, scale, points, others + 1)
  in
  let sum, count, scale, points, others = List.fold_left step (0., 0, 1., 0, 0) (explode body) in
  let start = String.lowercase_ascii (slice body 0 3) in
  if others = 0 && count <= 15 then
    if count = 0 || points > 1 then None else Some (if slice s 0 1 = "-" then -.sum /. scale else sum /. scale)
  else if count = 0 && start <> "inf" && start <> "nan" && byte body 0 > ' ' && not (String.contains s '_') then None
  else give_up "reading a float that is not a plain decimal of up to 15 digits"
