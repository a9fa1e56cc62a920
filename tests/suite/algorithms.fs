module Algorithms

let rec euclid a b = if b = 0 then a else euclid b (a % b)

let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

let rec ackermann m n =
    match m, n with
    | 0, _ -> n + 1
    | _, 0 -> ackermann (m - 1) 1
    | _ -> ackermann (m - 1) (ackermann m (n - 1))

let collatz start =
    let mutable n = start
    let mutable steps = 0
    while n <> 1 do
        n <- if n % 2 = 0 then n / 2 else 3 * n + 1
        steps <- steps + 1
    steps

let prime n =
    let rec hasNoFactorFrom d = d * d > n || (n % d <> 0 && hasNoFactorFrom (d + 1))
    n > 1 && hasNoFactorFrom 2

let powmod number exponent modulus =
    let rec go square rest result =
        if rest = 0 then result
        elif rest % 2 = 1 then go (square * square % modulus) (rest / 2) (result * square % modulus)
        else go (square * square % modulus) (rest / 2) result
    go (number % modulus) exponent (1 % modulus)

let rec digitsum n = if n < 10 then n else n % 10 + digitsum (n / 10)

let kadane (xs: int list) =
    let step (best, run) x =
        let run = max x (run + x)
        max best run, run
    List.fold step (xs.Head, 0) xs |> fst

let bisect (xs: int[]) target =
    let rec search low high =
        let middle = (low + high) / 2
        if low > high then -1
        elif xs[middle] = target then middle
        elif xs[middle] < target then search (middle + 1) high
        else search low (middle - 1)
    search 0 (xs.Length - 1)

let rec private merge left right =
    match left, right with
    | [], rest | rest, [] -> rest
    | x :: xs, y :: _ when x <= y -> x :: merge xs right
    | _, y :: ys -> y :: merge left ys

let rec mergesort (xs: int list) =
    if xs.Length < 2 then
        xs
    else
        let left, right = List.splitAt (xs.Length / 2) xs
        merge (mergesort left) (mergesort right)
