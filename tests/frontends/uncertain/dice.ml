external draw : float list -> int = "sutra.draw"
external draw_from : float list -> 'a list -> 'a = "sutra.draw_from"
external flip : float -> bool = "sutra.flip"
external observe : bool -> unit = "sutra.observe"
external chance : (unit -> bool) -> float = "sutra.chance"
external chances : (unit -> 'a) -> 'a list -> float list = "sutra.chances"
external expected : (unit -> float) -> float = "sutra.expected"
external likeliest : (unit -> 'a) -> 'a = "sutra.likeliest"
external best_case : (unit -> 'a) -> 'a = "sutra.best_case"
external log_evidence : (unit -> unit) -> float = "sutra.log_evidence"

let die lean = 1 + draw [lean; 0.; 0.; 0.; 0.; 0.]
let high () = let a = die 0. in observe (a + die 0. >= 10); float_of_int a
let weather () = if flip 0.2 then draw_from [0.; 0.] ["rain"; "snow"] else "sun"
let adds digits =
  let step carry digit =
    let column = die 0. + die 0. - 2 + carry in
    observe (column mod 6 = digit);
    column / 6 in
  observe (List.fold_left step 0 digits = 1)

let seven lean = chance (fun () -> die lean + die lean = 7)
let answers lean digits =
  ( seven lean, expected high, log_evidence (fun () -> adds digits),
    chances weather ["sun"; "rain"], likeliest (fun () -> (die lean, "pips")), best_case weather )
