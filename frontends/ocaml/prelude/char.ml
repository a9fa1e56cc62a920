type t = char

external code : char -> int = "code"
let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else char n
let unsafe_chr n = char (n land 255)
let lowercase_ascii = function 'A' .. 'Z' as c -> char (code c +! 32) | c -> c
let uppercase_ascii = function 'a' .. 'z' as c -> char (code c -! 32) | c -> c

let escaped = function
  | '\'' -> "\\'"
  | '\\' -> "\\\\"
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | ' ' .. '~' as c -> of_char c
  | c -> "\\" ^ from (string_of_int (1000 + code c)) 1

let equal (a : char) b = a = b
let compare a b = code a -! code b
