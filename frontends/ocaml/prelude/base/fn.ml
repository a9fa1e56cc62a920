let id x = x
let const x _ = x
let non f x = not (f x)
let flip f a b = f b a
let compose f g x = f (g x)
let apply_n_times ~n f x = List.fold_left (fun y () -> f y) x (repeat () n)
