foreign import ccall "never_nothing" neverNothing_ :: (() -> Maybe a) -> Bool

infix 5 \\

foldl' :: Foldable t => (b -> a -> b) -> b -> t a -> b
foldl' f z t = foldl f z t
foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f xs = foldl1 f xs
genericLength :: Num n => [a] -> n
genericLength xs = fromIntegral (size_ xs)
uncons :: [a] -> Maybe (a, [a])
uncons xs = if null xs then Nothing else Just (head xs, tail xs)

sort :: Ord a => [a] -> [a]
sort xs = sortBy_ (>) xs
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order xs = sortBy_ (\a b -> order a b == GT) xs
sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn f xs = map_ snd (sortBy_ (\a b -> fst a > fst b) (map_ (\x -> (f x, x)) xs))
insert :: Ord a => a -> [a] -> [a]
insert x xs = insertBy compare x xs
insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order x xs = let i = position_ (\y -> order x y /= GT) xs in splice_ xs i i [x]
maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order t = foldl1 (\a b -> if order a b == GT then a else b) t
minimumBy order t = foldl1 (\a b -> if order a b == GT then b else a) t

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find p t = find_ p (items_ t)
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = let i = size_ (takeWhile (not . p) xs) in if isEndless_ xs || i < size_ xs then Just i else Nothing
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = [i | (i, x) <- zip [0 ..] xs, p x]
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition p xs = (filter p xs, filter (not . p) xs)
dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd p xs = reverse (dropWhile p (reverse xs))

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same xs = fold_ (\done x -> if any (`same` x) done then done else done ++ [x]) [] xs
delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy same x xs = let i = position_ (same x) xs in splice_ xs i (i + 1) []
(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
xs \\ ys = fold_ (flip delete) xs ys
union xs ys = xs ++ (nub ys \\ xs)
intersect xs ys = filter (`elem` ys) xs
group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy same xs = unfoldr next xs
  where
    next [] = Nothing
    next left@(x : others) = Just (splitAt (1 + position_ (not . same x) others) left)

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf xs ys = xs == take (size_ xs) ys
isSuffixOf xs ys = xs == after_ ys (size_ ys - size_ xs)
isInfixOf xs ys = any (\i -> isPrefixOf xs (after_ ys i)) [0 .. size_ ys - size_ xs]
isSubsequenceOf xs ys = null (fold_ (\left y -> if take 1 left == [y] then after_ left 1 else left) xs ys)
stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix xs ys = if isPrefixOf xs ys then Just (drop (size_ xs) ys) else Nothing

intercalate :: [a] -> [[a]] -> [a]
intercalate between parts = join_ between parts
intersperse :: a -> [a] -> [a]
intersperse between xs = after_ (concatMap_ (\x -> [between, x]) xs) 1
inits, tails, subsequences, permutations :: [a] -> [[a]]
inits xs = map_ (slice_ xs 0) [0 .. size_ xs]
tails xs = map_ (after_ xs) [0 .. size_ xs]
subsequences xs = fold_ (\done x -> done ++ map_ (++ [x]) done) [[]] xs
-- In GHC's order: for each item, it is woven into every permutation of the items before it, reversed.
permutations xs = xs : concatMap_ weave [1 .. size_ xs - 1]
  where
    weave n = [ splice_ ys i i [item_ xs n] ++ after_ xs (n + 1)
              | ys <- permutations (reverse (slice_ xs 0 n)), i <- [0 .. n - 1] ]
transpose :: [[a]] -> [[a]]
transpose rows = [[item_ row i | row <- rows, i < size_ row] | i <- [0 .. fold_ max 0 (map_ size_ rows) - 1]]
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed
  | neverNothing_ (\_ -> fold_ (\m _ -> m >>= f . snd) (f seed) [()]) = endless_ (f seed) (>>= f . snd) (\(Just (x, _)) -> x)
  | otherwise = fst (while_ (\(_, m) -> not (null m)) (\(done, Just (x, s)) -> (done ++ [x], f s)) ([], f seed))
mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL f first xs = fold_ (\(s, done) x -> case f s x of (t, y) -> (t, done ++ [y])) (first, []) xs
