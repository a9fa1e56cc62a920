external ( = ) : 'a -> 'a -> bool = "eq"
external ( <> ) : 'a -> 'a -> bool = "ne"
external ( < ) : 'a -> 'a -> bool = "lt"
external ( <= ) : 'a -> 'a -> bool = "le"
external ( > ) : 'a -> 'a -> bool = "gt"
external ( >= ) : 'a -> 'a -> bool = "ge"
external equal : 'a -> 'a -> bool = "eq"
external compare : 'a -> 'a -> int = "compare"
let ascending a b = compare a b
let descending a b = compare b a
let min a b = min a b
let max a b = max a b
let between x ~low ~high = low <= x && x <= high
let clamp_exn x ~min ~max = if min > max then invalid_arg "clamp requires [min <= max]" else if x < min then min else if x <= max then x else max
