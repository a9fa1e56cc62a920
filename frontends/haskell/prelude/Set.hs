-- A set is its items in order.

infixl 9 \\

newtype Set a = Set_ [a] deriving (Eq, Ord)
instance Foldable Set where { items_ s = toList s; foldr f z s = foldr f z (toList s) }
instance Semigroup (Set a) where { a <> b = union a b }
instance Monoid (Set a) where { mempty = empty }
instance Show (Set a) where { showsPrec d t s = brackets_ (d > 10) ("fromList " ++ show (toList t)) ++ s }

empty :: Set a
empty = Set_ []
singleton :: a -> Set a
singleton x = Set_ [x]
toList, toAscList, elems :: Set a -> [a]
toList (Set_ xs) = xs
toAscList s = toList s
elems s = toList s
size :: Set a -> Int
size s = size_ (toList s)
null :: Set a -> Bool
null s = size s == 0
fromList :: Ord a => [a] -> Set a
fromList xs = fold_ (flip insert) empty xs
fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set_ (slice_ xs 0 (size_ xs))
member, notMember :: Ord a => a -> Set a -> Bool
member x (Set_ xs) = let i = search_ (>= x) xs in i < size_ xs && item_ xs i <= x
notMember x s = not (member x s)

replace_ :: Ord a => a -> [a] -> Set a -> Set a
replace_ x new (Set_ xs) = Set_ (splice_ xs i (if i < size_ xs && item_ xs i <= x then i + 1 else i) new)
  where i = search_ (>= x) xs
insert, delete :: Ord a => a -> Set a -> Set a
insert x s = replace_ x [x] s
delete x s = replace_ x [] s
union, intersection, difference, (\\) :: Ord a => Set a -> Set a -> Set a
union a b = fold_ (flip insert) b (toList a)
intersection a b = filter (`member` b) a
difference a b = filter (`notMember` b) a
a \\ b = difference a b
unions :: Ord a => [Set a] -> Set a
unions sets = fold_ union empty sets
isSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf a b = all (`member` b) (toList a)
disjoint a b = null (intersection a b)
filter :: (a -> Bool) -> Set a -> Set a
filter p s = Set_ (filter_ p (toList s))
map :: Ord b => (a -> b) -> Set a -> Set b
map f s = fromList (map_ f (toList s))
findMin, findMax :: Set a -> a
findMin s = head (toList s)
findMax s = last (toList s)
deleteMin :: Set a -> Set a
deleteMin s = Set_ (after_ (toList s) 1)
deleteFindMin :: Set a -> (a, Set a)
deleteFindMin s = (findMin s, deleteMin s)
minView :: Set a -> Maybe (a, Set a)
minView (Set_ xs) = case xs of { x : others -> Just (x, Set_ others); _ -> Nothing }
