(* What the rest of the prelude is written over. Arrays and bytes are objects that hold a list or a string. *)

external ( +! ) : int -> int -> int = "add" (* for counters, which cannot overflow *)
external ( -! ) : int -> int -> int = "sub"
external cast : 'a -> 'b = "identity"
external wrap63 : 'a -> int = "wrap63"
external truncate64 : float -> int64 = "truncate"
external code : char -> int = "code"
external char : int -> char = "char"

external size : 'a -> int = "length"
external item : 'a list -> int -> 'a = "item"
external byte : string -> int -> char = "item"
external with_item : 'a list -> int -> 'a -> 'a list = "with_item"
external slice : 'a -> int -> int -> 'a = "slice"
external overwrite : 'a -> int -> 'a -> 'a = "overwrite"
external join : 'a -> 'a -> 'a = "concat"
external reverse : 'a -> 'a = "reverse"
external repeat : 'a -> int -> 'a list = "repeat"
external position : ('a -> bool) -> 'a list -> int = "find"
external sort_by : ('a -> 'a -> bool) -> 'a list -> 'a list = "sort" (* whether an item may stay before a later one *)
external explode : string -> char list = "explode"
external implode : char list -> string = "implode"
external of_char : char -> string = "of_char"

external array_of : 'a list -> 'a array = "new"
external items : 'a array -> 'a list = "load"
external set_items : 'a array -> 'a list -> unit = "store"

external print : string -> unit = "print"
external refuse : string -> string -> 'a = "refuse" (* at compile time *)
external give_up : string -> 'a = "give_up" (* at run time *)

(* Takes what gets the text, what turns the printer of a %a into text, and what is told whether there is an @. *)
external run_format : ('f, 'out, 'done_, 'r) format4 -> (string -> 'r) -> (('out -> 'done_) -> string) -> (bool -> unit) -> 'f
  = "call"

external three_way : 'a -> 'a -> int = "compare"
external differ : int -> int -> bool = "ne"

(* Which of two items that tie is kept depends on OCaml's algorithm. *)
let check_tie a b = if differ (three_way a b) 0 then give_up "List.sort_uniq on items that tie but differ"

let from l i = slice l i (size l)
let splice l i j middle = join (join (slice l 0 i) middle) (from l j)
