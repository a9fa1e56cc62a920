module Algorithms where

euclid :: Int -> Int -> Int
euclid a 0 = a
euclid a b = euclid b (a `mod` b)

fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

ackermann :: Int -> Int -> Int
ackermann 0 n = n + 1
ackermann m 0 = ackermann (m - 1) 1
ackermann m n = ackermann (m - 1) (ackermann m (n - 1))

collatz :: Int -> Int
collatz = length . takeWhile (/= 1) . iterate next
  where next n = if even n then n `div` 2 else 3 * n + 1

prime :: Int -> Bool
prime n = n > 1 && and [n `mod` d /= 0 | d <- takeWhile (\d -> d * d <= n) [2 ..]]

powmod :: Int -> Int -> Int -> Int
powmod base power modulus
  | power == 0 = 1
  | even power = rest
  | otherwise = base * rest `mod` modulus
  where rest = powmod (base * base `mod` modulus) (power `div` 2) modulus

digitsum :: Int -> Int
digitsum 0 = 0
digitsum n = let (others, digit) = n `divMod` 10 in digit + digitsum others

kadane :: [Int] -> Int
kadane = maximum . scanl1 (\here x -> max x (here + x))

bisect :: [Int] -> Int -> Int
bisect xs wanted = search 0 (length xs - 1)
  where
    search low high
      | low > high = -1
      | found == wanted = middle
      | found < wanted = search (middle + 1) high
      | otherwise = search low (middle - 1)
      where
        found = xs !! middle
        middle = (low + high) `div` 2

mergesort :: [Int] -> [Int]
mergesort xs
  | length xs < 2 = xs
  | otherwise = merge (mergesort left) (mergesort right)
  where
    (left, right) = splitAt (length xs `div` 2) xs
    merge [] bs = bs
    merge as [] = as
    merge (a : as) (b : bs)
      | a <= b = a : merge as (b : bs)
      | otherwise = b : merge (a : as) bs
