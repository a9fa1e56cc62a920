let id x = x
let const x _ = x
let flip f a b = f b a
let negate p x = not (p x)

let protect ~finally work =
  let finish () = try finally () with _ -> give_up "an exception from Fun.protect's ~finally" in
  match work () with
  | result -> finish (); result
  | exception e -> finish (); raise e

let compose f g x = f (g x) [@@since "5.2"]
