type 'a t = { mutable outcome : ('a, exn) result option; work : unit -> 'a }

let from_fun work = { outcome = None; work }
let from_val x = { outcome = Some (Ok x); work = (fun () -> x) }

let force l =
  if Option.is_none l.outcome then l.outcome <- Some (try Ok (l.work ()) with e -> Error e);
  match Option.get l.outcome with Ok x -> x | Error e -> raise e
