(* A record with three fields, stored in one vector and read back by meaning. *)

type vector

external embed : string -> vector = "sutra.embed"
external bind : vector -> vector -> vector = "sutra.bind"
external unbind : vector -> vector -> vector = "sutra.unbind"
external bundle : vector list -> vector = "sutra.bundle"
external argmax_index : vector -> vector list -> int = "sutra.argmax_index"

let name = embed "name"
let job = embed "job"
let home = embed "home"

(* [bind] rotates a value by its role, and [bundle] adds the rotated values up. *)
let person who what where = bundle [ bind name who; bind job what; bind home where ]

(* [unbind] undoes one rotation. That field comes back, with the other two as noise.
   None of these answers was stored: the lookup picks the one that means most nearly the same. *)
let answers = [ "doctor"; "lawyer"; "chef"; "France"; "Japan"; "Brazil" ]
let read role record = List.nth answers (argmax_index (unbind role record) (List.map embed answers))

let describe who what where =
  let record = person who what where in
  Printf.sprintf "a %s in %s" (read job record) (read home record)

let main () = describe (embed "Alice") (embed "physician") (embed "Tokyo")
