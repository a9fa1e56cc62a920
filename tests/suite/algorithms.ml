let rec euclid a b = if b = 0 then a else euclid b (a mod b)
let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

let rec ackermann m n =
  match (m, n) with
  | 0, _ -> n + 1
  | _, 0 -> ackermann (m - 1) 1
  | _ -> ackermann (m - 1) (ackermann m (n - 1))

let collatz n =
  let rec go steps n = if n = 1 then steps else go (steps + 1) (if n mod 2 = 0 then n / 2 else (3 * n) + 1) in
  go 0 n

let prime n =
  let rec no_divisor d = d * d > n || (n mod d <> 0 && no_divisor (d + 1)) in
  n > 1 && no_divisor 2

let powmod base exponent modulus =
  let result = ref 1 and base = ref base and exponent = ref exponent in
  while !exponent > 0 do
    if !exponent land 1 = 1 then result := !result * !base mod modulus;
    base := !base * !base mod modulus;
    exponent := !exponent lsr 1
  done;
  !result

let rec digitsum n = if n = 0 then 0 else (n mod 10) + digitsum (n / 10)

let kadane xs =
  let step (best, here) x =
    let here = max x (here + x) in
    (max best here, here)
  in
  fst (List.fold_left step (min_int, 0) xs)

let bisect (xs : int array) wanted =
  let rec search low high =
    if low > high then -1
    else
      let middle = (low + high) / 2 in
      if xs.(middle) = wanted then middle
      else if xs.(middle) < wanted then search (middle + 1) high
      else search low (middle - 1)
  in
  search 0 (Array.length xs - 1)

let rec merge a b =
  match (a, b) with
  | [], rest | rest, [] -> rest
  | x :: xs, y :: ys -> if x <= y then x :: merge xs b else y :: merge a ys

let rec mergesort = function
  | ([] | [ _ ]) as xs -> xs
  | xs ->
      let left, right = List.fold_left (fun (a, b) x -> (x :: b, a)) ([], []) xs in
      merge (mergesort left) (mergesort right)
