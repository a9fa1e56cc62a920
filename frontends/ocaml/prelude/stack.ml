type 'a t = { mutable _items : 'a list; _sealed : unit }

exception Empty

let create () = { _items = []; _sealed = () }
let copy s = { s with _sealed = () }
let clear s = s._items <- []
let length s = size s._items
let is_empty s = length s = 0
let push x s = s._items <- x :: s._items
let top_opt s = match s._items with [] -> None | x :: _ -> Some x
let top s = match s._items with [] -> raise Empty | x :: _ -> x
let pop_opt s = let x = top_opt s in s._items <- from s._items 1; x
let pop s = let x = top s in s._items <- from s._items 1; x
let iter f s = List.iter f s._items
let fold f first s = List.fold_left f first s._items
let to_seq s = List.to_seq s._items
