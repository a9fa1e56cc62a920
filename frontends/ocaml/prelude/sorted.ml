(* Binary search, on which sorting, tables, maps and sets are built. *)

(* The first position at which [holds] is true, given that it stays true from there on. *)
let first holds l =
  let low = ref 0 and high = ref (size l) in
  while !low < !high do
    let middle = (!low +! !high) asr 1 in
    if holds (item l middle) then high := middle else low := middle +! 1
  done;
  !low

(* Where [key] is or belongs, and whether it is there. *)
let locate order key keys =
  let i = first (fun other -> order key other <= 0) keys in
  (i, i < size keys && order key (item keys i) = 0)
