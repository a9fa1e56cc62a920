include Base.Poly
type t = char

let first_class : char Keys.t = Keys.ordered ()
let to_int = Char.code
let of_int n = if n < 0 || n > 255 then None else Some (char n)
let of_int_exn n = match of_int n with Some c -> c | None -> failwith ("Char.of_int_exn got integer out of range: " ^ string_of_int n)
let to_string = of_char
let of_string s = if size s = 1 then byte s 0 else failwith ("Char.of_string: \"" ^ String.escaped s ^ "\"")
let lowercase = Char.lowercase_ascii
let uppercase = Char.uppercase_ascii
let is_digit = function '0' .. '9' -> true | _ -> false
let is_lowercase = function 'a' .. 'z' -> true | _ -> false
let is_uppercase = function 'A' .. 'Z' -> true | _ -> false
let is_alpha c = is_lowercase c || is_uppercase c
let is_alphanum c = is_alpha c || is_digit c
let is_print = function ' ' .. '~' -> true | _ -> false
let is_whitespace = function '\t' .. '\r' | ' ' -> true | _ -> false
let get_digit c = if is_digit c then Some (code c - 48) else None
let get_digit_exn c = if is_digit c then code c - 48 else failwith ("Char.get_digit_exn '" ^ Char.escaped c ^ "': not a digit")
