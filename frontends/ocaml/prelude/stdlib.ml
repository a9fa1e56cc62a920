type 'a ref = { mutable contents : 'a }
type ('a, 'b) result = Ok of 'a | Error of 'b
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

exception Exit

external raise : exn -> 'a = "raise"
external raise_notrace : exn -> 'a = "raise"
let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)

external ( = ) : 'a -> 'a -> bool = "eq"
external ( <> ) : 'a -> 'a -> bool = "ne"
external ( < ) : 'a -> 'a -> bool = "lt"
external ( <= ) : 'a -> 'a -> bool = "le"
external ( > ) : 'a -> 'a -> bool = "gt"
external ( >= ) : 'a -> 'a -> bool = "ge"
external ( == ) : 'a -> 'a -> bool = "same"
external compare : 'a -> 'a -> int = "compare"
external not : bool -> bool = "not"
external ( && ) : bool -> bool -> bool = "and"
external ( || ) : bool -> bool -> bool = "or"
let ( != ) a b = not (a == b)
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

let ( |> ) x f = f x
let ( @@ ) f x = f x
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b

external ( + ) : int -> int -> int = "add63"
external ( - ) : int -> int -> int = "sub63"
external ( * ) : int -> int -> int = "mul63"
external ( / ) : int -> int -> int = "quot63"
external ( mod ) : int -> int -> int = "rem"
external ( ~- ) : int -> int = "neg63"
external ( ~+ ) : int -> int = "identity"
external ( land ) : int -> int -> int = "land"
external ( lor ) : int -> int -> int = "lor"
external ( lxor ) : int -> int -> int = "lxor"
external ( lsl ) : int -> int -> int = "shift_left63"
external ( lsr ) : int -> int -> int = "shift_right_logical63"
external ( asr ) : int -> int -> int = "shift_right"
external _abs : int -> int = "abs"
let abs n = wrap63 (_abs n)
let lnot n = n lxor -1
let succ n = n + 1
let pred n = n - 1
let max_int = 4611686018427387903
let min_int = -4611686018427387904

external ( +. ) : float -> float -> float = "fadd"
external ( -. ) : float -> float -> float = "fsub"
external ( *. ) : float -> float -> float = "fmul"
external ( /. ) : float -> float -> float = "fdiv"
external ( ** ) : float -> float -> float = "pow"
external ( ~-. ) : float -> float = "neg"
external ( ~+. ) : float -> float = "identity"
external mod_float : float -> float -> float = "frem"
external atan2 : float -> float -> float = "atan2"
external abs_float : float -> float = "abs"
external sqrt : float -> float = "sqrt"
external exp : float -> float = "exp"
external log : float -> float = "log"
external log10 : float -> float = "log10"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external float : int -> float = "float"
external float_of_int : int -> float = "float"
external _nan : unit -> float = "nan"
let int_of_float x = wrap63 (truncate64 x)
let truncate = int_of_float
let infinity = 1e999
let neg_infinity = -1e999
let nan = _nan ()
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52

let hypot x y =
  let large = max (abs_float x) (abs_float y) in
  let scale = if large > 1e150 then 0x1p600 else if large < 1e-150 then 0x1p-600 else 1. in
  let x = x /. scale and y = y /. scale in
  if abs_float x = infinity || abs_float y = infinity then infinity else scale *. sqrt ((x *. x) +. (y *. y))

let ref contents = { contents }
external ( ! ) : 'a ref -> 'a = "deref"
external ( := ) : 'a ref -> 'a -> unit = "assign"
external incr : int ref -> unit = "incr"
external decr : int ref -> unit = "decr"

external ( ^ ) : string -> string -> string = "concat"
external ( @ ) : 'a list -> 'a list -> 'a list = "concat"
external int_of_char : char -> int = "code"
external string_of_int : int -> string = "digits"
let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else char n
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string s = match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"
let string_of_float x = Conversions.float_literal x
let int_of_string_opt s = Conversions.read_int s
let int_of_string s = match Conversions.read_int s with Some n -> n | None -> failwith "int_of_string"
let float_of_string_opt s = Conversions.read_float s
let float_of_string s = match Conversions.read_float s with Some x -> x | None -> failwith "float_of_string"

let print_string (_ : string) = print "print_string"
let print_endline (_ : string) = print "print_endline"
let print_int (_ : int) = print "print_int"
let print_float (_ : float) = print "print_float"
let print_char (_ : char) = print "print_char"
let print_newline () = print "print_newline"
let prerr_string (_ : string) = print "prerr_string"
let prerr_endline (_ : string) = print "prerr_endline"
let stdout = ()
let stderr = ()
let flush () = print "flush"
let output_string () (_ : string) = print "output_string"
let _no_input name = refuse name "a compiled program has no I/O; take an argument instead"
let read_line () : string = _no_input "read_line"
let read_int () : int = _no_input "read_int"
let read_float () : float = _no_input "read_float"
let open_in (_ : string) = _no_input "open_in"
let input_line _ : string = _no_input "input_line"
let exit (_ : int) = refuse "exit" "return a value or raise an exception instead"
