(* Nothing here shows the order of the entries, which follows Base's own hashes and buckets. *)
type ('k, 'v) t = ('k, 'v) Hashtbl.t

exception Duplicate

let create ?(size = 0) (_ : 'k Keys.t) : ('k, 'v) t = Hashtbl.create 16
let length = Hashtbl.length
let is_empty t = length t = 0
let clear = Hashtbl.clear
let copy = Hashtbl.copy
let mem = Hashtbl.mem
let remove = Hashtbl.remove
let find = Hashtbl.find_opt
let find_exn t key = match find t key with Some x -> x | None -> raise (Base.Not_found_s "Hashtbl.find_exn: not found")
let set t ~key ~data = Hashtbl.replace t key data
let add t ~key ~data = if mem t key then `Duplicate else (set t ~key ~data; `Ok)
let add_exn t ~key ~data = if mem t key then raise Duplicate else set t ~key ~data
let update t key ~f = set t ~key ~data:(f (find t key))
let change t key ~f = match f (find t key) with Some data -> set t ~key ~data | None -> remove t key
let find_or_add t key ~default = match find t key with Some x -> x | None -> let data = default () in set t ~key ~data; data
let incr ?(by = 1) t key = update t key ~f:(fun old -> Option.value old ~default:0 + by)
let decr ?(by = 1) t key = incr ~by:(-by) t key
let find_multi t key = Option.value (find t key) ~default:[]
let add_multi t ~key ~data = set t ~key ~data:(data :: find_multi t key)
let of_alist_exn keys pairs = let t = create keys in List.iter (fun (key, data) -> add_exn t ~key ~data) pairs; t
let count t ~f = Hashtbl.fold (fun _ x n -> if f x then n + 1 else n) t 0
let exists t ~f = count t ~f > 0
let for_all t ~f = count t ~f = length t

let _in_order name = refuse name "its order depends on hashes; use a Map"
let to_alist (_ : ('k, 'v) t) : ('k * 'v) list = _in_order "Hashtbl.to_alist"
let keys (_ : ('k, 'v) t) : 'k list = _in_order "Hashtbl.keys"
let data (_ : ('k, 'v) t) : 'v list = _in_order "Hashtbl.data"

module Poly = struct
  let create ?(size = 0) () = Hashtbl.create 16
end
