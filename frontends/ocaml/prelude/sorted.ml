(* The core's sorted table, on which maps and sets are built. Its entries are at places, of which 0 is the first. *)
type 'a t

external of_sorted : 'a list -> 'a t = "table_of_sorted"
external entries : 'a t -> 'a list = "table_entries"
external size : 'a t -> int = "table_size"
external at : 'a t -> int -> 'a = "table_at"
external stop : 'a t -> int = "table_end"
external after : 'a t -> int -> int = "table_after"
external before : 'a t -> int -> int = "table_before"
external insert : 'a t -> int -> 'a -> 'a t = "table_insert"
external replace : 'a t -> int -> 'a -> 'a t = "table_replace"
external remove : 'a t -> int -> 'a t = "table_remove"

(* The place of the first entry for which the function is not negative, and whether it is 0 there. *)
external locate : 'a t -> ('a -> int) -> int * bool = "table_locate"

let first t = if size t = 0 then None else Some (at t 0)
let last t = if size t = 0 then None else Some (at t (before t (stop t)))
let to_seq t = let stop = stop t in Seq.unfold (fun i -> if i < stop then Some (at t i, after t i) else None) 0
