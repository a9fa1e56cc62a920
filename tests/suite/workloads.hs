import Data.Array
import Data.List (foldl', sortOn)
import qualified Data.Map as Map
import qualified Data.Set as Set

ranked :: [Int] -> [Int]
ranked = sortOn (`div` 10)

churn :: [Int] -> Int
churn xs = Map.size places + sum [Map.findWithDefault 0 x places `mod` 100 | x <- xs]
  where places = foldl' (\m (i, x) -> if Map.member x m then Map.delete x m else Map.insert x i m) Map.empty (zip [0 ..] xs)

ordered :: [Int] -> [Int]
ordered xs = drain (foldl' toggle Set.empty xs)
  where
    toggle s x = if Set.member x s then Set.delete x s else Set.insert x s
    drain s = case Set.minView s of
      Nothing -> []
      Just (x, others) -> x : drain others

tally :: [Int] -> Int
tally xs = sum [n * n | n <- Map.elems (Map.fromListWith (+) [(w, 1) | w <- words text])]
  where text = concatMap (\x -> 'w' : show x ++ " ") xs

groups :: [Int] -> Int
groups xs = sum [length g * (last g `mod` 10) | g <- Map.elems (Map.fromListWith (++) [(x `mod` 3, [x]) | x <- firsts])]
  where
    firsts = reverse (snd (foldl' note (Set.empty, []) xs))
    note (seen, kept) x = if Set.member x seen then (seen, kept) else (Set.insert x seen, x : kept)

sieve :: [Int] -> Int
sieve xs = length (filter id (elems isPrime))
  where
    n = length xs
    isPrime = accumArray (\_ new -> new) True (2, n - 1) [(m, False) | i <- [2 .. n - 1], i * i < n, m <- [i * i, i * i + i .. n - 1]]

table :: [Int] -> Int
table xs = last (foldl' (\row x -> 0 : zipWith max (tail row) (map (+ x `mod` 1000) row)) (replicate 5 0) xs)

search :: [Int] -> Int
search xs = go (Set.singleton 0) [0] 0 0
  where
    n = length xs
    edges = listArray (0, n - 1) xs
    go _ [] _ total = total
    go seen level depth total = go seen' next (depth + 1) (total + depth * length level)
      where (seen', next) = foldl' visit (seen, []) [m `mod` n | node <- level, m <- [edges ! node, 2 * node + 1, 2 * node + 2]]
    visit (seen, next) node = if Set.member node seen then (seen, next) else (Set.insert node seen, node : next)

data Tree = Leaf | Node Tree Int Tree

tree :: [Int] -> Int
tree = count . foldl' add Leaf
  where
    add Leaf x = Node Leaf x Leaf
    add t@(Node left key right) x
      | x < key = Node (add left x) key right
      | x > key = Node left key (add right x)
      | otherwise = t
    count Leaf = 0
    count (Node left _ right) = count left + 1 + count right
